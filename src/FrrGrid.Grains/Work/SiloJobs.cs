using System.Collections.Concurrent;
using FrrGrid.Grains.Storage;

namespace FrrGrid.Grains.Work;

/// <summary>The jobs that this silo works on, and the services that they share.</summary>
internal sealed class SiloJobs(
    ILocalSiloDetails silo,
    IGrainFactory grains,
    IJobStore store,
    WorkerPool pool,
    GridMetrics metrics) : IDisposable
{
    private readonly ConcurrentDictionary<string, DestinationRunner> _runners = new();
    private readonly Lock _starting = new();

    public string Silo { get; } = silo.SiloAddress.ToParsableString();

    public IGrainFactory Grains => grains;

    public IJobStore Store => store;

    public WorkerPool Pool => pool;

    public GridMetrics Metrics => metrics;

    public int Count => _runners.Count;

    /// <summary>A draining silo finishes the destinations that it has started, and takes no more.</summary>
    public bool IsDraining { get; private set; }

    /// <exception cref="OrleansException">The job has ended here, so the caller should go elsewhere.</exception>
    public LocalJob this[string runId] => Find(runId)?.Job ?? throw new OrleansException($"Job {runId} does not run on {Silo}.");

    public DestinationRunner? Find(string runId) =>
        _runners.TryGetValue(runId, out var runner) && !runner.Job.Ended.IsCancellationRequested ? runner : null;

    public DestinationRunner FindOrAdd(string runId, Func<DestinationRunner> start)
    {
        lock (_starting)
        {
            if (Find(runId) is not { } runner)
            {
                _runners[runId] = runner = start();
                runner.Job.Ended.Register(() => _runners.TryRemove(new(runId, runner)));
            }

            return runner;
        }
    }

    public async Task DrainAsync(TimeSpan limit)
    {
        IsDraining = true;
        using CancellationTokenSource patience = new(limit);
        while (!patience.IsCancellationRequested && _runners.Values.Any(runner => runner.IsWorking))
        {
            await Task.Delay(20);
        }

        Dispose();
    }

    public void Dispose()
    {
        IsDraining = true;
        foreach (var runner in _runners.Values)
        {
            runner.Job.Dispose();
        }
    }
}
