using FrrGrid.Grains.Work;
using Microsoft.Extensions.Hosting;

namespace FrrGrid.Server.Redis;

/// <summary>Has the jobs of a lost silo resumed at once, and not only at the next reminder.</summary>
internal sealed class MembershipWatcher(IClusterMembershipService membership, IGrainFactory grains) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken) =>
        await WatchAsync(stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task WatchAsync(CancellationToken stoppingToken)
    {
        await foreach (var _ in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            while (!await TryWakeAsync(stoppingToken))
            {
                await Task.Delay(Transient.Pause, stoppingToken);
            }
        }
    }

    private async Task<bool> TryWakeAsync(CancellationToken stopping)
    {
        try
        {
            await grains.GetGrain<IKeeperGrain>(0).WakeJobsAsync().WaitAsync(stopping);
            return true;
        }
        catch (Exception) when (!stopping.IsCancellationRequested)
        {
            return false;
        }
    }
}
