using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Verification;
using static FrrGrid.Tuning.Straightening;

namespace FrrGrid.Solvers;

/// <summary>
/// The solvers wander, and leave long paths. This shortens them again, and wins back first hops, by simulated annealing among
/// tables that are all resilient.
/// </summary>
internal sealed class Straightener
{
    private readonly Junctions _junctions;
    private readonly Routing _routing;
    private readonly Graph _graph;
    private readonly FailureStack _failures;
    private readonly LossFinder _finder;
    private readonly PathCosts _costs;
    private readonly SeededRandom _random;
    private readonly Budget _budget;
    private readonly int _k;

    private Straightener(Problem problem, Routing solution, Budget budget)
    {
        _junctions = new((problem with { Start = solution, FirstHops = null }).CompletedStart());
        (_routing, _graph, _random, _budget, _k) = (_junctions.Routing, _junctions.Graph, new(problem.Seed), budget, problem.K);
        FailureFreeForest forest = new(_routing, new bool[_graph.NodeCount]);
        _failures = new(_graph, _routing.Root, _graph.CycleSpace);
        (_finder, _costs) = (new(_junctions, forest, _failures, _k), new(problem, _junctions, forest));
    }

    public static bool Suits(Problem problem, Routing solution) =>
        problem is { Units: null, K: <= MostFailures } && (problem with { Start = solution }).HasAlikeChains();

    /// <param name="problem">A block that it <see cref="Suits"/>, with the first hops that are wished for.</param>
    /// <param name="solution">Resilient.</param>
    /// <param name="budget">If it runs out, the best routing so far is returned.</param>
    public static Routing Straighten(Problem problem, Routing solution, Budget budget) =>
        new Straightener(problem, solution, budget).Anneal();

    private Routing Anneal()
    {
        var (lowest, sweeps) = (_costs.Measure(), Sweeps(_graph.InPortCount));
        var (routing, firstHops) = (_routing.Clone(), _costs.FirstHopsInside().ToArray());
        for (var sweep = 1; sweep <= sweeps && !_budget.IsSpent; sweep++)
        {
            var temperature = FirstTemperature * Math.Max(0, 1 - (sweep / (ShareOfSweepsToCool * sweeps)));
            for (var state = 0; state < _graph.InPortCount && _budget.Spend(_finder.Steps + 2); state++)
            {
                _finder.Steps = 0;
                var allowed = -temperature * Math.Log(1 - _random.NextDouble());
                if (TryOtherFeed(state, allowed) | TryOtherFirstHop(state, allowed))
                {
                    _costs.Measure();
                    _budget.Spend(2 * _graph.InPortCount);
                }
            }

            if (_costs.Measure() is var cost && cost < lowest)
            {
                (lowest, routing, firstHops) = (cost, _routing.Clone(), [.. _costs.FirstHopsInside()]);
            }
        }

        _routing.CopyFrom(routing);
        return _junctions.Expand(firstHops);
    }

    /// <summary>Lets the sources inside a blind link start or stop feeding an arc.</summary>
    private bool TryOtherFeed(int arc, double allowed)
    {
        var isFed = _junctions.IsFed;
        if (_graph.IsLocal(arc) || !isFed[Graph.Reverse(arc)])
        {
            return false;
        }

        var before = _costs.OfInside(Graph.LinkOf(arc));
        isFed[arc] ^= true;
        var added = _costs.OfInside(Graph.LinkOf(arc)) - before;

        // Any node's own state stands for a source that is not on the way.
        var changes = isFed[arc] ? added < 0 && !_finder.Loses(_graph.Local(_routing.Root), arc) : added <= allowed;
        isFed[arc] ^= !changes;
        return changes;
    }

    private bool TryOtherFirstHop(int state, double allowed)
    {
        var list = _routing.List(state);
        var arc = list.Length > 1 ? list[1 + _random.Next(list.Length - 1)] : Routing.End;
        if (arc == Routing.End || (arc == Graph.Reverse(state) && !_graph.IsLocal(state)) || _costs.OfMove(state, arc) > allowed)
        {
            return false;
        }

        int[] before = [.. list];
        var changes = TryPut(state, 0, arc);
        if (!changes)
        {
            _routing.Set(state, before);
        }

        return changes;
    }

    /// <summary>Puts an arc at a rank whose earlier links are down, if some order of the rest loses nothing.</summary>
    private bool TryPut(int state, int rank, int arc)
    {
        if (!_budget.Spend(1) || _finder.Loses(state, arc))
        {
            return false;
        }

        _routing.Promote(state, arc, rank);
        if (rank == _k)
        {
            return true;
        }

        var holds = !_failures.Push(Graph.LinkOf(arc), _graph.Tail(arc)) || (_junctions.IsBlind[Graph.LinkOf(arc)]
            ? !_finder.Loses(state, arc)
            : Array.Exists([.. _routing.List(state)[(rank + 1)..]], backup => TryPut(state, rank + 1, backup)));
        _failures.Pop();
        return holds;
    }
}
