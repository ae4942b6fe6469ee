using System.Collections.Concurrent;
using FrrGrid.Contracts;
using FrrGrid.Jobs;

namespace FrrGrid.Grains.Work;

/// <summary>One job as one silo sees it: the prepared network, and the ways to have a task done.</summary>
internal sealed class LocalJob : IDisposable
{
    /// <summary>Work stops by itself when the job grain has been silent for this long.</summary>
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(30);

    private readonly CancellationTokenSource _end = new(Lease);
    private readonly WorkerPool.Share _share = new();
    private readonly ConcurrentDictionary<string, Lazy<Task<RepairResult>>> _sharedRepairs = new();
    private readonly SiloJobs _silo;
    private readonly Lazy<JobPlan> _plan;
    private int _repairsForAll;

    public LocalJob(string id, string runId, Submission submission, SiloJobs silo)
    {
        (Id, RunId, Submission, _silo, Ended) = (id, runId, submission, silo, _end.Token);
        _plan = new(() => new(submission.Spec));
        Dispatcher = new(silo.Silo, 2 * silo.Pool.Workers, () => silo.Metrics.Retried(Retry.Task), Ended);
    }

    public string Id { get; }

    public string RunId { get; }

    public Submission Submission { get; }

    public JobPlan Plan => _plan.Value;

    public CancellationToken Ended { get; }

    public Dispatcher Dispatcher { get; }

    /// <summary>How many shared repairs this silo is having done just now, whoever asked.</summary>
    public int RepairsForAll => _repairsForAll;

    public void RenewLease() => _end.CancelAfter(Lease);

    public Task<T> ComputeAsync<T>(Func<CancellationToken, T> work) => _silo.Pool.RunAsync(_share, work, Ended);

    /// <summary>The steps between a destination's tasks follow one another on one worker, without queueing each time.</summary>
    public Task<T> ContinueAsync<T>(Func<CancellationToken, T> work) =>
        WorkerPool.IsRunning(_share) && !Ended.IsCancellationRequested ? Task.FromResult(work(Ended)) : ComputeAsync(work);

    /// <summary>
    /// A destination too small to cut takes less time than a message, so on its own silo it is explored in place.
    /// </summary>
    public Task<ShardResult> ExploreAsync(ShardTask task) => Dispatcher.RunAsync(
        silo => silo == _silo.Silo && task.Count == 1
            ? ExploreHereAsync(task)
            : _silo.Grains.GetGrain<IShardGrain>(silo).ExploreAsync(RunId, task),
        task.Time);

    public Task<Parcel<ShardResult>> ExploreHereAsync(ShardTask task) =>
        ComputeAsync<Parcel<ShardResult>>(cancellation => _silo.Metrics.Explored(task.Run(Plan, cancellation)));

    public Task<Parcel<RepairResult>> RepairHereAsync(RepairTask task) =>
        ComputeAsync<Parcel<RepairResult>>(cancellation => _silo.Metrics.Repaired(task.Run(Plan, cancellation)));

    public Task<RepairResult> RepairAsync(RepairTask task) =>
        Dispatcher.RunAsync(silo => _silo.Grains.GetGrain<IRepairGrain>(silo).RepairAsync(RunId, task), task.Time);

    public async Task<RepairResult> RepairForAllAsync(RepairTask task)
    {
        Interlocked.Increment(ref _repairsForAll);
        try
        {
            return await RepairAsync(task);
        }
        finally
        {
            Interlocked.Decrement(ref _repairsForAll);
        }
    }

    /// <summary>Asks the repair's grain once for this silo.</summary>
    public Task<RepairResult> AskForSharedRepairAsync(RepairTask task) =>
        _sharedRepairs.GetOrAdd(task.Key, _ => new(() => AskAsync(task))).Value;

    /// <summary>
    /// Cancelling also releases the lease's timer, and leaves the token usable for tasks that are still on their way.
    /// </summary>
    public void Dispose() => _end.Cancel();

    private async Task<RepairResult> AskAsync(RepairTask task)
    {
        var grain = _silo.Grains.GetGrain<ISharedRepairGrain>($"{RunId}/{task.Key}");
        while (true)
        {
            try
            {
                return (await grain.RepairAsync(RunId, task).WaitAsync(Dispatcher.Grace, Ended)).Value;
            }
            catch (TimeoutException)
            {
                // The repair is long or its answer was lost. Asking again joins the same repair.
            }
            catch (Exception error) when (Transient.Is(error) && !Ended.IsCancellationRequested)
            {
                _silo.Metrics.Retried(Retry.Task);
                await Task.Delay(Transient.Pause, Ended);
            }
        }
    }
}
