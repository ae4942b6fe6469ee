using FrrGrid.Contracts;
using FrrGrid.Grains.Hosting;
using FrrGrid.Grains.Work;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace FrrGrid.Grains;

/// <summary>
/// A job's destinations on one silo. One activation serves them all, and they come and go in batches,
/// because a destination that needs no solver can take less time than a message.
/// </summary>
[Reentrant]
[OnNamedSilo]
internal sealed class DestinationGrain(LocalJobs silo, ILogger<DestinationGrain> logger) : Grain, IDestinationGrain
{
    private DestinationRunner? _runner;
    private bool _stopped;

    /// <summary>Longer with many jobs, which keeps a silo at about a hundred idle exchanges a second.</summary>
    private TimeSpan Wait => TimeSpan.FromMilliseconds(Math.Clamp(10 * silo.Count, 50, 2000));

    public async Task<Parcel<SiloReport>> ExchangeAsync(Parcel<Assignment> assignment)
    {
        if (_runner is not { Job.Ended.IsCancellationRequested: false })
        {
            var id = NamedSiloPlacement.JobOf(this.GetPrimaryKeyString());
            var submission = await silo.Store.GetSubmissionAsync(id);
            if (submission is null)
            {
                return new SiloReport([], [], 0, 0, new("The job is no longer stored.", BadInput: false));
            }

            if (_stopped || silo.IsDraining)
            {
                throw new OrleansException($"Silo {silo.Silo} takes no more of job {id}.");
            }

            if (_runner is not { Job.Ended.IsCancellationRequested: false })
            {
                silo.Add(_runner = new(new(id, submission, silo), silo, logger));
            }
        }

        return await _runner.ExchangeAsync(assignment.Value, Wait);
    }

    public Task StopAsync()
    {
        _stopped = true;
        _runner?.Job.Dispose();
        DeactivateOnIdle();
        return Task.CompletedTask;
    }
}
