using FrrGrid.Client;

namespace FrrGrid.Cli.Output;

/// <summary>One progress bar for all the jobs of a command.</summary>
internal sealed class BatchProgress(int jobCount) : IDisposable
{
    private readonly ProgressBar _bar = new();
    private readonly Lock _gate = new();
    private readonly OrderedDictionary<string, JobStatus> _running = [];
    private int _ended;

    public void Show(JobStatus status)
    {
        lock (_gate)
        {
            _running[status.Id] = status;
            Draw();
        }
    }

    public void End(Job job)
    {
        lock (_gate)
        {
            _running.Remove(job.Id);
            Skip();
        }
    }

    /// <summary>Counts a file that became no job.</summary>
    public void Skip()
    {
        lock (_gate)
        {
            _ended++;
            Draw();
        }
    }

    public void Dispose() => _bar.Dispose();

    private void Draw()
    {
        var share = (_ended + _running.Values.Sum(job => (double)job.Finished / job.Destinations)) / jobCount;
        var oldest = _running.Values.Select(job => $"{job.Network}: {job.Finished:N0} of {job.Destinations:N0} destinations")
            .FirstOrDefault();
        _bar.Show(share, jobCount == 1 ? oldest ?? "" : $"{_ended:N0} of {jobCount:N0} networks  {oldest}");
    }
}
