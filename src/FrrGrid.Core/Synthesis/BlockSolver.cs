using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Proofs;
using FrrGrid.Schemes;
using FrrGrid.Solvers;

namespace FrrGrid.Synthesis;

/// <summary>
/// Decides one block for one root. It tries with the first hops fixed, then freely, and then mends the paths that this has
/// made long. Where it finds no table, it returns the best one for fewer failures.
/// </summary>
internal sealed class BlockSolver
{
    private readonly Problem _whole;
    private readonly SolverSettings _settings;
    private readonly Budget _budget;
    private readonly ChainReduction? _reduction;

    // The problem that the solvers see: with chains shortened where that is sound.
    private readonly Problem _problem;

    private BlockSolver(Problem whole, SolverSettings settings, Budget budget, bool shortenChains, Refutation[] known)
    {
        (_whole, _problem, _settings, _budget) = (whole, whole, settings, budget);
        if (shortenChains)
        {
            _reduction = ChainReduction.Sound(whole.Graph, whole.Root);
            _problem = Problem.ForAllSources(_reduction.Project(whole.Start), whole.K).WithOwnFirstHops() with
            {
                Seed = whole.Seed,
                Units = whole.Units?.LeftIn(_reduction.Minor),
                SecondStart = whole.SecondStart is { } second ? _reduction.Project(second) : null,
                Hints = [.. known.Select(other => _reduction.Project(other.ChainsUsed(whole.Graph)))],
            };
        }
    }

    /// <param name="problem">A block, with the first hops that are wished for.</param>
    /// <param name="settings">How to go about it.</param>
    /// <param name="known">Proofs about the same block for other roots; one of them may hold for this root too.</param>
    /// <param name="budget">The limit for all of it.</param>
    public static Draft<Routing> Solve(Problem problem, SolverSettings settings, Refutation[] known, Budget budget)
    {
        if (problem.IsSolvedBy(problem.Start, budget))
        {
            return new(problem.Start, problem.K, SolverStage.None);
        }

        var mayShorten = problem is { MustKeepFirstHops: false, HeaderBits: 0 } && problem.HasAlikeChains();
        var solver = new BlockSolver(problem, settings, budget, mayShorten, known);
        var reused = problem.FirstThatHolds(known.OrderBy(refutation => refutation.MostFailures()), budget);
        return reused is not null ? solver.BestBelow(reused.MostFailures()) with { Stage = SolverStage.Sat, Refutation = reused }
            : (problem.K == Requirement.AnyNumber ? solver.DecideByTheory() : null) ?? solver.Decide();
    }

    /// <summary>For any number of failures there are constructions and certificates that need no solver.</summary>
    private Draft<Routing>? DecideByTheory()
    {
        var (routing, found) = PerfectSynthesis.Decide(_whole.Graph, _whole.Root, _whole.Start.IsOblivious, _budget);
        if (_whole.Units is null && _whole.Certify(found, _budget) is { } proof)
        {
            var stage = proof is { Claw: null, LongCycle: null } ? SolverStage.Sat : SolverStage.None;
            return BestBelow(proof.MostFailures()) with { Stage = stage, Refutation = proof };
        }

        if (routing is null)
        {
            return null;
        }

        routing = _whole.KeepsFirstHops(routing) ? routing : FirstHopRestorer.Restore(_whole, routing, _budget);
        return _whole.MustKeepFirstHops && !_whole.KeepsFirstHops(routing) ? null : new(routing, _whole.K, SolverStage.None);
    }

    private Draft<Routing> Decide()
    {
        var k = _problem.K;
        var ladder = Start(_problem, Tuning.Blocks.QuickRounds);
        Draft<Routing>? fallback = null;
        if (!ladder.Answer.IsDecided)
        {
            // Now, while there is still time for it.
            fallback = BestBelow(k);
            if (fallback.Refutation is not null)
            {
                return fallback;
            }

            if (_settings.Choice == SolverChoice.Bdd && SolveByAggressiveGuess() is { } guessed)
            {
                return new(guessed, k, SolverStage.Bdd);
            }

            ladder.Climb(_budget, _settings.Rounds);
        }

        if (Finish(ladder, k) is { } routing)
        {
            return new(routing, k, ladder.Stage);
        }

        var proof = Prove(ladder.Answer.Refutation);
        fallback ??= BestBelow(proof?.MostFailures() ?? k);
        return NearMiss(fallback) with { Stage = ladder.Stage, Refutation = fallback.Refutation ?? proof };
    }

    /// <summary>As resilient as <paramref name="fallback"/>, keeps all first hops, and fails in few scenarios at k.</summary>
    private Draft<Routing> NearMiss(Draft<Routing> fallback)
    {
        var applies = _settings.WantsNearMiss && fallback.Withstands == _problem.K - 1 && fallback.Withstands >= 1;
        if (!applies ||
            LocalSearch.SolveNearly(_problem, _budget.Slice(Tuning.Blocks.NearMissUnits * _problem.StepUnit())) is not { } near)
        {
            return fallback;
        }

        near = _reduction?.Expand(near, _whole.Start) ?? near;
        return (_whole with { K = fallback.Withstands }).IsSolvedBy(near, _budget) ? fallback with { Best = near } : fallback;
    }

    /// <summary>
    /// The ladder that keeps the first hops, if it succeeds, they are required, or marks come first; otherwise the free one.
    /// </summary>
    private SolverLadder Start(Problem problem, int rounds)
    {
        var ladder = _settings.LadderFor(problem);
        var isOnlyLadder = _whole.MustKeepFirstHops || _whole.HeaderBits > 0;
        ladder.Climb(_budget, isOnlyLadder ? rounds : 1);
        if (ladder.Answer.Solution is null && !isOnlyLadder)
        {
            ladder = _settings.LadderFor(problem with { FirstHops = null });
            ladder.Climb(_budget, rounds);
        }

        return ladder;
    }

    /// <summary>A ladder's solution as a verified routing of the whole block.</summary>
    private Routing? Finish(SolverLadder ladder, int k)
    {
        if (ladder.Answer.Solution is not { } solution)
        {
            return null;
        }

        // A repair wants the first hops that it was given, however long their paths.
        var (problem, whole) = (_problem with { K = k }, _whole with { K = k });
        var hasMovedFirstHops = !problem.KeepsFirstHops(solution);
        var straightens = hasMovedFirstHops && !_settings.WantsFewestChanges && Straightener.Suits(whole, solution);
        solution = hasMovedFirstHops && !straightens ? FirstHopRestorer.Restore(problem, solution, _budget) : solution;
        var routing = _reduction is null ? solution : Expand(_reduction, solution, k);
        return straightens && routing is not null ? Straightener.Straighten(whole, routing, _budget) : routing;
    }

    /// <summary>
    /// Expansion is sound only where the chain's kept nodes pass packets on, so it is verified, and repaired if need be.
    /// </summary>
    private Routing? Expand(ChainReduction reduction, Routing solution, int k)
    {
        var expanded = _whole with { Start = reduction.Expand(solution, _whole.Start), K = k, FirstHops = null };
        if (expanded.IsSolvedBy(expanded.Start, _budget.Overtime(Tuning.Overtime)))
        {
            return expanded.Start;
        }

        var ladder = _settings.LadderFor(expanded);
        ladder.Climb(_budget, Tuning.Blocks.FallbackRounds);
        return ladder.Answer.Solution;
    }

    /// <summary>
    /// SyRep's combined method: the heuristic and repair on the aggressive reduction, then repair of its expansion.
    /// </summary>
    private Routing? SolveByAggressiveGuess()
    {
        if (_reduction is null || _whole.Units is not null)
        {
            return null;
        }

        var reduction = ChainReduction.Aggressive(_whole.Graph, _whole.Root);
        var ladder = _settings.LadderFor(Problem.ForAllSources(Heuristic.Route(reduction.Graph, reduction.Root), _whole.K));
        ladder.Climb(_budget, Tuning.Blocks.QuickRounds);
        var routing = ladder.Answer.Solution is { } guess ? Expand(reduction, guess, _whole.K) : null;
        return routing is null ? null : FirstHopRestorer.Restore(_whole, routing, _budget);
    }

    /// <summary>
    /// Raises the start's resilience one failure at a time, to below <paramref name="k"/>. A proof on the way holds for k too.
    /// </summary>
    private Draft<Routing> BestBelow(int k)
    {
        var best = new Draft<Routing>(_whole.Start, -1, SolverStage.None);
        var (limit, rounds) = _whole.K == Requirement.AnyNumber
            ? (Tuning.Blocks.MostFailuresInFallback + 1, 1)
            : (_whole.Units.CountIn(_whole.Graph), Tuning.Blocks.FallbackRounds);
        for (var level = 0; level < Math.Min(k, limit); level++)
        {
            if ((_whole with { K = level }).IsSolvedBy(best.Best, level <= 1 ? _budget.Overtime(Tuning.Overtime) : _budget))
            {
                best = best with { Withstands = level };
                continue;
            }

            var ladder = Start(_problem with { K = level }, rounds);
            if (Finish(ladder, level) is not { } routing)
            {
                return WithSafetyNet(best) with { Stage = ladder.Stage, Refutation = Prove(ladder.Answer.Refutation) };
            }

            best = new(routing, level, ladder.Stage);
        }

        return WithSafetyNet(best);
    }

    /// <summary>
    /// The heuristic withstands one failed link, so nothing worse need be returned unless the first hops or in-ports forbid it.
    /// </summary>
    private Draft<Routing> WithSafetyNet(Draft<Routing> best)
    {
        if (best.Withstands >= 1 || _whole.MustKeepFirstHops)
        {
            return best;
        }

        var (heuristic, oblivious) = (Heuristic.Route(_whole.Graph, _whole.Root), _whole.Start.IsOblivious);
        return !oblivious && _whole.Units is null ? new(heuristic, 1, best.Stage)
            : best.Withstands < 0 ? new(heuristic.Editable(oblivious), 0, best.Stage)
            : best;
    }

    private Refutation? Prove(Refutation? found) =>
        _whole.Certify(_reduction is null ? found : found?.Lift(_reduction.Minor), _budget);
}
