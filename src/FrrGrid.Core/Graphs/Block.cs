namespace FrrGrid.Graphs;

/// <summary>
/// A biconnected block as a graph of its own. Links keep their direction, so arcs map by <see cref="OuterArc"/>.
/// </summary>
internal sealed class Block
{
    /// <param name="outer">The whole graph.</param>
    /// <param name="links">Ascending.</param>
    public Block(Graph outer, int[] links)
    {
        Links = links;
        Nodes = [.. links.SelectMany(link => new[] { outer.Ends(link).A, outer.Ends(link).B }).Distinct().Order()];
        Graph = new Graph(
            Nodes.Length,
            [.. links.Select(outer.Ends).Select(ends => (InnerNode(ends.A), InnerNode(ends.B)))],
            [.. links.Select(outer.Weight)]);
    }

    /// <summary>The outer number of each of the block's nodes.</summary>
    public int[] Nodes { get; }

    /// <summary>The outer number of each of the block's links.</summary>
    public int[] Links { get; }

    public Graph Graph { get; }

    /// <summary>Negative for a node outside the block.</summary>
    public int InnerNode(int outerNode) => Array.BinarySearch(Nodes, outerNode);

    /// <summary>Negative for an arc outside the block.</summary>
    public int InnerArc(int outerArc) => (2 * Array.BinarySearch(Links, Graph.LinkOf(outerArc))) | (outerArc & 1);

    public int OuterState(Graph outer, int state) =>
        Graph.IsLocal(state) ? outer.Local(Nodes[Graph.NodeOf(state)]) : OuterArc(state);

    public int OuterArc(int innerArc) => (2 * Links[Graph.LinkOf(innerArc)]) | (innerArc & 1);
}
