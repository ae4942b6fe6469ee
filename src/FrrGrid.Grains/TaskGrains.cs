using FrrGrid.Contracts;
using FrrGrid.Grains.Hosting;
using FrrGrid.Grains.Work;
using FrrGrid.Jobs;
using Orleans.Concurrency;
using Orleans.Placement;

namespace FrrGrid.Grains;

/// <summary>One activation for each silo serves all shards, since most take less time than an activation would.</summary>
[Reentrant]
[OnNamedSilo]
internal sealed class ShardGrain(SiloJobs silo) : Grain, IShardGrain
{
    public Task<Parcel<ShardResult>> ExploreAsync(string job, Parcel<ShardTask> task) => silo[job].ExploreHereAsync(task.Value);
}

[Reentrant]
[OnNamedSilo]
internal sealed class RepairGrain(SiloJobs silo) : Grain, IRepairGrain
{
    public Task<Parcel<RepairResult>> RepairAsync(string job, Parcel<RepairTask> task) => silo[job].RepairHereAsync(task.Value);
}

/// <summary>Lives on the silo that asked first, for as long as the job runs there.</summary>
[Reentrant]
[PreferLocalPlacement]
internal sealed class SharedRepairGrain(SiloJobs silo) : Grain, ISharedRepairGrain
{
    private Task<RepairResult>? _repair;

    public async Task<Parcel<RepairResult>> RepairAsync(string job, Parcel<RepairTask> task)
    {
        try
        {
            return await (_repair ??= Start(silo[job], task.Value));
        }
        catch (Exception error) when (Transient.Is(error))
        {
            // The next call then finds a silo that still runs the job.
            DeactivateOnIdle();
            throw;
        }
    }

    private Task<RepairResult> Start(LocalJob job, RepairTask task)
    {
        DelayDeactivation(TimeSpan.FromDays(365));
        var context = GrainContext;
        job.Ended.Register(() => context.Deactivate(new(DeactivationReasonCode.ApplicationRequested, "The job has ended.")));
        return job.RepairForAllAsync(task);
    }
}
