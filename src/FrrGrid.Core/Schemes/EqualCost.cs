using FrrGrid.Graphs;

namespace FrrGrid.Schemes;

/// <summary>Puts equal-cost groups in front of a table's lists.</summary>
internal static class EqualCost
{
    /// <summary>
    /// A node's own packets, and those that come along a shortest path, take any shortest next hop. Others are on a detour,
    /// where a choice would only make more ways to get right.
    /// </summary>
    public static DestinationTables Spread(Graph graph, DestinationTables tables)
    {
        var distance = ShortestPathTree.To(graph, tables.Destination).Distance;
        var table = new TableBuilder();
        foreach (var node in Enumerable.Range(0, graph.NodeCount)
            .Where(node => distance[node] is > 0 and < double.PositiveInfinity))
        {
            var group = Array.FindAll(graph.Arcs(node).ToArray(), IsShortest);
            var own = ListOf(graph.Local(node), group);
            table.SetChoices(graph.Wildcard(node), own);
            foreach (var inPort in graph.InPorts(node).Skip(1).Where(arc => graph.Tail(arc) != tables.Destination))
            {
                if (ListOf(inPort, IsShortest(inPort) ? group : []) is var list && !list.SequenceEqual(own))
                {
                    table.SetChoices(inPort, list);
                }
            }
        }

        return tables with { Shared = table.Build() };

        bool IsShortest(int arc) => distance[graph.Head(arc)] < distance[graph.Tail(arc)] &&
            ShortestPathTree.IsAsShort(distance[graph.Head(arc)] + graph.Weight(arc), distance[graph.Tail(arc)]);

        Choice[] ListOf(int inPort, int[] group) =>
        [
            .. group.Union(tables.PriorityList(graph, null, inPort).ToArray())
                .Select((arc, rank) => new Choice(arc) { IsTied = rank > 0 && rank < group.Length }),
        ];
    }
}
