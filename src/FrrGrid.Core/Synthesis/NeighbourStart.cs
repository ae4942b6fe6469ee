using FrrGrid.Forwarding;
using FrrGrid.Graphs;

namespace FrrGrid.Synthesis;

/// <summary>
/// Far from two neighbouring roots, packets for both meet the same trouble. So the table that was found for one is a good start
/// for the other, except on the ways between them.
/// </summary>
internal static class NeighbourStart
{
    /// <param name="start">For the root in question; it stays on the ways between the two.</param>
    /// <param name="solved">For the other root.</param>
    public static Routing Blend(Routing start, Routing solved)
    {
        var (graph, blend) = (start.Graph, start.Clone());
        var (here, there) = (HopsTo(graph, start.Root), HopsTo(graph, solved.Root));
        foreach (var entry in blend.Entries())
        {
            var node = graph.NodeOf(entry);
            if (here[node] + there[node] > here[solved.Root] + Tuning.Scouts.LongestDetourBetweenRoots)
            {
                blend.Set(entry, solved.List(entry));
            }
        }

        return blend;
    }

    /// <returns>Null if there are none.</returns>
    public static DestinationTables? Nearest(Graph graph, int root, DestinationTables[] solved)
    {
        var hops = solved is [] ? [] : HopsTo(graph, root);
        return solved.MinBy(tables => hops[tables.Destination]);
    }

    private static int[] HopsTo(Graph graph, int root) => HopCounts.To(graph, root, new bool[graph.LinkCount]);
}
