using FrrGrid.Verification;

namespace FrrGrid.Jobs;

/// <summary>Puts the network's ids on what was found in dense integers.</summary>
internal static class ResultNames
{
    public static string[] LinkIds(this Network network, IEnumerable<int> links) =>
        [.. links.Select(link => network.Links[link].Id)];

    public static string[] NodeIds(this Network network, IEnumerable<int> nodes) =>
        [.. nodes.Select(node => network.Nodes[node].Id)];

    public static EntryKey KeyOf(this Network network, int state) =>
        new(network.Nodes[network.Graph.NodeOf(state)].Id, network.PortName(state));

    /// <summary>By node, its own packets first.</summary>
    public static IEnumerable<int> StatesInReadingOrder(this Network network) =>
        Enumerable.Range(0, network.Graph.NodeCount).SelectMany(network.Graph.States);

    public static Witness[] WitnessesOf(this Network network, DestinationTables tables, Findings findings) =>
    [
        .. findings.Witnesses.Select(delivery =>
        {
            var walk = PacketWalk.Follow(network.Graph, tables, delivery.Source, delivery.Failed);
            return new Witness(network.Nodes[delivery.Source].Id, network.LinkIds(delivery.Failed),
                walk.Outcome, network.LinkIds(walk.Links));
        }),
    ];
}
