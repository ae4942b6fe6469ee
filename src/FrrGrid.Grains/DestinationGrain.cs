using FrrGrid.Contracts;
using FrrGrid.Grains.Hosting;
using FrrGrid.Grains.Work;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace FrrGrid.Grains;

/// <summary>
/// A job's destinations on one silo. One activation serves them all, and they come and go in batches,
/// because a destination that needs no solver can take less time than a message.
/// The work itself is kept by the silo: Orleans ends an activation when the silo that holds its directory entry leaves.
/// </summary>
[Reentrant]
[OnNamedSilo]
internal sealed class DestinationGrain(SiloJobs silo, ILogger<DestinationGrain> logger) : Grain, IDestinationGrain
{
    private const int QuickExchanges = 20;

    private int _exchanges;
    private bool _stopped;

    private string RunId => field ??= NamedSiloPlacement.JobOf(this.GetPrimaryKeyString());

    public async Task<Parcel<SiloReport>> ExchangeAsync(Parcel<Assignment> assignment)
    {
        if (silo.Find(RunId) is not { } runner)
        {
            var (id, upload) = JobRecord.Split(RunId);
            var submission = await silo.Store.GetSubmissionAsync(id);
            if (submission is null || submission.Upload != upload)
            {
                return new SiloReport([], [], 0, 0, new("The job is no longer stored.", BadInput: false));
            }

            if (_stopped || silo.IsDraining)
            {
                throw new OrleansException($"Silo {silo.Silo} takes no more of job {id}.");
            }

            runner = silo.FindOrAdd(RunId, () => new(new(id, RunId, submission, silo), silo, logger));
        }

        return await runner.ExchangeAsync(assignment.Value, LongestWait(assignment.Value.Parallelism / silo.Pool.Workers));
    }

    public Task StopAsync()
    {
        _stopped = true;
        silo.Find(RunId)?.Job.Dispose();
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    /// <summary>
    /// Keeps idle exchanges to about a hundred a second for a silo, and a thousand for a job.
    /// The first few are quick where there are other silos, since that is how a young job finds its helpers.
    /// </summary>
    private TimeSpan LongestWait(int silos) => TimeSpan.FromMilliseconds(
        silos > 1 && silo.Count <= 2 && ++_exchanges <= QuickExchanges
            ? 5
            : Math.Clamp(Math.Max(10 * silo.Count, silos), 50, 2000));
}
