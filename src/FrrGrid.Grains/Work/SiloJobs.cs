using FrrGrid.Contracts;
using FrrGrid.Grains.Hosting;
using FrrGrid.Grains.Storage;
using Microsoft.Extensions.Logging;

namespace FrrGrid.Grains.Work;

/// <summary>The jobs that this silo works on, and the services that their grains share.</summary>
internal sealed class SiloJobs(
    IGrainFactory grains,
    IJobStore store,
    WorkerPool pool,
    Placement placement,
    GridMetrics metrics,
    ILogger<SiloJobs> logger) : IDisposable
{
    /// <summary>A broken connection can lose an answer though both silos live, so a long call is made again.</summary>
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(20);

    private readonly Lock _lock = new();
    private readonly Dictionary<string, LocalJob> _jobs = [];
    private int _working;
    private bool _disposed;

    public IGrainFactory Grains => grains;

    public IJobStore Store => store;

    public WorkerPool Pool => pool;

    public Placement Placement => placement;

    public GridMetrics Metrics => metrics;

    public ILogger Logger => logger;

    public int Count => _jobs.Count;

    /// <summary>A draining silo finishes the destinations that it has started, and takes no more.</summary>
    public bool IsDraining => placement.IsDraining;

    /// <exception cref="OrleansException">This silo is stopping, so the caller should go elsewhere.</exception>
    public LocalJob Open(string runId)
    {
        lock (_lock)
        {
            if (!_jobs.TryGetValue(runId, out var job))
            {
                _jobs[runId] = job = _disposed ? throw new OrleansException("This silo is stopping.") : new(runId, this);
                job.Ended.Register(() => Forget(runId));
            }

            return job;
        }
    }

    /// <summary>Calls a grain until it answers. Whenever it has no activation, it gets one on the least loaded silo.</summary>
    /// <remarks>A fault in the answer is thrown, and is not tried again.</remarks>
    public async Task<T> AskAsync<T>(
        Func<Task<Parcel<Answer<T>>>> call, Retry kind, bool staysClose, CancellationToken cancellation)
    {
        var answered = await Transient.RetryAsync(
            async () =>
            {
                cancellation.ThrowIfCancellationRequested();
                using var placed = placement.Place(staysClose);
                var answer = call();
                while (!await Signal.WaitAsync(answer, AskAgainAfter, cancellation))
                {
                    cancellation.ThrowIfCancellationRequested();
                    answer = Task.WhenAny(answer, call()).Unwrap();
                }

                return (await answer).Value;
            },
            () => metrics.Retried(kind),
            cancellation);
        return answered.Fault is { } fault ? throw fault.ToException() : answered.Value!;
    }

    /// <summary>Draining waits until the result is disposed.</summary>
    public IDisposable CountAsWorking()
    {
        Interlocked.Increment(ref _working);
        return new Undo(() => Interlocked.Decrement(ref _working));
    }

    public async Task DrainAsync(TimeSpan limit)
    {
        placement.IsDraining = true;
        using CancellationTokenSource patience = new(limit);
        while (!patience.IsCancellationRequested && Volatile.Read(ref _working) > 0)
        {
            await Task.Delay(20);
        }

        Dispose();
    }

    public void Dispose()
    {
        LocalJob[] jobs;
        lock (_lock)
        {
            (placement.IsDraining, _disposed, jobs) = (true, true, [.. _jobs.Values]);
        }

        Array.ForEach(jobs, job => job.Dispose());
    }

    private void Forget(string runId)
    {
        lock (_lock)
        {
            _jobs.Remove(runId);
        }
    }
}
