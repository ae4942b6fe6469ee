using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Proofs;
using FrrGrid.Sat;
using FrrGrid.Verification;
using static FrrGrid.Tuning.Sat;

namespace FrrGrid.Solvers;

/// <summary>
/// Guesses a table by SAT, looks for its loops, forbids them, and repeats. It ends with a table that has none,
/// or with loops that no table avoids. With merged nodes, a solution only shows that this minor is no obstacle.
/// </summary>
internal sealed class SatSolver : ISolver
{
    private readonly Graph _graph;
    private readonly Problem _problem;
    private readonly Routing _routing;
    private readonly Cdcl _cdcl = new();
    private readonly ChoiceEncoding _encoding;
    private readonly Oracle? _oracle;
    private readonly List<Loop> _loops = [];
    private readonly bool[] _down;
    private readonly int[] _visitedBy;
    private readonly List<int> _arcs = [];
    private RuleScanner? _scanner;
    private int _walks, _rounds;

    /// <param name="problem">What to solve.</param>
    /// <param name="isMerged">The nodes that may follow any local rule; null for none.</param>
    public SatSolver(Problem problem, bool[]? isMerged = null)
    {
        (_graph, _problem) = (problem.Graph, problem);
        _routing = problem.CompletedStart();
        _encoding = new(problem, _routing, isMerged, _cdcl);
        _down = new bool[_graph.LinkCount];
        _visitedBy = new int[_graph.InPortCount];
        _oracle = isMerged is null ? new(problem, _routing, new(problem.Seed)) : null;
        _scanner = isMerged is null ? null : new(problem, _encoding);
        Forbidding(TurnsThatTrap(problem));
    }

    public SolverStage Stage => SolverStage.Sat;

    /// <summary>Rules out loops that are already known to matter.</summary>
    public SatSolver Forbidding(IEnumerable<Loop> loops)
    {
        foreach (var loop in loops)
        {
            _encoding.Forbid(loop, _loops.Count);
            _loops.Add(loop);
        }

        return this;
    }

    public SolverAnswer Solve(Budget budget)
    {
        while (!budget.IsSpent)
        {
            switch (_cdcl.Solve(budget))
            {
                case SatAnswer.Unsatisfiable:
                    var loops = Array.ConvertAll(_cdcl.Core().Tags, tag => _loops[tag]);
                    var firstHops = _problem.FirstHopsOn(loops);
                    return new(Refutation: new([], loops) { Oblivious = _routing.IsOblivious, FirstHops = firstHops });
                case SatAnswer.Unknown:
                    return SolverAnswer.GaveOut;
            }

            _encoding.Decode(budget);
            var (solution, failures) = Ask(budget);
            if (solution is not null)
            {
                return new(solution);
            }

            // All walks are read before the first clause disturbs the model.
            var (known, clock) = (_loops.Count, budget.Unsliced());
            failures.ForEach(failure => _loops.Add(LoopOf(failure)));
            for (var tag = known; tag < _loops.Count; tag++)
            {
                if (!clock.Spend(_encoding.Forbid(_loops[tag], tag)))
                {
                    _loops.RemoveRange(tag + 1, _loops.Count - tag - 1);
                }
            }
        }

        return SolverAnswer.GaveOut;
    }

    /// <summary>
    /// A node of two links must pass on what comes from a neighbour whose other links can all fail. Each is a unit clause.
    /// </summary>
    private static IEnumerable<Loop> TurnsThatTrap(Problem problem)
    {
        var graph = problem.Graph;
        for (var arc = 0; arc < graph.ArcCount; arc++)
        {
            var (source, node) = (graph.Tail(arc), graph.Head(arc));
            if (graph.Degree(node) == 2 && graph.Degree(source) - 1 <= problem.K && problem.IsSource[source] &&
                source != problem.Root && node != problem.Root && problem.FirstHopOf(arc) == Routing.End)
            {
                int[] failed = [.. graph.Arcs(source).ToArray().Where(other => other != arc).Select(Graph.LinkOf)];
                var causes = problem.Units is { } units
                    ? failed.SelectMany(link => units.Holding(link).Where(unit => units.Links[unit].Length == 1).Take(1))
                        .Order().ToArray()
                    : null;
                if ((causes ?? failed).Length == failed.Length && Connectivity.Reach(graph, problem.Root, failed)[source])
                {
                    yield return new(source, failed, [arc, Graph.Reverse(arc), arc]) { Causes = causes };
                }
            }
        }
    }

    /// <summary>The oracle is quicker, and has the last word. But a small, hard problem needs the scanner's loops.</summary>
    private (Routing? Solution, List<FailingDelivery> Failures) Ask(Budget budget)
    {
        if (++_rounds == RoundsBeforeScanning && RuleScanner.ScenarioCount(_problem) <= MostScenariosToScan)
        {
            _scanner ??= new(_problem, _encoding);
        }

        var failures = _scanner is null ? [] : _scanner.Sample(LoopsPerRound, FailuresLookedAt, budget);
        return failures is []
            ? _oracle?.Ask(LoopsPerRound, FailuresLookedAt, budget) ?? (_routing, [])
            : (null, failures ?? []);
    }

    private Loop LoopOf(FailingDelivery failure)
    {
        _down.Set(failure.Failed, true);
        _arcs.Clear();
        var stamp = ++_walks;
        for (var state = _graph.Local(failure.Source); _visitedBy[state] != stamp; state = _arcs[^1])
        {
            _visitedBy[state] = stamp;
            _arcs.Add(_encoding.Step(state, failure.Failed, _down));
        }

        _down.Set(failure.Failed, false);
        return new(failure.Source, failure.Failed, [.. _arcs]) { Causes = failure.Causes };
    }
}
