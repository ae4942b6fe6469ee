using FrrGrid.Graphs;
using FrrGrid.Synthesis;
using FrrGrid.Verification;

namespace FrrGrid.Repair;

/// <summary>
/// Looks for a small minor that has no table. SAT on a large block must rule out every way round it one by one; with the
/// irrelevant part contracted, few ways are left. So it contracts chains, least troubled first, for as long as local search
/// still fails, and gives the remainder to SAT. A remainder that has a table after all starts another, more patient descent.
/// </summary>
/// <param name="problem">Its pins are ignored: an obstacle holds for all tables.</param>
/// <param name="firstTrouble">By link, from local search on the whole problem; may go on changing.</param>
internal sealed class ObstacleSearch(RepairProblem problem, double[] firstTrouble) : ISolver
{
    private const long SearchStepsPerLink = 6000;
    private const long ScreeningSteps = 1_000_000;
    private const long ProvingSteps = 40_000_000;
    private const double LargestShareAtOnce = 0.25;
    private const double Jitter = 2;
    private const double MostScenarios = 100_000;

    private readonly Graph _graph = problem.Graph;
    private readonly SeededRandom _random = new(problem.Seed, 1);
    private Descent? _descent;
    private int _descents;

    public SolverStage Stage => SolverStage.Sat;

    private double Patience => 1 + (_descents / 12.0);

    public Attempt Solve(Budget budget)
    {
        while (budget.Spend(1))
        {
            // A test that is cut short would count as a failure of the search, so each runs to its own limit.
            _descent ??= new(new bool[_graph.LinkCount], firstTrouble, new bool[_graph.LinkCount], LargestShareAtOnce);
            if (Descend(_descent, budget.Unsliced()) is { } next)
            {
                _descent = next;
            }
            else if (Refute(_descent.Contracted, budget.Unsliced()) is { } refutation)
            {
                return new(Refutation: refutation);
            }
            else
            {
                (_descent, _descents) = (null, _descents + 1);
            }
        }

        return Attempt.GaveOut;
    }

    /// <summary>Tries to contract one batch of chains.</summary>
    /// <returns>Null when every chain that is left has been found to matter.</returns>
    private Descent? Descend(Descent descent, Budget budget)
    {
        var minor = new Minor(_graph, descent.Contracted);
        var chains = ChainsOf(minor)
            .Where(chain => !chain.Any(link => descent.Matters[link]))
            .OrderBy(chain => (1 + chain.Sum(link => descent.Trouble[link])) * Math.Exp(Jitter * _random.NextDouble()))
            .ToArray();
        if (chains.Length == 0)
        {
            return null;
        }

        var count = Math.Max(1, (int)(descent.Share * chains.Length));
        var batch = chains.Take(count).SelectMany(chain => chain).ToArray();
        var contracted = With(descent.Contracted, batch);
        minor = new Minor(_graph, contracted);
        var search = new LocalSearch(ProblemOn(minor));
        budget.Spend(40 * _graph.LinkCount);
        if (search.Solve(budget.Slice((long)(Patience * SearchStepsPerLink * minor.Graph.LinkCount))).IsDecided)
        {
            return count == 1
                ? descent with { Matters = With(descent.Matters, batch) }
                : descent with { Share = descent.Share / 2.5 };
        }

        var trouble = new double[_graph.LinkCount];
        for (var link = 0; link < minor.Links.Length; link++)
        {
            trouble[minor.Links[link]] = search.Trouble[link];
        }

        return new(contracted, trouble, descent.Matters, Math.Min(LargestShareAtOnce, 1.5 * descent.Share));
    }

    /// <summary>
    /// Screens the minor with its two-link nodes passing packets on, which is much quicker, and then proves it without that.
    /// </summary>
    private Refutation? Refute(bool[] contracted, Budget budget)
    {
        var minor = new Minor(_graph, contracted);

        // Contraction has joined chains end to end, and three links of each are enough.
        contracted = With(contracted, [.. ChainsOf(minor).SelectMany(chain => chain.Skip(2).SkipLast(1))]);
        minor = new Minor(_graph, contracted);
        var (small, graph) = (ProblemOn(minor), minor.Graph);
        var neverFails = BlindChains.Of(small)?.NeverFails ?? new bool[graph.LinkCount];
        if (Scenarios.Count(neverFails.Count(never => !never), small.K) > MostScenarios)
        {
            return null;
        }

        // Being merged gives a node more freedom only where it has a real choice after seeing a failure.
        bool[] isFree =
        [
            .. minor.IsMerged.Select((merged, node) =>
                merged && graph.Degree(node) > 2 && graph.Arcs(node).ToArray().Any(arc => !neverFails[Graph.LinkOf(arc)])),
        ];
        var screened = new SatSolver(small.PassingOn(), isFree).Solve(budget.Slice((long)(Patience * ScreeningSteps))).Refutation;
        var proven = screened is null
            ? null
            : new SatSolver(small, isFree).Forbidding(screened.Loops)
            .Solve(budget.Slice((long)(Patience * ProvingSteps))).Refutation;
        return proven?.Lift(
            group => Array.IndexOf(minor.GroupOf, group),
            minor.OuterArc,
            Enumerable.Range(0, _graph.LinkCount).Where(link => contracted[link]));
    }

    private IEnumerable<int[]> ChainsOf(Minor minor) =>
        Chains.Of(minor.Graph, minor.GroupOf[problem.Root])
            .Select(chain => Array.ConvertAll(chain, arc => minor.Links[Graph.LinkOf(arc)]));

    private RepairProblem ProblemOn(Minor minor)
    {
        var isSource = new bool[minor.Graph.NodeCount];
        for (var node = 0; node < _graph.NodeCount; node++)
        {
            isSource[minor.GroupOf[node]] |= problem.IsSource[node];
        }

        var start = Heuristic.Route(minor.Graph, minor.GroupOf[problem.Root]);
        return new(start, problem.K, isSource) { Seed = (long)_random.NextBits() };
    }

    private static bool[] With(bool[] marks, int[] links)
    {
        bool[] more = [.. marks];
        Array.ForEach(links, link => more[link] = true);
        return more;
    }

    /// <param name="Contracted">By link.</param>
    /// <param name="Trouble">By link, from the last search that failed.</param>
    /// <param name="Matters">By link: contracting its chain alone made the rest solvable.</param>
    /// <param name="Share">How many of the other chains to contract next.</param>
    private sealed record Descent(bool[] Contracted, double[] Trouble, bool[] Matters, double Share);
}
