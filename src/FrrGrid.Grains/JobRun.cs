using System.Diagnostics;
using FrrGrid.Contracts;
using FrrGrid.Grains.Hosting;
using FrrGrid.Grains.Work;

namespace FrrGrid.Grains;

/// <summary>
/// Hands a job's destinations to the silos as they ask for them, in order, and takes back those of a silo that is lost.
/// A silo with nothing left to do is lent to one that has. It runs in the job grain's turns, so it needs no lock.
/// </summary>
internal sealed class JobRun(
    JobRecord job,
    SiloJobs home,
    IClusterMembershipService membership,
    GridOptions options,
    Signal progress)
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    /// <summary>After a resume, how long a silent silo may keep the others from getting work.</summary>
    private static readonly TimeSpan LongestRollCall = TimeSpan.FromSeconds(5);

    private readonly Verdict?[] _verdicts = new Verdict?[job.Status.Destinations];
    private readonly SortedSet<int> _open = [.. Enumerable.Range(0, job.Status.Destinations)];
    private readonly Dictionary<SiloAddress, Lane> _lanes = [];
    private readonly Signal _over = new();
    private readonly long _start = Stopwatch.GetTimestamp();
    private JobFault? _fault;
    private bool _resumed;

    // Nothing is handed out until the silos have said what they still hold from an earlier activation.
    private bool _inRollCall;
    private bool _stopped;
    private int _silos = 1;

    public JobRecord Job { get; private set; } = job.WithoutCounts();

    private bool IsOver => _stopped || _fault is not null || Job.Status.Finished == _verdicts.Length;

    private TimeSpan Age => Stopwatch.GetElapsedTime(_start);

    public bool IsFinished(int position) => position >= _verdicts.Length || _verdicts[position] is not null;

    public void Resume(Finish[] finished)
    {
        _resumed = _inRollCall = true;
        Record(finished);
    }

    /// <returns>Why the job cannot go on; null when it is complete or was stopped.</returns>
    public async Task<JobFault?> RunAsync()
    {
        while (!IsOver)
        {
            var over = _over.Next;
            var spread = _resumed || home.IsDraining || Age >= options.SpreadAfter;
            var active = ActiveSilos();
            _silos = Math.Max(1, active.Length);
            foreach (var silo in active.Where(silo => !_lanes.ContainsKey(silo)))
            {
                var name = silo.ToParsableString();
                if (spread || name == home.Silo)
                {
                    _lanes[silo] = new(name, GrainOn(silo));
                    _ = DriveAsync(silo, _lanes[silo]);
                }
            }

            if (_inRollCall && (Age > LongestRollCall || _lanes.Values.All(lane => lane.HasAnswered)))
            {
                // What finished meanwhile may have been reported to the earlier activation.
                await ReadStoreAsync();
                _inRollCall = false;
            }

            await Signal.WaitAsync(over, spread ? Tick : options.SpreadAfter);
        }

        return _fault;
    }

    /// <param name="freeWorkers">False where another activation will take over what the silos are doing.</param>
    public void Stop(bool freeWorkers)
    {
        _stopped = true;
        _over.Raise();

        // An earlier activation may have left work on silos that this one has not called yet.
        foreach (var silo in !freeWorkers ? [] : _resumed ? ActiveSilos() : [.. _lanes.Keys])
        {
            GrainOn(silo).StopAsync().Ignore();
        }
    }

    private SiloAddress[] ActiveSilos() =>
        [
            .. membership
                .CurrentSnapshot.Members.Where(member => member.Value.Status == SiloStatus.Active)
                .Select(member => member.Key),
        ];

    private IDestinationGrain GrainOn(SiloAddress silo) =>
        home.Grains.GetGrain<IDestinationGrain>(NamedSiloPlacement.Key(silo.ToParsableString(), Job.RunId));

    private async Task DriveAsync(SiloAddress silo, Lane lane)
    {
        while (!IsOver && membership.CurrentSnapshot.GetSiloStatus(silo) == SiloStatus.Active)
        {
            try
            {
                var report = (await lane.Grain.ExchangeAsync(Assign(lane))).Value;
                (lane.Wanted, lane.Workers, lane.HasAnswered) = (report.Wanted, report.Workers, true);
                _fault ??= report.Fault;
                Record(report.Finished);
                await HoldAsync(lane, report.Holding);
                if (_inRollCall)
                {
                    await Task.Delay(Tick);
                }
            }
            catch (Exception error) when (Transient.Is(error))
            {
                (lane.Wanted, lane.Workers) = (0, 0);
                await HoldAsync(lane, []);
                await Task.Delay(Transient.Pause);
            }
            catch (Exception error)
            {
                _fault ??= new(error.Message, BadInput: false);
            }
        }

        if (IsOver)
        {
            _over.Raise();
            return;
        }

        lane.Workers = 0;
        await HoldAsync(lane, []);
        _lanes.Remove(silo);
    }

    private Assignment Assign(Lane lane)
    {
        // Smaller portions towards the end let all silos finish together.
        var portion = _inRollCall ? 0 : _silos == 1 ? _open.Count : 1 + (_open.Count / (2 * _silos));
        int[] start = [.. _open.Take(options.StandsAlone ? _open.Count : Math.Min(lane.Wanted, portion))];
        _open.ExceptWith(start);
        lane.Held.UnionWith(start);
        var parallelism =
            _lanes.Values.Sum(other => other.Workers ?? options.Workers) + (Math.Max(0, _silos - _lanes.Count) * options.Workers);
        return new(start, _open.Count > 0, Math.Max(1, parallelism), HelpersOf(lane));
    }

    private Helper[] HelpersOf(Lane lane)
    {
        if (_open.Count > 0 || lane.Held.Count == 0 || _lanes.Count == 1)
        {
            return [];
        }

        var busy = _lanes.Values.Where(other => other.Held.Count > 0).OrderByDescending(other => other.Held.Count).ToList();
        var rank = busy.IndexOf(lane);
        return
        [
            .. _lanes.Values.Where(other => other.Held.Count == 0 && other.Workers > 0)
                .Where((_, index) => index % busy.Count == rank)
                .Select(idle => new Helper(idle.Silo, idle.Workers!.Value)),
        ];
    }

    /// <summary>Reopens what a silo no longer holds, unless it has stored a result whose report did not get here.</summary>
    private async Task HoldAsync(Lane lane, int[] holding)
    {
        _open.ExceptWith(holding);
        lane.Held.ExceptWith(holding);
        if (!lane.Held.All(IsFinished))
        {
            await ReadStoreAsync();
        }

        foreach (var dropped in lane.Held.Where(position => !IsFinished(position)))
        {
            _open.Add(dropped);
            home.Metrics.Retried(Retry.Destination);
        }

        lane.Held = [.. holding];
    }

    private async Task ReadStoreAsync()
    {
        while (!IsOver)
        {
            try
            {
                Record(await home.Store.GetFinishedAsync(Job.Status.Id));
                return;
            }
            catch (Exception error) when (Transient.Is(error))
            {
                home.Metrics.Retried(Retry.Store);
                await Task.Delay(Transient.Pause);
            }
        }
    }

    private void Record(Finish[] finished)
    {
        foreach (var (position, verdict) in finished)
        {
            if (!IsFinished(position))
            {
                (_verdicts[position], Job) = (verdict, Job.Counting(verdict));
                _open.Remove(position);
            }
        }

        if (IsOver)
        {
            _over.Raise();
        }
        else if (finished.Length > 0)
        {
            progress.Raise();
        }
    }

    private sealed class Lane(string silo, IDestinationGrain grain)
    {
        public string Silo => silo;

        public IDestinationGrain Grain => grain;

        public HashSet<int> Held { get; set; } = [];

        public int Wanted { get; set; }

        public bool HasAnswered { get; set; }

        /// <summary>Null until the silo has answered, and 0 while it fails to.</summary>
        public int? Workers { get; set; }
    }
}
