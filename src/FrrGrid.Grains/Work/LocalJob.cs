using System.Collections.Concurrent;
using FrrGrid.Client;
using FrrGrid.Contracts;
using FrrGrid.Grains.Storage;
using FrrGrid.Jobs;
using FrrGrid.Load;

namespace FrrGrid.Grains.Work;

/// <summary>What one job's grains share on one silo: the prepared network, a claim on the workers, and the job's end.</summary>
internal sealed class LocalJob : IWorkers, IDisposable
{
    private readonly CancellationTokenSource _end = new();
    private readonly WorkerPool.Share _share = new();
    private readonly ConcurrentDictionary<string, Lazy<Task<RepairResult>>> _awaitedRepairs = new();
    private readonly SiloJobs _silo;
    private readonly string _runId;

    public LocalJob(string runId, SiloJobs silo)
    {
        ((Id, Upload), _runId, _silo, Ended) = (JobRecord.Split(runId), runId, silo, _end.Token);
        Loading = Task.Run(LoadAsync);
        Task.Run(EndWithJobAsync).Ignore();
    }

    public string Id { get; }

    public string Upload { get; }

    public Task<(Submission Submission, JobPlan Plan)> Loading { get; }

    public CancellationToken Ended { get; }

    public int Parallelism => Math.Max(1, _silo.Placement.Workers);

    public Task<T> RunAsync<T>(Urgency urgency, Func<CancellationToken, T> work) =>
        _silo.Pool.RunAsync(_share, urgency, work, Ended);

    public Task<T> ComputeAsync<T>(Func<CancellationToken, T> work) => RunAsync(Urgency.Step, work);

    /// <summary>A verification too small to cut often takes less time than sending its tables would.</summary>
    public Task<ShardResult> ExploreAsync(ShardTask task) =>
        AskAsync<IShardGrain, ShardResult>(NewName(), grain => grain.ExploreAsync(task), staysClose: task.Count == 1);

    public Task<WorstLoads> MeasureAsync(LoadTask task) =>
        AskAsync<ILoadShardGrain, WorstLoads>(NewName(), grain => grain.MeasureAsync(task), staysClose: task.Count == 1);

    /// <summary>Destinations that wait for the same repair share one call.</summary>
    public async Task<RepairResult> RepairAsync(RepairTask task)
    {
        var name = task.IsShared ? task.Key : NewName();
        try
        {
            return await _awaitedRepairs.GetOrAdd(name, _ => new(AskOnceAsync)).Value;
        }
        finally
        {
            _awaitedRepairs.TryRemove(name, out _);
        }

        async Task<RepairResult> AskOnceAsync()
        {
            // Large tables are unpacked as a task, which is done again if memory is short.
            var packed = await AskAsync<IRepairGrain, PackedRepair>(name, grain => grain.RepairAsync(task));
            return packed.Tables.PlainLength is null ? packed.Unpack() : await ComputeAsync(_ => packed.Unpack());
        }
    }

    /// <summary>A destination's tables in the request, numbered as in their own network; null where it has none.</summary>
    public async Task<DestinationTables?> ReadGivenAsync(int destination)
    {
        var ((spec, _, given), node) = ((await Loading).Submission, destination);
        return (spec.OldNetwork?.TryGetDestination(spec.Network.DestinationId(destination), out node) ?? true) &&
            given.Contains(node)
            ? (await UseStoreAsync(store => store.ReadGivenAsync(Upload, [node])))[0]
            : null;
    }

    public Task<T> UseStoreAsync<T>(Func<IJobStore, Task<T>> use) =>
        Transient.RetryAsync(() => use(_silo.Store), () => _silo.Metrics.Retried(Retry.Store), Ended);

    /// <summary>Leaves the token usable for tasks that are still on their way.</summary>
    public void Dispose() => _end.Cancel();

    /// <summary>A destination that is done again may check other tables, and must not get the answer about the first.</summary>
    private static string NewName() => Random.Shared.GetHexString(32);

    private Task<T> AskAsync<TGrain, T>(string name, Func<TGrain, Task<Parcel<Answer<T>>>> call, bool staysClose = false)
        where TGrain : IGrainWithStringKey
    {
        var grain = _silo.Grains.GetGrain<TGrain>($"{_runId}/{name}");
        return _silo.AskAsync(() => call(grain), Retry.Task, staysClose, Ended);
    }

    private async Task<(Submission, JobPlan)> LoadAsync() =>
        await UseStoreAsync(store => store.GetSubmissionAsync(Id)) is { } submission && submission.Upload == Upload
            ? (submission, new(submission.Spec))
            : throw new InvalidDataException("The job is no longer stored.");

    /// <summary>Watching the job also resumes it when its own silo is lost.</summary>
    private async Task EndWithJobAsync()
    {
        using var job = this;
        var grain = _silo.Grains.GetGrain<IJobGrain>(Id);
        JobRecord? seen;
        do
        {
            seen = (await Transient.RetryAsync(() => grain.WatchAsync(int.MaxValue), () => { }, Ended)).Value;
        }
        while (seen is { Status.State: JobState.Running } && seen.Upload == Upload && !Ended.IsCancellationRequested);
    }
}
