using FrrGrid.Graphs;
using FrrGrid.Verification;

namespace FrrGrid.Synthesis;

/// <summary>
/// SyRep's structural reductions (section IV-B). The sound rule shortens each chain to three links, which keeps a link
/// that neither end can see, and so loses nothing. The aggressive rule shortens it to one, and is only a guess.
/// </summary>
internal sealed class ChainReduction
{
    private readonly Graph _outer;
    private readonly int _outerRoot;

    // The outer arcs that each link stands for, from its first end to its second.
    private readonly List<int[]> _paths = [];

    private ChainReduction(Graph outer, int root, Func<int[], int[][]> cut)
    {
        (_outer, _outerRoot) = (outer, root);
        _paths.AddRange(Chains.Of(outer, root).SelectMany(cut));
        Nodes = [.. _paths.SelectMany(path => new[] { outer.Tail(path[0]), outer.Head(path[^1]) })
            .Append(root).Distinct().Order()];
        Root = Array.BinarySearch(Nodes, root);
        Graph = new Graph(
            Nodes.Length,
            [.. _paths.Select(path =>
                (Array.BinarySearch(Nodes, outer.Tail(path[0])), Array.BinarySearch(Nodes, outer.Head(path[^1]))))],
            [.. _paths.Select(path => path.Sum(arc => outer.Weight(Graph.LinkOf(arc))))]);
    }

    public Graph Graph { get; }

    public int Root { get; }

    /// <summary>The outer number of each node that is kept.</summary>
    public int[] Nodes { get; }

    public static ChainReduction Sound(Graph graph, int root) =>
        new(graph, root, chain => chain.Length <= 3 ? [.. chain.Chunk(1)] : [chain[..1], chain[1..^1], chain[^1..]]);

    public static ChainReduction Aggressive(Graph graph, int root) =>
        new(graph, root, chain => graph.Tail(chain[0]) == graph.Head(chain[^1]) ? [chain[..1], chain[1..]] : [chain]);

    /// <summary>
    /// The same proof about the outer graph, in which a shortened chain is one whose other links are contracted.
    /// </summary>
    public Refutation Expand(Refutation inner) => inner.Lift(
        node => Nodes[node],
        arc => _paths[arc / 2][0] ^ (arc & 1),
        _paths.SelectMany((path, link) => inner.Contracted.Contains(link) ? path : path[1..]).Select(Graph.LinkOf));

    /// <summary>The links that stand for some of these outer ones.</summary>
    public int[] Project(bool[] outerLinks) =>
        [.. Enumerable.Range(0, _paths.Count).Where(link => _paths[link].Any(arc => outerLinks[Graph.LinkOf(arc)]))];

    /// <summary>The outer routing as the kept nodes see it.</summary>
    public Routing Project(Routing outer)
    {
        var innerArc = new int[_outer.ArcCount];
        for (var arc = 0; arc < Graph.ArcCount; arc++)
        {
            innerArc[FirstOuterArc(arc)] = arc;
        }

        var routing = Routing.Blank(Graph, Root, outer.IsOblivious);
        foreach (var entry in routing.Entries())
        {
            routing.Set(entry, [.. outer.List(OuterState(entry)).ToArray().Select(arc => innerArc[arc])]);
        }

        return routing;
    }

    /// <summary>
    /// Removed nodes pass packets on. Their own packets go as in <paramref name="preferred"/> where a kept neighbour
    /// with two links sends its own the same way, which makes that direction safe; otherwise they follow the neighbours.
    /// </summary>
    public Routing Expand(Routing inner, Routing preferred)
    {
        var routing = Routing.Blank(_outer, _outerRoot, inner.IsOblivious);
        foreach (var entry in inner.Entries())
        {
            routing.Set(OuterState(entry), [.. inner.List(entry).ToArray().Select(FirstOuterArc)]);
        }

        for (var link = 0; link < _paths.Count; link++)
        {
            var (path, (a, b)) = (_paths[link], Graph.Ends(link));
            var sound = Graph.Degree(a) == 2 && Graph.Degree(b) == 2 && a != Root && b != Root;
            var (aEnters, bEnters) = (inner.First(Graph.Local(a)) == 2 * link, inner.First(Graph.Local(b)) == (2 * link) + 1);
            for (var place = 1; place < path.Length; place++)
            {
                var (node, onward, back) = (_outer.Tail(path[place]), path[place], Graph.Reverse(path[place - 1]));
                routing.Set(path[place - 1], [onward, back]);
                routing.Set(Graph.Reverse(onward), [back, onward]);
                var goesOnward = sound && aEnters != bEnters ? aEnters : preferred.First(_outer.Local(node)) == onward;
                routing.Set(_outer.Local(node), goesOnward ? [onward, back] : [back, onward]);
            }
        }

        return routing;
    }

    private int FirstOuterArc(int arc) => (arc & 1) == 0 ? _paths[arc / 2][0] : Graph.Reverse(_paths[arc / 2][^1]);

    private int OuterState(int state) =>
        Graph.IsLocal(state) ? _outer.Local(Nodes[Graph.NodeOf(state)]) : Graph.Reverse(FirstOuterArc(Graph.Reverse(state)));
}
