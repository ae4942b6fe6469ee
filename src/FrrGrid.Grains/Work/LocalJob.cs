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
    private readonly IShardGrain _ownShards;
    private int _repairsForAll;

    public LocalJob(string id, Submission submission, SiloJobs silo)
    {
        (Id, Submission, _silo, Ended) = (id, submission, silo, _end.Token);
        _plan = new(() => new(submission.Spec));
        _ownShards = silo.Grains.GetGrain<IShardGrain>(silo.Silo);
        Dispatcher = new(silo.Silo, 2 * silo.Pool.Workers, () => silo.Metrics.Retried(Retry.Task), Ended);
    }

    public string Id { get; }

    public Submission Submission { get; }

    public JobPlan Plan => _plan.Value;

    public CancellationToken Ended { get; }

    public Dispatcher Dispatcher { get; }

    /// <summary>How many shared repairs this silo is having done just now, whoever asked.</summary>
    public int RepairsForAll => _repairsForAll;

    public void RenewLease() => _end.CancelAfter(Lease);

    public Task<T> ComputeAsync<T>(Func<CancellationToken, T> work) => _silo.Pool.RunAsync(_share, work, Ended);

    public Task<ShardResult> ExploreAsync(ShardTask task) =>
        Dispatcher.RunAsync(silo => (silo == _silo.Silo ? _ownShards : _silo.Grains.GetGrain<IShardGrain>(silo)).ExploreAsync(Id, task));

    public Task<RepairResult> RepairAsync(RepairTask task) =>
        Dispatcher.RunAsync(silo => _silo.Grains.GetGrain<IRepairGrain>(silo).RepairAsync(Id, task));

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
    public Task<RepairResult> AskForSharedRepairAsync(RepairTask task) => _sharedRepairs.GetOrAdd($"{Id}/{task.Key}", key => new(() =>
        Transient.RetryAsync(
            async () => (await _silo.Grains.GetGrain<ISharedRepairGrain>(key).RepairAsync(Id, task).WaitAsync(Ended)).Value,
            () => _silo.Metrics.Retried(Retry.Task),
            Ended))).Value;

    /// <summary>Cancelling also releases the lease's timer, and leaves the token usable for tasks that are still on their way.</summary>
    public void Dispose() => _end.Cancel();
}
