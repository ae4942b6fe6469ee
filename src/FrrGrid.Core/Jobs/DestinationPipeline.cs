using FrrGrid.Repair;
using FrrGrid.Schemes;
using FrrGrid.Synthesis;
using FrrGrid.Verification;

namespace FrrGrid.Jobs;

/// <summary>
/// The steps for one destination: build or take tables, verify them in shards, hand failing ones to the solvers, and verify
/// what comes back. This is the only place that gives verdicts: resilient from the shards, impossible from a checked proof.
/// </summary>
internal sealed class DestinationPipeline
{
    private readonly JobPlan _plan;
    private readonly JobOptions _options;
    private readonly int _destination;
    private readonly IWorkers _workers;
    private readonly List<string> _notes = [];

    private DestinationPipeline(JobPlan plan, int destination, IWorkers workers) =>
        (_plan, _options, _destination, _workers) = (plan, plan.Options, destination, workers);

    private Network Network => _plan.Network;

    /// <param name="plan">The job.</param>
    /// <param name="destination">One of the job's destinations.</param>
    /// <param name="given">Its tables in the request, numbered as in their own network.</param>
    /// <param name="workers">Where the work is done.</param>
    public static Task<DestinationOutcome> RunAsync(JobPlan plan, int destination, DestinationTables? given, IWorkers workers)
    {
        var pipeline = new DestinationPipeline(plan, destination, workers);
        return plan.Spec.Kind switch
        {
            JobKind.Verify => pipeline.VerifyAsync(given!),
            JobKind.Repair => pipeline.RepairAsync(given),
            _ => pipeline.SynthAsync(),
        };
    }

    private async Task<DestinationOutcome> VerifyAsync(DestinationTables tables)
    {
        var assessment = await AssessAsync(tables, _options.K);
        var findings = assessment.Findings;
        if (findings.Verdict == Verdict.Violated && !findings.Complete)
        {
            _notes.Add(_options.K == JobOptions.AllFailures && !_plan.IsExhaustive
                ? "There are too many failure sets to go through, so the suspicious entries are those of the smallest ones found."
                : "Time ran out, so there may be more failing deliveries and suspicious entries than these.");
        }

        return await _workers.ComputeAsync(_ => new DestinationOutcome(
            Describe(tables, assessment) with
            {
                Suspicious = SuspiciousEntries.Of(Network, findings.Suspicious),
                FailingPairs = _plan.IsExhaustive && findings.Complete ? findings.FailingPairs : null,
            },
            null));
    }

    private async Task<DestinationOutcome> SynthAsync()
    {
        var isHeuristic = _options.Scheme.Name == SchemeOptions.Heuristic;
        if (isHeuristic && !_options.NoRepair)
        {
            var (draft, elapsed) = await (await BlocksAsync()).RunAsync();
            var heuristic = draft.Stage == SolverStage.None ? draft.Tables : await _workers.ComputeAsync(_ => HeuristicTables());
            if (_options.MatchSource && draft.Withstands < _options.K)
            {
                var task = new RepairTask($"s{_destination}", false, TimeLeft(elapsed)) { Draft = draft, SourcesOnly = true };
                draft = (await _workers.RepairAsync(task)).Draft;
            }

            return await ConcludeAsync(heuristic, draft);
        }

        var built = await _workers.ComputeAsync(cancellation => isHeuristic
            ? HeuristicTables()
            : SchemeCatalog.Build(Network, _destination, _options, new(_options.Timeout, cancellation), _notes));
        return (await MendAsync(built)).Outcome;
    }

    private async Task<DestinationOutcome> RepairAsync(DestinationTables? given)
    {
        var carry = _plan.CarryOver;
        var marked = given is null
            ? new(_destination, Table.Empty, [])
            : await _workers.ComputeAsync(_ => carry.Move(given, markGone: true));
        var (outcome, before) = given is null
            ? (await SynthAsync(), [])
            : await MendAsync(_plan.Spec.OldNetwork is null ? marked : await _workers.ComputeAsync(_ => carry.Move(given)));
        var changes = await _workers.ComputeAsync(_ => TableComparison.Changes(Network, marked, outcome.Tables!, carry.NameOf));
        return outcome with { Result = outcome.Result with { Changes = changes, WitnessesBefore = before } };
    }

    private async Task<(DestinationOutcome Outcome, Witness[] Before)> MendAsync(DestinationTables tables)
    {
        var assessment = await AssessAsync(tables, _options.K);
        var before = Network.WitnessesOf(tables, assessment.Findings);
        var asBuilt = _options.NoRepair && _plan.Spec.Kind == JobKind.Synth;
        if (asBuilt || (assessment.Findings.Verdict == Verdict.Resilient && !_options.Oblivious))
        {
            return (await FinishAsync(tables, tables, Describe(tables, assessment) with { Solver = SolverStage.None }), before);
        }

        var known = tables.Shared is null ? [] : await (await BlocksAsync()).ScoutedProofsAsync();
        var task = new RepairTask($"d{_destination}", false, _options.Timeout)
        {
            Draft = new(tables, -1, SolverStage.None),
            Known = known,
        };
        return (await ConcludeAsync(tables, (await _workers.RepairAsync(task)).Draft), before);
    }

    /// <summary>Takes nothing on the solvers' word: their tables go through the shards again.</summary>
    private async Task<DestinationOutcome> ConcludeAsync(DestinationTables start, Draft draft)
    {
        // Tables that fall short are verified one failure beyond their claim, which gives the smallest witnesses.
        var fallsShort = draft.Withstands < _options.K && _options.K != JobOptions.AllFailures;
        var assessment = await AssessAsync(draft.Tables, fallsShort ? draft.Withstands + 1 : _options.K);
        var result = Describe(draft.Tables, assessment) with { Solver = draft.Stage };
        if (result.Verdict == Verdict.Resilient && draft.Proof is not null)
        {
            throw new InvalidOperationException(
                $"A proof contradicts the verifier for destination {result.Destination}. Please report this.");
        }

        if (draft.Proof is { } proof)
        {
            var names = new ProofNames(_plan, _destination, proof);
            result = result with
            {
                Verdict = Verdict.Impossible,
                Obstacle = names.ToObstacle(),
                Proof = _options.Proofs ? names.ToProof() : null,
            };
        }

        result = result.Verdict == Verdict.Violated ? result with { Verdict = Verdict.Undecided } : result;
        return await FinishAsync(start, draft.Tables, result);
    }

    private Task<DestinationOutcome> FinishAsync(DestinationTables start, DestinationTables tables, DestinationResult result) =>
        _workers.ComputeAsync(_ => new DestinationOutcome(
            result with
            {
                ChangedFirstHops = TableComparison.ChangedFirstHops(_plan.Graph, start, tables),
                Stretch = TableComparison.StretchOf(_plan.Graph, tables),
                SourceEntries = _options.MatchSource ? tables.Sources.Sum(own => own.Table.Slots.Length) : null,
            },
            tables));

    private Task<BlockwiseSynthesis> BlocksAsync() =>
        _workers.ComputeAsync(_ => new BlockwiseSynthesis(_plan, _destination, _workers));

    private Task<Assessment> AssessAsync(DestinationTables tables, int firstLevel) =>
        Assessment.MakeAsync(_plan, tables, firstLevel, _workers);

    private DestinationResult Describe(DestinationTables tables, Assessment assessment) => new()
    {
        Destination = Network.Nodes[_destination].Id,
        Verdict = assessment.Findings.Verdict,
        Witnesses = Network.WitnessesOf(tables, assessment.Findings),
        ResilientUpTo = assessment.Findings.Verdict == Verdict.Resilient || assessment.Withstands < 0
            ? null
            : assessment.Withstands,
        Notes = [.. tables.Caveats, .. _notes],
    };

    private DestinationTables HeuristicTables()
    {
        var tables = Heuristic.Tables(_plan.Graph, _destination);
        return _options.Oblivious ? TableAssembly.Of(Routing.Of(_plan.Graph, tables).Editable(oblivious: true)) : tables;
    }

    private TimeSpan TimeLeft(TimeSpan elapsed) =>
        elapsed < _options.Timeout / 2 ? _options.Timeout - elapsed : _options.Timeout / 2;
}
