using FrrGrid.Graphs;

namespace FrrGrid.Verification;

/// <summary>Sources whose packets all see the same lists: those without a table of their own, or one with it.</summary>
/// <param name="Own">The one source's table; null for the sources that share.</param>
/// <param name="Members">The sources.</param>
internal sealed record SourceGroup(SourceTable? Own, int[] Members)
{
    /// <param name="graph">The network.</param>
    /// <param name="tables">One destination's tables.</param>
    /// <param name="only">The sources to judge; null for all that have a table.</param>
    public static List<SourceGroup> Of(Graph graph, DestinationTables tables, int[]? only = null)
    {
        var judged = new HashSet<int>(only ?? Enumerable.Range(0, graph.NodeCount));
        judged.Remove(tables.Destination);
        List<SourceGroup> groups =
            [.. tables.Sources.Where(own => judged.Remove(own.Source)).Select(own => new SourceGroup(own, [own.Source]))];
        return tables.Shared is null || judged.Count == 0 ? groups : [new(null, [.. judged.Order()]), .. groups];
    }

    public bool[] Mask(Graph graph) => Marks.Of(graph.NodeCount, Members);

    public Routing RoutingIn(Graph graph, DestinationTables tables) => Routing.Of(graph, tables, Own?.Table);
}
