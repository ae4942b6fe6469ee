using FrrGrid.Grains;
using FrrGrid.Grains.Storage;
using FrrGrid.Grains.Work;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace FrrGrid.Server;

/// <summary>Looks at the store once a second, so that neither a readiness probe nor a scrape ever waits for it.</summary>
internal sealed class SiloHealth : BackgroundService, IHealthCheck
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private readonly IJobStore _store;
    private readonly SiloJobs _silo;
    private readonly ISiloStatusOracle _oracle;
    private volatile bool _storeAnswers = true;
    private int _unfinished;

    public SiloHealth(IJobStore store, SiloJobs silo, ISiloStatusOracle oracle, GridOptions options)
    {
        (_store, _silo, _oracle) = (store, silo, oracle);
        var meter = silo.Metrics.Meter;
        meter.CreateObservableGauge("frrgrid.queue.jobs", () => _unfinished, null, "Unfinished jobs of the whole cluster.");
        meter.CreateObservableGauge(
            "frrgrid.queue.capacity",
            () => options.MaxJobs,
            null,
            "Unfinished jobs at which new ones are refused.");
        meter.CreateObservableGauge(
            "frrgrid.silos",
            () => oracle.GetActiveSilos().Length,
            null,
            "Active silos, as this one sees them.");
        meter.CreateObservableGauge("frrgrid.store.up", () => _storeAnswers ? 1 : 0, null, "Whether the job store answers.");
        meter.CreateObservableGauge("frrgrid.memory", () => Environment.WorkingSet, "By", "The process's resident memory.");
        meter.CreateObservableCounter(
            "frrgrid.cpu",
            () => Environment.CpuUsage.TotalTime.TotalSeconds,
            "s",
            "The process's CPU time.");
    }

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(
            _silo.IsDraining ? HealthCheckResult.Unhealthy("draining")
            : _oracle.CurrentStatus != SiloStatus.Active ? HealthCheckResult.Unhealthy("not an active member of the cluster")
            : !_storeAnswers ? HealthCheckResult.Unhealthy("Redis does not answer")
            : HealthCheckResult.Healthy("ready"));

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                _unfinished = (await _store.GetUnfinishedAsync().WaitAsync(2 * Period, stoppingToken)).Length;
                _storeAnswers = true;
            }
            catch (Exception error) when (error is IOException or TimeoutException or OperationCanceledException)
            {
                _storeAnswers = false;
            }

            await Task.Delay(Period, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
