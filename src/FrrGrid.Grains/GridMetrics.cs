using System.Diagnostics.Metrics;
using FrrGrid.Client;
using FrrGrid.Contracts;
using FrrGrid.Grains.Work;
using FrrGrid.Jobs;

namespace FrrGrid.Grains;

/// <summary>What was done again.</summary>
internal enum Retry
{
    Task,
    Destination,
    Job,
    Store,
}

/// <summary>One silo's metrics. Every label takes its values from an enum, so none grows with jobs or nodes.</summary>
internal sealed class GridMetrics : IDisposable
{
    public const string MeterName = "FrrGrid";

    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000],
    };

    private static readonly AdmissionKind[] Refusals =
        [AdmissionKind.QueueFull, AdmissionKind.TooLarge, AdmissionKind.KeyClash, AdmissionKind.StoreFull];

    private readonly Counter<long> _accepted;
    private readonly Counter<long> _refused;
    private readonly Counter<long> _ended;
    private readonly Counter<long> _destinations;
    private readonly Counter<double> _scenarios;
    private readonly Counter<long> _retries;
    private readonly Histogram<double> _jobSeconds;
    private readonly Histogram<double> _shardSeconds;
    private readonly Histogram<double> _repairSeconds;
    private readonly Histogram<double> _bddNodes;

    public GridMetrics(WorkerPool pool)
    {
        _accepted = Meter.CreateCounter<long>("frrgrid.jobs.accepted", null, "Jobs accepted.");
        _refused = Meter.CreateCounter<long>("frrgrid.jobs.refused", null, "Jobs refused, by reason.");
        _ended = Meter.CreateCounter<long>("frrgrid.jobs.ended", null, "Jobs ended, by state.");
        _destinations = Meter.CreateCounter<long>("frrgrid.destinations", null, "Destinations finished, by verdict and solver.");
        _scenarios = Meter.CreateCounter<double>("frrgrid.scenarios", null, "Failure scenarios covered by shards.");
        _retries = Meter.CreateCounter<long>("frrgrid.retries", null, "Work done again after a lost silo or store, by kind.");
        _jobSeconds = Meter.CreateHistogram(
            "frrgrid.job.duration",
            "s",
            "Time from a job's acceptance to its end.",
            null,
            Seconds);
        _shardSeconds = Meter.CreateHistogram("frrgrid.shard.duration", "s", "Time on a worker for one shard.", null, Seconds);
        _repairSeconds = Meter.CreateHistogram("frrgrid.repair.duration", "s", "Time on a worker for one repair.", null, Seconds);
        _bddNodes = Meter.CreateHistogram<double>(
            "frrgrid.bdd.nodes", null, "BDD nodes of a repair that used any.", null,
            new() { HistogramBucketBoundaries = [1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7] });
        Meter.CreateObservableGauge("frrgrid.workers", () => pool.Workers, null, "Worker threads.");
        Meter.CreateObservableGauge("frrgrid.workers.busy", () => pool.Busy, null, "Workers that are running a task.");
        Meter.CreateObservableGauge("frrgrid.queue.tasks", () => pool.Queued, null, "Tasks that wait for a worker of this silo.");
    }

    public Meter Meter { get; } = new(MeterName);

    /// <summary>Prometheus misses the first increase of a series that it has not seen at zero.</summary>
    public void PublishZeros()
    {
        _accepted.Add(0);
        _scenarios.Add(0);
        Array.ForEach(Refusals, reason => _refused.Add(0, Label("reason", reason)));
        Array.ForEach(Enum.GetValues<Retry>(), kind => _retries.Add(0, Label("kind", kind)));
        Array.ForEach([JobState.Completed, JobState.Failed, JobState.Cancelled], state => _ended.Add(0, Label("state", state)));
        foreach (var verdict in Enum.GetValues<Verdict>())
        {
            Array.ForEach(Enum.GetValues<SolverStage>(), solver =>
                _destinations.Add(0, Label("verdict", verdict), Label("solver", solver)));
        }
    }

    public void JobAccepted() => _accepted.Add(1);

    public void JobRefused(AdmissionKind reason) => _refused.Add(1, Label("reason", reason));

    public void JobEnded(JobStatus status)
    {
        if (_ended.Enabled)
        {
            _ended.Add(1, Label("state", status.State));
            _jobSeconds.Record(status.Elapsed.TotalSeconds);
        }
    }

    public void DestinationFinished(DestinationResult result)
    {
        if (_destinations.Enabled)
        {
            _destinations.Add(1, Label("verdict", result.Verdict), Label("solver", result.Solver ?? SolverStage.None));
        }
    }

    public ShardResult Explored(ShardResult result)
    {
        // With k = all the count can be astronomic, and would swamp every later addition.
        _scenarios.Add(Math.Min((double)result.Scenarios, 1e15));
        ShardFinished(result.Elapsed);
        return result;
    }

    public void ShardFinished(TimeSpan elapsed) => _shardSeconds.Record(elapsed.TotalSeconds);

    public RepairResult Repaired(RepairResult result)
    {
        _repairSeconds.Record(result.Elapsed.TotalSeconds);
        if (result.BddNodes > 0)
        {
            _bddNodes.Record(result.BddNodes);
        }

        return result;
    }

    public void Retried(Retry kind, int count = 1) => _retries.Add(count, Label("kind", kind));

    public void Dispose() => Meter.Dispose();

    private static KeyValuePair<string, object?> Label<T>(string name, T value)
        where T : struct, Enum => new(name, System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()));
}
