using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using static FrrGrid.Tuning.Straightening;

namespace FrrGrid.Solvers;

/// <summary>
/// What <see cref="Straightener"/> lowers: the sum of the sources' stretch with all links up, and a little for each first hop
/// that is not as wished. Every other state counts as a small source, which keeps detours short too.
/// </summary>
internal sealed class PathCosts
{
    private readonly Junctions _junctions;
    private readonly FailureFreeForest _forest;
    private readonly Graph _graph;

    // By state: the wish, what each unit of its path's length costs by itself and with all upstream, and that length.
    private readonly int[] _wishes;
    private readonly double[] _prices, _traffic, _lengths;
    private readonly double _endless, _penalty;

    // By link.
    private readonly Inside[][] _inside;

    public PathCosts(Problem problem, Junctions junctions, FailureFreeForest forest)
    {
        (_junctions, _forest, _graph) = (junctions, forest, junctions.Graph);
        var (whole, minor, states) = (problem.Graph, junctions.Minor, Enumerable.Range(0, _graph.InPortCount));
        _penalty = CostOfOtherFirstHop(whole.NodeCount);
        var shortest = ShortestPathTree.To(whole, problem.Root).Distance;
        _wishes = [.. states.Select(state => problem.FirstHopOf(minor.OuterInPort(state)))
            .Select(wish => wish == Routing.End ? wish : minor.InnerArc(wish))];
        _prices = [.. states.Select(state => junctions.Routing.HasArrived(state)
            ? 0
            : (_graph.IsLocal(state) ? 1 : ShareOfIdleState) / shortest[minor.Nodes[_graph.NodeOf(state)]])];
        (_traffic, _lengths, _endless) = (new double[_prices.Length], new double[_prices.Length], 2 * shortest.Max());
        _inside = [.. Enumerable.Range(0, _graph.LinkCount).Select(link => junctions.OuterArcs(2 * link))
            .Select(path => Enumerable.Range(1, path.Length - 1).Select(place => InsideOf(path, place)).ToArray())];

        Inside InsideOf(int[] path, int place)
        {
            var (node, back) = (whole.Tail(path[place]), Array.ConvertAll(path[..place], Graph.Reverse));
            return new(1 / shortest[node], WayOut(path[place], path[place..]), WayOut(back[^1], back));

            Way WayOut(int first, int[] arcs) => new(
                first, (arcs.Sum(whole.Weight) / shortest[node]) + Penalty(problem.FirstHopOf(whole.Local(node)), first));
        }
    }

    /// <summary>Reads the routing as it is now.</summary>
    /// <returns>The whole cost.</returns>
    public double Measure()
    {
        var (routing, total) = (_junctions.Routing, 0.0);
        var delivered = _forest.Build().DeliveredStates;
        Array.Fill(_lengths, _endless);
        foreach (var state in delivered)
        {
            var arc = routing.First(state);
            _lengths[state] = arc == Routing.End ? 0 : _graph.Weight(arc) + _lengths[arc];
            total += (_prices[state] * _lengths[state]) + Penalty(_wishes[state], arc);
        }

        _prices.CopyTo(_traffic, 0);
        for (var link = 0; link < _inside.Length; link++)
        {
            foreach (ref readonly var node in _inside[link].AsSpan())
            {
                var (arc, cost) = BestWay(link, node);
                _traffic[arc] += node.Price;
                total += cost;
            }
        }

        for (var index = delivered.Length - 1; index >= 0; index--)
        {
            if (routing.First(delivered[index]) is var arc and not Routing.End)
            {
                _traffic[arc] += _traffic[delivered[index]];
            }
        }

        return total;
    }

    /// <summary>About what it adds to put an arc first in a list.</summary>
    public double OfMove(int state, int arc) => (_traffic[state] * (_graph.Weight(arc) + _lengths[arc] - _lengths[state])) +
        Penalty(_wishes[state], arc) - Penalty(_wishes[state], _junctions.Routing.First(state));

    /// <summary>The cost of the sources inside a link, with the arcs that they may feed now.</summary>
    public double OfInside(int link) => _inside[link].Sum(node => BestWay(link, node).Cost);

    /// <summary>The outer arc by which each source inside a blind link does best to set out.</summary>
    public IEnumerable<int> FirstHopsInside() => _inside.SelectMany((nodes, link) =>
        nodes.Select(node => BestWay(link, node).Arc == 2 * link ? node.Onward.FirstHop : node.Back.FirstHop));

    private double Penalty(int wish, int arc) => wish == Routing.End || wish == arc ? 0 : _penalty;

    private (int Arc, double Cost) BestWay(int link, in Inside node)
    {
        var onward = _junctions.IsFed[2 * link] ? node.Onward.Cost + (node.Price * _lengths[2 * link]) : double.MaxValue;
        var back = _junctions.IsFed[(2 * link) + 1] ? node.Back.Cost + (node.Price * _lengths[(2 * link) + 1]) : double.MaxValue;
        return onward <= back ? (2 * link, onward) : ((2 * link) + 1, back);
    }

    /// <summary>A source inside a blind link, with what each unit of its path's length costs.</summary>
    private readonly record struct Inside(double Price, Way Onward, Way Back);

    /// <summary>To one end of the link.</summary>
    private readonly record struct Way(int FirstHop, double Cost);
}
