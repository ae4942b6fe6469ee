using FrrGrid.Graphs;

namespace FrrGrid.Schemes;

/// <summary>
/// What a link-state network does today: shortest paths, backed by the loop-free alternates of RFC 5286.
/// <para>
/// The RFC's inequality, dist(N, D) &lt; dist(N, S) + dist(S, D), says that no shortest path from the neighbour N passes S.
/// That is read off the shortest-path DAG of the destination, which saves one shortest-path run for each node.
/// </para>
/// </summary>
internal sealed class LoopFreeAlternates
{
    private readonly Graph _graph;
    private readonly ShortestPathTree _tree;
    private readonly int[] _visitedIn;
    private readonly Stack<int> _open = [];
    private int _search;

    private LoopFreeAlternates(Graph graph, int destination) =>
        (_graph, _tree, _visitedIn) = (graph, ShortestPathTree.To(graph, destination), new int[graph.NodeCount]);

    /// <summary>
    /// One list for each node: its shortest next hops, node-protecting alternates, then the rest, cheapest first.
    /// </summary>
    public static DestinationTables Tables(Graph graph, int destination, Budget budget)
    {
        var (scheme, table) = (new LoopFreeAlternates(graph, destination), new TableBuilder());
        foreach (var node in scheme._tree.Order.Skip(1))
        {
            budget.Spend(graph.Degree(node));
            table.Set(graph.Wildcard(node), scheme.PriorityList(node));
        }

        return new(destination, table.Build(), []);
    }

    /// <summary>Whether some node has several shortest next hops, which routers use in no stated order.</summary>
    public static bool HasEqualCostPaths(Graph graph, int destination)
    {
        var scheme = new LoopFreeAlternates(graph, destination);
        return scheme._tree.Order.Any(node => graph.Arcs(node).ToArray().Count(scheme.IsShortest) > 1);
    }

    private int[] PriorityList(int node)
    {
        var primary = _tree.NextArc[node];
        var backups = _graph.Arcs(node).ToArray()
            .Where(arc => arc != primary && !Passes(_graph.Head(arc), node))
            .OrderBy(arc => !IsShortest(arc))
            .ThenBy(arc => Passes(_graph.Head(arc), _graph.Head(primary)))
            .ThenBy(CostOver);
        return [primary, .. backups];
    }

    private double CostOver(int arc) => _graph.Weight(arc) + _tree.Distance[_graph.Head(arc)];

    private bool IsShortest(int arc) =>
        arc == _tree.NextArc[_graph.Tail(arc)] || ShortestPathTree.IsAsShort(CostOver(arc), _tree.Distance[_graph.Tail(arc)]);

    /// <summary>
    /// Whether some shortest path from <paramref name="start"/> to the destination holds <paramref name="node"/>.
    /// </summary>
    private bool Passes(int start, int node)
    {
        _search++;
        _open.Clear();
        _open.Push(start);
        while (_open.TryPop(out var at))
        {
            if (at == node)
            {
                return true;
            }

            foreach (var arc in _graph.Arcs(at))
            {
                var next = _graph.Head(arc);
                if (_visitedIn[next] != _search && _tree.Distance[next] >= _tree.Distance[node] && IsShortest(arc))
                {
                    _visitedIn[next] = _search;
                    _open.Push(next);
                }
            }
        }

        return false;
    }
}
