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
    private readonly UnitFlow _flow = new(graph);
    private readonly bool[] _linkTaken = new bool[graph.LinkCount];
    private readonly bool[] _nodeTaken = new bool[graph.NodeCount];
    private readonly (int Arc, int Parent, bool Kept)[] _shoots = new (int, int, bool)[graph.NodeCount];
    private readonly RouteTree[] _placeOfShoot = new RouteTree[graph.NodeCount];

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

            FinishAndRank(GrowAndTruncate(path, destination), path, destination);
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

    /// <summary>
    /// Grows breadth-first from the path's inner nodes, and keeps the branches that hold a neighbour of the destination.
    /// </summary>
    /// <returns>The tree's inner places, each after its parent.</returns>
    private List<RouteTree> GrowAndTruncate(RouteTree[] path, int destination)
    {
        // Most of what is grown is cut off again, so it gets no objects.
        var (inner, count) = (path.Length - 1, 0);
        for (; count < inner; count++)
        {
            _shoots[count] = (path[count].Arc, count - 1, true);
        }

        for (var next = 0; next < count; next++)
        {
            foreach (var arc in graph.Arcs(graph.Head(_shoots[next].Arc)))
            {
                var head = graph.Head(arc);
                for (var shoot = next; head == destination && !_shoots[shoot].Kept; shoot = _shoots[shoot].Parent)
                {
                    _shoots[shoot].Kept = true;
                }

                if (!_nodeTaken[head] && !_linkTaken[Graph.LinkOf(arc)])
                {
                    _nodeTaken[head] = true;
                    _shoots[count++] = (arc, next, false);
                }
            }
        }

        // Only what is kept takes its link, so that later trees can use the rest.
        List<RouteTree> places = [.. path[..inner]];
        path.AsSpan(0, inner).CopyTo(_placeOfShoot);
        for (var shoot = inner; shoot < count; shoot++)
        {
            if (_shoots[shoot] is (var arc, var parent, true))
            {
                _linkTaken[Graph.LinkOf(arc)] = true;
                places.Add(_placeOfShoot[shoot] = new(arc));
                _placeOfShoot[parent].Branches.Add(places[^1]);
            }
        }

        return places;
    }

    /// <summary>
    /// Adds the links into the destination, which trees may share as no packet comes back over one, and orders the branches.
    /// </summary>
    private void FinishAndRank(List<RouteTree> places, RouteTree[] path, int destination)
    {
        for (var index = places.Count - 1; index >= 0; index--)
        {
            var (place, branches) = (places[index], places[index].Branches);
            foreach (var arc in graph.Arcs(graph.Head(place.Arc)))
            {
                if (graph.Head(arc) == destination && arc != path[^1].Arc)
                {
                    branches.Add(new(arc));
                }
            }

            if (branches.Count > 1)
            {
                // Keeping to the path while it works is what holds one tree to the hop count of the plain paths.
                var onward = growth == TreeGrowth.One && index < path.Length - 1 ? path[index + 1] : null;
                RouteTree[] ranked = [.. branches.OrderBy(branch => (branch.Distance > 0, branch != onward, branch.Distance))];
                branches.Clear();
                branches.AddRange(ranked);
            }

            place.Distance = 1 + branches.Min(branch => branch.Distance);
        }
    }
}
