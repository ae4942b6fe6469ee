using FrrGrid.Jobs;

namespace FrrGrid.Contracts;

/// <summary>
/// One job, keyed by its id. Clients are not told when a silo dies, so every call is short and can be repeated.
/// </summary>
[Alias("frrgrid.job")]
internal interface IJobGrain : IGrainWithStringKey
{
    [Alias("offer")]
    Task<Parcel<Admission>> OfferAsync(Parcel<JobOffer> offer);

    [Alias("upload")]
    Task UploadAsync(string upload, Parcel<DestinationTables[]> tables);

    [Alias("submit")]
    Task<Parcel<Admission>> SubmitAsync(Parcel<JobOffer> offer, Parcel<Submission> submission);

    /// <summary>
    /// Waits a moment for the job to end or to have more than <paramref name="finished"/> verdicts. Resumes the job.
    /// </summary>
    [Alias("watch")]
    Task<Parcel<JobRecord?>> WatchAsync(int finished);

    /// <summary>Waits a moment for the destination at <paramref name="position"/>.</summary>
    [Alias("results")]
    Task<Parcel<ResultPage>> ReadResultsAsync(int position, bool withTables);

    [Alias("submission")]
    Task<Parcel<Submission?>> GetSubmissionAsync();

    /// <summary>A page of the given tables: those of the first few of <paramref name="destinations"/>.</summary>
    [Alias("given")]
    Task<Parcel<DestinationTables[]>> ReadGivenAsync(string upload, Parcel<int[]> destinations);

    [Alias("cancel")]
    Task<Parcel<JobRecord?>> CancelAsync();

    [Alias("delete")]
    Task DeleteAsync();
}

/// <summary>All jobs. It keeps nothing itself.</summary>
[Alias("frrgrid.jobs")]
internal interface IJobListGrain : IGrainWithIntegerKey
{
    [Alias("list")]
    Task<Parcel<JobRecord[]>> ListAsync(int limit);
}

/// <summary>Runs one job's destinations on one silo. Keyed by silo and job.</summary>
[Alias("frrgrid.destination")]
internal interface IDestinationGrain : IGrainWithStringKey
{
    /// <summary>Answers when the silo wants more work or has run out of it, and after a moment in any case.</summary>
    [Alias("exchange")]
    Task<Parcel<SiloReport>> ExchangeAsync(Parcel<Assignment> assignment);

    [Alias("stop")]
    Task StopAsync();
}

/// <summary>Explores slices of the failure scenarios on the silo that is its key.</summary>
[Alias("frrgrid.shard")]
internal interface IShardGrain : IGrainWithStringKey
{
    [Alias("explore")]
    [ResponseTimeout(LongCall.Timeout)]
    Task<Parcel<ShardResult>> ExploreAsync(string job, Parcel<ShardTask> task);
}

/// <summary>Runs the solvers on the silo that is its key.</summary>
[Alias("frrgrid.repair")]
internal interface IRepairGrain : IGrainWithStringKey
{
    [Alias("repair")]
    [ResponseTimeout(LongCall.Timeout)]
    Task<Parcel<RepairResult>> RepairAsync(string job, Parcel<RepairTask> task);
}

/// <summary>
/// Has a repair done once for all the destinations that need it. Keyed by job and <see cref="RepairTask.Key"/>.
/// </summary>
[Alias("frrgrid.shared-repair")]
internal interface ISharedRepairGrain : IGrainWithStringKey
{
    [Alias("repair")]
    [ResponseTimeout(LongCall.Timeout)]
    Task<Parcel<RepairResult>> RepairAsync(string job, Parcel<RepairTask> task);
}

internal static class LongCall
{
    /// <summary>Tasks limit their own time, and a silo's calls to a dead silo are broken for it.</summary>
    public const string Timeout = "7.00:00:00";
}
