using System.Diagnostics;

namespace FrrGrid.Testing;

/// <summary>Waits for a state, however slow the machine. The limit only turns a hang into a failure.</summary>
internal static class Eventually
{
    public static readonly TimeSpan HangLimit = TimeSpan.FromMinutes(3);

    public static Task TrueAsync(Func<bool> condition, string what) => TrueAsync(() => Task.FromResult(condition()), what);

    public static async Task TrueAsync(Func<Task<bool>> condition, string what)
    {
        for (var start = Stopwatch.GetTimestamp(); !await condition(); await Task.Delay(25))
        {
            if (Stopwatch.GetElapsedTime(start) > HangLimit)
            {
                throw new TimeoutException($"Waited in vain until {what}.");
            }
        }
    }
}
