namespace FrrGrid.Graphs;

/// <summary>
/// A graph with some links contracted. Links that end up inside one node are gone; the others keep their direction.
/// </summary>
internal sealed class Minor
{
    public Minor(Graph outer, bool[] contracted)
    {
        (GroupOf, var count) = Connectivity.Components(outer, [.. contracted.Select(drawn => !drawn)]);
        Links = [.. Enumerable.Range(0, outer.LinkCount)
            .Where(link => GroupOf[outer.Ends(link).A] != GroupOf[outer.Ends(link).B])];
        Graph = new Graph(count, [.. Links.Select(outer.Ends).Select(ends => (GroupOf[ends.A], GroupOf[ends.B]))]);
        IsMerged = new bool[count];
        for (var link = 0; link < outer.LinkCount; link++)
        {
            IsMerged[GroupOf[outer.Ends(link).A]] |= contracted[link];
        }
    }

    public Graph Graph { get; }

    /// <summary>The minor's node for each outer node.</summary>
    public int[] GroupOf { get; }

    /// <summary>The outer number of each of the minor's links.</summary>
    public int[] Links { get; }

    /// <summary>The nodes that stand for more than one.</summary>
    public bool[] IsMerged { get; }

    public int OuterArc(int innerArc) => (2 * Links[Graph.LinkOf(innerArc)]) | (innerArc & 1);

    /// <summary>Negative for an arc that is gone.</summary>
    public int InnerArc(int outerArc) => (2 * Array.BinarySearch(Links, Graph.LinkOf(outerArc))) | (outerArc & 1);
}
