using System.Diagnostics;

namespace FrrGrid.Cli;

/// <summary>A one-line bar on standard error. It appears only in a terminal, and only once the work has taken a moment.</summary>
internal sealed class ProgressBar : IDisposable
{
    private const int Width = 24;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    private readonly Lock _gate = new();
    private readonly long _start = Stopwatch.GetTimestamp();
    private Timer? _timer;
    private double _share;
    private string _caption = "";

    public ProgressBar() => _timer = Terminal.IsLive ? new Timer(_ => Draw(), null, Interval, Interval) : null;

    /// <param name="share">From 0 to 1.</param>
    /// <param name="caption">What is being counted, such as "Abilene: 3 of 11 destinations".</param>
    public void Show(double share, string caption)
    {
        lock (_gate)
        {
            (_share, _caption) = (double.IsFinite(share) ? Math.Clamp(share, 0, 1) : 0, caption);
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _timer?.Dispose();
            _timer = null;
            Terminal.Status("");
        }
    }

    private void Draw()
    {
        lock (_gate)
        {
            if (_timer is not null)
            {
                var bar = new string('█', (int)(_share * Width)).PadRight(Width, '░');
                var elapsed = Stopwatch.GetElapsedTime(_start);
                Terminal.Status($"{bar} {(int)(_share * 100),3}%  {(int)elapsed.TotalMinutes}:{elapsed.Seconds:00}  {_caption}");
            }
        }
    }
}
