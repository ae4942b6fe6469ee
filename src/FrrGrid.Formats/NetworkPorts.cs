using FrrGrid.Graphs;

namespace FrrGrid.Formats;

internal static class NetworkPorts
{
    /// <summary>The name of the port by which an arc leaves its node, if the network has one.</summary>
    public static string? PortAtTail(this Network network, int arc) =>
        network.Links[Graph.LinkOf(arc)] is var link && arc % 2 == 0 ? link.PortA : link.PortB;
}
