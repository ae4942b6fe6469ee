using FrrGrid.Contracts;
using FrrGrid.Grains.Storage;
using Orleans.Concurrency;

namespace FrrGrid.Server.Redis;

[Alias("frrgrid.keeper")]
internal interface IKeeperGrain : IGrainWithIntegerKey
{
    [Alias("wake")]
    Task WakeJobsAsync();
}

/// <summary>
/// Resumes jobs that no client is watching. Silos call it whenever the membership changes,
/// and its reminder catches a job that stopped for any other reason, such as a store that was away.
/// </summary>
[Reentrant]
internal sealed class KeeperGrain(IJobStore store) : Grain, IKeeperGrain, IRemindable
{
    public static readonly TimeSpan Period = TimeSpan.FromSeconds(5);

    private bool _hasReminder;

    public async Task WakeJobsAsync()
    {
        await WakeAsync();
        if (!_hasReminder)
        {
            await this.RegisterOrUpdateReminder("wake-jobs", Period, Period);
            _hasReminder = true;
        }
    }

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        try
        {
            await WakeAsync();
            await store.SweepAsync();
        }
        catch (IOException)
        {
            // The next tick tries again, and the silos' readiness already tells of the outage.
        }
    }

    private async Task WakeAsync()
    {
        foreach (var id in await store.GetUnfinishedAsync())
        {
            GrainFactory.GetGrain<IJobGrain>(id).WatchAsync(-1).Ignore();
        }
    }
}
