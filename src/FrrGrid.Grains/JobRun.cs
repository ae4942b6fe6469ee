using FrrGrid.Contracts;
using FrrGrid.Grains.Work;

namespace FrrGrid.Grains;

/// <summary>
/// Calls the grains of a job's destinations as the cluster has room for them, and counts their verdicts.
/// It runs in the job grain's turns, so it needs no lock.
/// </summary>
internal sealed class JobRun(JobRecord job, SiloJobs silo, Signal progress) : IDisposable
{
    /// <summary>Destinations that wait for a shared repair or for the store leave room, but take memory.</summary>
    private const int MostOpenPerWorker = 64;

    private readonly bool[] _finished = new bool[job.Status.Destinations];
    private readonly CancellationTokenSource _over = new();
    private readonly TaskCompletionSource _allFinished = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Queue<int> _waiting = [];
    private JobFault? _fault;
    private int _open;

    public JobRecord Job { get; private set; } = job.WithoutCounts();

    private bool MayStartAnother => silo.Placement.Workers is var workers &&
        (_open < workers || (_open < MostOpenPerWorker * workers && silo.Placement.HasRoom));

    public bool IsFinished(int position) => position >= _finished.Length || _finished[position];

    public void Record(Finish finish)
    {
        (_finished[finish.Position], Job) = (true, Job.Counting(finish.Verdict));
        if (Job.Status.Finished == _finished.Length)
        {
            _allFinished.TrySetResult();
        }

        if (Job.Status.Finished < _finished.Length || Job.HasDemands)
        {
            progress.Raise();
        }
    }

    /// <returns>Why the job cannot go on; null when it is complete or was stopped.</returns>
    public async Task<JobFault?> RunAsync()
    {
        await GuardAsync(async () =>
        {
            var before = Job.MinimisesLoad ? await AskForLoadAsync("balance", grain => grain.BalanceAsync()) : null;

            // The others wait for the scouts' proofs, so nothing could finish before these have started.
            var scouts = await Transient.RetryAsync(FindScoutsAsync, () => { }, _over.Token);
            foreach (var position in scouts.Where(position => !IsFinished(position)))
            {
                Start(position);
            }

            _waiting = new(Enumerable.Range(0, _finished.Length).Except(scouts).Where(position => !IsFinished(position)));
            for (var room = Task.CompletedTask; _waiting.Count > 0;)
            {
                await room.WaitAsync(_over.Token);
                room = silo.Placement.RoomFound.Next;
                StartMore();
                room = Task.WhenAny(room, _allFinished.Task);
            }

            await _allFinished.Task.WaitAsync(_over.Token);
            if (Job.HasDemands && await AskForLoadAsync("measure", grain => grain.MeasureAsync()) is { } load)
            {
                Job = Job with { Load = load with { Before = load.Before ?? before } };
            }
        });
        return _fault;
    }

    /// <summary>Stops asking. Destinations that have started go on until the job ends, for another activation to join.</summary>
    public void Dispose() => _over.Cancel();

    private async Task<int[]> FindScoutsAsync()
    {
        if (job.Status is { Kind: not JobKind.Synth } or { Destinations: < Tuning.Scouts.FewestRoots })
        {
            return [];
        }

        var local = silo.Open(Job.RunId);
        var (_, plan) = await local.Loading;
        return await Task.Run(() => plan.BuildsByBlocks ? plan.Scouts.Positions : []);
    }

    private Task<LoadReport?> AskForLoadAsync(string step, Func<ILoadGrain, Task<Parcel<Answer<LoadReport?>>>> call)
    {
        var grain = silo.Grains.GetGrain<ILoadGrain>($"{Job.RunId}/{step}");
        return silo.AskAsync(() => call(grain), Retry.Task, staysClose: true, _over.Token);
    }

    private void StartMore()
    {
        while (!_over.IsCancellationRequested && MayStartAnother && _waiting.TryDequeue(out var position))
        {
            Start(position);
        }
    }

    private void Start(int position) => _ = GuardAsync(async () =>
    {
        _open++;
        var grain = silo.Grains.GetGrain<IDestinationGrain>($"{Job.RunId}/{position}");
        var verdict = await silo.AskAsync(grain.RunAsync, Retry.Destination, staysClose: false, _over.Token);
        _open--;
        Record(new(position, verdict));
        StartMore();
    });

    private async Task GuardAsync(Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception error)
        {
            _fault = _over.IsCancellationRequested ? _fault : JobFault.Of(error);
            Dispose();
        }
    }
}
