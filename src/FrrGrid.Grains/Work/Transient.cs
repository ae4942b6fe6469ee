using Orleans.Runtime.Messaging;

namespace FrrGrid.Grains.Work;

/// <summary>
/// Failures that come from a lost silo or store, not from the job. Work is deterministic, so it is simply done again.
/// </summary>
internal static class Transient
{
    public static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    public static bool Is(Exception error) => error is OrleansException or ConnectionFailedException or TimeoutException
        or IOException or OperationCanceledException or ObjectDisposedException;

    public static async Task<T> RetryAsync<T>(Func<Task<T>> attempt, Action onRetry, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return await attempt();
            }
            catch (Exception error) when (Is(error) && !cancellation.IsCancellationRequested)
            {
                onRetry();
                await Task.Delay(Pause, cancellation);
            }
        }
    }
}
