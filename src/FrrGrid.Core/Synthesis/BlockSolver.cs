using FrrGrid.Perfect;
using FrrGrid.Repair;
using FrrGrid.Verification;

namespace FrrGrid.Synthesis;

/// <summary>
/// Decides one block for one root. It tries with the first hops pinned, then freely, and wins back as many first hops as
/// it can. Where it finds no table, it returns the best one for fewer failures.
/// </summary>
internal sealed class BlockSolver
{
    private const int QuickRounds = 2;
    private const int FallbackRounds = 4;
    private const int NearMissUnits = 60;
    private const int MostFailuresInFallback = 2;
    private static readonly TimeSpan LongestOvertime = TimeSpan.FromSeconds(30);

    private readonly RepairProblem _whole;
    private readonly SolverSettings _settings;
    private readonly Budget _budget;
    private readonly ChainReduction? _reduction;
    private readonly Dictionary<int, SolverLadder> _pinnedLadders = [];

    // The problem that the solvers see: with chains shortened where that is sound.
    private readonly RepairProblem _problem;

    private BlockSolver(RepairProblem whole, SolverSettings settings, Budget budget, bool shortenChains, Refutation[] known)
    {
        (_whole, _problem, _settings, _budget) = (whole, whole, settings, budget);
        if (shortenChains)
        {
            _reduction = ChainReduction.Sound(whole.Graph, whole.Root);
            _problem = RepairProblem.ForAllSources(_reduction.Project(whole.Start), whole.K) with { Seed = whole.Seed };
            _problem = _problem with
            {
                Pins = _problem.PrimaryPins(),
                Hints = [.. known.Select(other => _reduction.Project(other.ChainsUsed(whole.Graph)))],
            };
        }
    }

    /// <param name="problem">A block, with the pins that are wished for.</param>
    /// <param name="settings">How to go about it.</param>
    /// <param name="known">Proofs about the same block for other roots; one of them may hold for this root too.</param>
    /// <param name="budget">The limit for all of it.</param>
    public static Solved Solve(RepairProblem problem, SolverSettings settings, Refutation[] known, Budget budget)
    {
        if (problem.IsSolvedBy(problem.Start, budget))
        {
            return new(problem.Start, problem.K, SolverStage.None);
        }

        // Chains may be shortened only where all their nodes send and may pass packets on.
        var mayShorten = !settings.KeepPrimary && !problem.Start.IsOblivious && problem.IsSource.All(judged => judged);
        var solver = new BlockSolver(problem, settings, budget, mayShorten, known);
        var reused = problem.FirstThatHolds(known.OrderBy(refutation => refutation.MostFailures()), budget);
        return reused is not null ? solver.BestBelow(reused.MostFailures()) with { Stage = SolverStage.Sat, Refutation = reused }
            : (problem.K == JobOptions.AllFailures ? solver.DecideByTheory() : null) ?? solver.Decide();
    }

    /// <summary>For any number of failures there are constructions and certificates that need no solver.</summary>
    private Solved? DecideByTheory()
    {
        var (routing, found) = PerfectSynthesis.Decide(_whole.Graph, _whole.Root, _whole.Start.IsOblivious, _budget);
        if (found is not null && Check(found) is { } proof)
        {
            var stage = proof is { Claw: null, LongCycle: null } ? SolverStage.Sat : SolverStage.None;
            return BestBelow(proof.MostFailures()) with { Stage = stage, Refutation = proof };
        }

        if (routing is null)
        {
            return null;
        }

        routing = _whole.KeepsPins(routing) ? routing : PrimaryRestorer.Restore(_whole, routing, _budget);
        return _settings.KeepPrimary && !_whole.KeepsPins(routing) ? null : new(routing, _whole.K, SolverStage.None);
    }

    private Solved Decide()
    {
        var k = _problem.K;
        var ladder = Start(_problem, QuickRounds);
        Solved? fallback = null;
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
    private Solved NearMiss(Solved fallback)
    {
        var applies = _settings.WantsNearMiss && fallback.Withstands == _problem.K - 1 && fallback.Withstands >= 1;
        if (!applies || LocalSearch.SolveNearly(_problem, _budget.Slice(NearMissUnits * _problem.StepUnit())) is not { } near)
        {
            return fallback;
        }

        near = _reduction?.Expand(near, _whole.Start) ?? near;
        return (_whole with { K = fallback.Withstands }).IsSolvedBy(near, _budget) ? fallback with { Routing = near } : fallback;
    }

    /// <summary>The pinned ladder if it succeeds or pins are a must; otherwise the free one.</summary>
    private SolverLadder Start(RepairProblem pinned, int rounds)
    {
        var ladder = _pinnedLadders[pinned.K] = _settings.LadderFor(pinned);
        ladder.Climb(_budget, _settings.KeepPrimary ? rounds : 1);
        if (ladder.Answer.Solution is null && !_settings.KeepPrimary)
        {
            ladder = _settings.LadderFor(pinned with { Pins = null });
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

        var problem = _problem with { K = k };
        if (!problem.KeepsPins(solution))
        {
            // Now that a table is known to exist, the pins are worth a second try.
            _pinnedLadders[k].Climb(_budget, QuickRounds);
            solution = _pinnedLadders[k].Answer.Solution ?? PrimaryRestorer.Restore(problem, solution, _budget);
        }

        return _reduction is null ? solution : Expand(_reduction, solution, k);
    }

    /// <summary>
    /// Expansion is sound only where the chain's kept nodes pass packets on, so it is verified, and repaired if need be.
    /// </summary>
    private Routing? Expand(ChainReduction reduction, Routing solution, int k)
    {
        var expanded = _whole with { Start = reduction.Expand(solution, _whole.Start), K = k, Pins = null };
        if (expanded.IsSolvedBy(expanded.Start, _budget.Overtime(LongestOvertime)))
        {
            return expanded.Start;
        }

        var ladder = _settings.LadderFor(expanded);
        ladder.Climb(_budget, FallbackRounds);
        return ladder.Answer.Solution;
    }

    /// <summary>
    /// SyRep's combined method: the heuristic and repair on the aggressive reduction, then repair of its expansion.
    /// </summary>
    private Routing? SolveByAggressiveGuess()
    {
        if (_reduction is null)
        {
            return null;
        }

        var reduction = ChainReduction.Aggressive(_whole.Graph, _whole.Root);
        var ladder = _settings.LadderFor(RepairProblem.ForAllSources(Heuristic.Route(reduction.Graph, reduction.Root), _whole.K));
        ladder.Climb(_budget, QuickRounds);
        var routing = ladder.Answer.Solution is { } guess ? Expand(reduction, guess, _whole.K) : null;
        return routing is null ? null : PrimaryRestorer.Restore(_whole, routing, _budget);
    }

    /// <summary>
    /// Raises the start's resilience one failure at a time, to below <paramref name="k"/>. A proof met on the way holds for k
    /// too.
    /// </summary>
    private Solved BestBelow(int k)
    {
        var best = new Solved(_whole.Start, -1, SolverStage.None);
        var (limit, rounds) = _whole.K == JobOptions.AllFailures
            ? (MostFailuresInFallback + 1, 1)
            : (_whole.Graph.LinkCount, FallbackRounds);
        for (var level = 0; level < Math.Min(k, limit); level++)
        {
            if ((_whole with { K = level }).IsSolvedBy(best.Routing, level <= 1 ? _budget.Overtime(LongestOvertime) : _budget))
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
    /// The heuristic withstands one failure, so nothing worse need be returned unless the first hops or in-ports forbid it.
    /// </summary>
    private Solved WithSafetyNet(Solved best)
    {
        if (best.Withstands >= 1 || _settings.KeepPrimary)
        {
            return best;
        }

        var (heuristic, oblivious) = (Heuristic.Route(_whole.Graph, _whole.Root), _whole.Start.IsOblivious);
        return !oblivious ? new(heuristic, 1, best.Stage)
            : best.Withstands < 0 ? new(heuristic.Editable(true), 0, best.Stage)
            : best;
    }

    private Refutation? Prove(Refutation? found) =>
        found is null ? null : Check(_reduction?.Expand(found) ?? found);

    // A proof that does not need its pins says more.
    private Refutation? Check(Refutation refutation) => _whole.FirstThatHolds(
        refutation.Pins is null ? [refutation] : [refutation with { Pins = null }, refutation],
        _budget.Overtime(LongestOvertime));
}
