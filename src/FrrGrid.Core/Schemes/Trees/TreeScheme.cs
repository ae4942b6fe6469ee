using FrrGrid.Graphs;

namespace FrrGrid.Schemes.Trees;

/// <summary>Which of a pair's edge-disjoint paths grow into trees.</summary>
internal enum TreeGrowth
{
    /// <summary>None: the plain paths.</summary>
    None,

    /// <summary>The longest, over nodes that no path holds.</summary>
    One,

    /// <summary>Each, longest first, over links that no path or tree holds.</summary>
    Multiple,
}

/// <summary>
/// TREE (Schweiger, Foerster and Schmid): edge-disjoint paths from a source, grown into trees whose leaves neighbour the
/// destination, and searched depth-first. Trees share no link but those into the destination, so the in-port tells a router
/// where in which tree the packet is. For one thread.
/// </summary>
internal sealed class TreeScheme(Graph graph, TreeGrowth growth)
{
    private const int Unreachable = int.MaxValue / 2;

    private readonly UnitFlow _flow = new(graph);
    private readonly bool[] _linkTaken = new bool[graph.LinkCount];
    private readonly bool[] _nodeTaken = new bool[graph.NodeCount];

    /// <summary>One table for each source that can reach the destination.</summary>
    public DestinationTables Tables(int destination, Budget budget)
    {
        var reached = Connectivity.Reach(graph, destination);
        List<SourceTable> tables = [];
        foreach (var source in Enumerable.Range(0, graph.NodeCount).Where(node => reached[node] && node != destination))
        {
            budget.Spend(graph.ArcCount);
            tables.Add(new(source, Table(source, destination)));
        }

        return new(destination, null, [.. tables]);
    }

    /// <summary>Ranked depth-first routing: on coming back from a branch try the next, and after the last go back up.</summary>
    public Table Table(int source, int destination)
    {
        var table = new TableBuilder();
        var trees = Trees(source, destination);
        SetEntries(graph.Local(source), trees, []);
        Stack<RouteTree> open = new(trees);
        while (open.TryPop(out var place))
        {
            if (place.Branches.Count > 0)
            {
                SetEntries(place.Arc, place.Branches, [Graph.Reverse(place.Arc)]);
                place.Branches.ForEach(open.Push);
            }
        }

        return table.Build();

        void SetEntries(int arrival, IReadOnlyList<RouteTree> branches, ReadOnlySpan<int> wayBack)
        {
            int[] list = [.. branches.Select(branch => branch.Arc), .. wayBack];
            table.Set(arrival, list);
            for (var tried = 1; tried <= branches.Count && tried < list.Length; tried++)
            {
                if (graph.Head(list[tried - 1]) != destination)
                {
                    table.Set(Graph.Reverse(list[tried - 1]), list.AsSpan(tried));
                }
            }
        }
    }

    /// <summary>The truncated and ranked trees, one for each path, shortest path first.</summary>
    public RouteTree[] Trees(int source, int destination)
    {
        var paths = _flow.Paths(source, destination).Select(Chain).ToArray();
        var grown = growth switch { TreeGrowth.None => 0, TreeGrowth.One => Math.Min(1, paths.Length), _ => paths.Length };
        Array.Clear(_linkTaken);
        foreach (var place in paths.SelectMany(path => path))
        {
            _linkTaken[Graph.LinkOf(place.Arc)] = true;
        }

        foreach (var path in Enumerable.Reverse(paths).Take(grown))
        {
            Array.Clear(_nodeTaken);
            _nodeTaken[source] = true;
            foreach (var place in growth == TreeGrowth.One ? paths.SelectMany(other => other) : path)
            {
                _nodeTaken[graph.Head(place.Arc)] = true;
            }

            TruncateAndRank(Grow(path, destination), path, destination);
        }

        return [.. paths.Select(path => path[0])];
    }

    private static RouteTree[] Chain(int[] arcs)
    {
        var places = Array.ConvertAll(arcs, arc => new RouteTree(arc));
        for (var index = 1; index < places.Length; index++)
        {
            places[index - 1].Branches.Add(places[index]);
        }

        return places;
    }

    /// <returns>The tree's inner places, each after its parent.</returns>
    private List<RouteTree> Grow(RouteTree[] path, int destination)
    {
        List<RouteTree> places = [.. path[..^1]];
        for (var next = 0; next < places.Count; next++)
        {
            var place = places[next];
            foreach (var arc in graph.Arcs(graph.Head(place.Arc)))
            {
                var head = graph.Head(arc);
                if (head == destination && arc != path[^1].Arc)
                {
                    // Trees may share these links, since no packet comes back over one.
                    place.Branches.Add(new(arc));
                }
                else if (!_nodeTaken[head] && !_linkTaken[Graph.LinkOf(arc)])
                {
                    _nodeTaken[head] = true;
                    places.Add(new(arc));
                    place.Branches.Add(places[^1]);
                }
            }
        }

        return places;
    }

    /// <summary>Only what survives truncation takes its link, so that later trees can use the rest.</summary>
    private void TruncateAndRank(List<RouteTree> places, RouteTree[] path, int destination)
    {
        for (var index = places.Count - 1; index >= 0; index--)
        {
            var place = places[index];
            place.Branches.RemoveAll(branch => branch.Distance == Unreachable);
            if (place.Branches.Count == 0)
            {
                place.Distance = Unreachable;
                continue;
            }

            // Keeping to the path while it works is what holds one tree to the hop count of the plain paths.
            var onward = growth == TreeGrowth.One && index < path.Length - 1 ? path[index + 1] : null;
            RouteTree[] ranked =
            [
                .. place.Branches.OrderBy(branch => (graph.Head(branch.Arc) != destination, branch != onward, branch.Distance)),
            ];
            place.Branches.Clear();
            place.Branches.AddRange(ranked);
            place.Distance = 1 + ranked.Min(branch => branch.Distance);
            _linkTaken[Graph.LinkOf(place.Arc)] = true;
        }
    }
}
