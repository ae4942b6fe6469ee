using System.Diagnostics;
using FrrGrid.Contracts;
using FrrGrid.Grains.Work;
using FrrGrid.Jobs;
using FrrGrid.Load;
using Orleans.Concurrency;
using Orleans.Placement;

namespace FrrGrid.Grains;

[Reentrant]
[RandomPlacement]
internal sealed class ShardGrain(SiloJobs silo) : WorkGrain<ShardResult>(silo), IShardGrain
{
    public Task<Parcel<Answer<ShardResult>>> ExploreAsync(Parcel<ShardTask> task) => DoOnceAsync(async job =>
    {
        var (_, plan) = await job.Loading;
        return Silo.Metrics.Explored(await job.RunAsync(Urgency.Shard, cancellation => task.Value.Run(plan, cancellation)));
    });
}

[Reentrant]
[RandomPlacement]
internal sealed class LoadShardGrain(SiloJobs silo) : WorkGrain<WorstLoads>(silo), ILoadShardGrain
{
    public Task<Parcel<Answer<WorstLoads>>> MeasureAsync(Parcel<LoadTask> task) => DoOnceAsync(async job =>
    {
        var (_, plan) = await job.Loading;
        return await job.RunAsync(Urgency.Shard, cancellation =>
        {
            var start = Stopwatch.GetTimestamp();
            var loads = task.Value.Run(plan, cancellation);
            Silo.Metrics.ShardFinished(Stopwatch.GetElapsedTime(start));
            return loads;
        });
    });
}

[Reentrant]
[RandomPlacement]
internal sealed class RepairGrain(SiloJobs silo) : WorkGrain<PackedRepair>(silo), IRepairGrain
{
    public Task<Parcel<Answer<PackedRepair>>> RepairAsync(Parcel<RepairTask> task) => DoOnceAsync(
        async job =>
        {
            var (_, plan) = await job.Loading;
            return await job.RunAsync(
                Urgency.Repair, cancellation => PackedRepair.Of(Silo.Metrics.Repaired(task.Value.Run(plan, cancellation))));
        },
        keepsAnswer: task.Value.IsShared);
}
