using FrrGrid.Forwarding;
using FrrGrid.Graphs;

namespace FrrGrid.Load;

/// <summary>The demands for one destination whose packets all see the same lists.</summary>
internal sealed record Flow(WorstWay Worst, int[] Owners, (int Source, double Volume)[] Demands)
{
    public static Flow[] Of(Graph graph, DestinationTables tables, TrafficMatrix traffic, bool[] down)
    {
        var volumes = traffic.ByDestination.GetValueOrDefault(tables.Destination, []).ToDictionary();
        return
        [
            .. SourceGroup.Of([.. volumes.Keys.Order()], tables).Select(group => new Flow(
                group.WaysIn(graph, tables, down), tables.Owners,
                    Array.ConvertAll(group.Members, source => (source, volumes[source])))),
        ];
    }

    public bool IsConnected(int source, int[] componentOf)
    {
        foreach (var owner in Owners)
        {
            if (componentOf[owner] == componentOf[source])
            {
                return true;
            }
        }

        return false;
    }
}

/// <summary>A volume to add to one column of a row.</summary>
internal readonly record struct Change(int Column, double Volume);

/// <summary>
/// A <b>row</b> is one scenario's load on each arc, then the volume that is cut off, then the volume that is lost.
/// </summary>
internal static class Rows
{
    public static int CutOffColumn(this Graph graph) => graph.ArcCount;

    public static int LostColumn(this Graph graph) => graph.ArcCount + 1;

    public static int RowWidth(this Graph graph) => graph.ArcCount + 2;
}
