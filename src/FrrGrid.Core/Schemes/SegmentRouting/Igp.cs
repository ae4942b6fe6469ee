using FrrGrid.Graphs;

namespace FrrGrid.Schemes.SegmentRouting;

/// <summary>What every router of a link-state network knows: all shortest paths, and the labels. Threads share it.</summary>
internal sealed class Igp(Graph graph)
{
    // Where many routers start the two kinds of label.
    private const int FirstNodeLabel = 16001, UsualFirstAdjacencyLabel = 24000;

    private readonly int _firstAdjacencyLabel = Math.Max(UsualFirstAdjacencyLabel, FirstNodeLabel + graph.NodeCount);

    private readonly Lazy<ShortestPathTree>[] _trees =
        [.. Enumerable.Range(0, graph.NodeCount)
            .Select(root => new Lazy<ShortestPathTree>(() => ShortestPathTree.To(graph, root)))];

    public Graph Graph => graph;

    public static int NodeLabel(int node) => FirstNodeLabel + node;

    /// <summary>Means this arc only at its tail.</summary>
    public int AdjacencyLabel(int arc) => _firstAdjacencyLabel + graph.Port(arc);

    /// <summary>Where a label leads from a router, and for an adjacency label by which arc.</summary>
    public (int End, int? Arc) Read(int router, int label) => label < _firstAdjacencyLabel
        ? (label - FirstNodeLabel, null)
        : (graph.Head(graph.Arcs(router)[label - _firstAdjacencyLabel]), graph.Arcs(router)[label - _firstAdjacencyLabel]);

    public double Distance(int from, int to) => _trees[to].Value.Distance[from];

    /// <summary>The first arcs of all shortest paths to the nearest owners; none at an owner, or where none is reached.</summary>
    public int[] NextHops(int router, int[] owners)
    {
        var nearest = _trees[owners.MinBy(owner => Distance(router, owner))].Value;
        var (distance, surely) = (nearest.Distance[router], nearest.NextArc[router]);
        return surely < 0 ? [] : [.. graph.Arcs(router).ToArray().Where(arc => arc == surely || IsShortest(arc))];

        bool IsShortest(int arc) => Array.Exists(owners, owner =>
            Distance(graph.Head(arc), owner) is var rest && rest < distance &&
            ShortestPathTree.IsAsShort(graph.Weight(arc) + rest, distance));
    }
}
