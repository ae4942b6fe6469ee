using FrrGrid.Graphs;
using FrrGrid.Verification;

namespace FrrGrid.Schemes.Arborescences;

/// <summary>One demand under one failure scenario that leaves it connected.</summary>
/// <param name="Source">Where it starts.</param>
/// <param name="Volume">How much it carries.</param>
/// <param name="Scenario">An index into <see cref="Traffic.Scenarios"/>.</param>
/// <param name="Shortest">The fewest hops to the destination over links that are up.</param>
internal sealed record Trip(int Source, double Volume, int Scenario, int Shortest);

/// <summary>The paper's traffic scenario for one destination: who sends, and what fails.</summary>
/// <param name="Scenarios">For each, which links are down.</param>
/// <param name="Trips">What must be delivered.</param>
internal sealed record Traffic(bool[][] Scenarios, Trip[] Trips)
{
    /// <summary>The prone links fail together, and so does each risk group. With neither, nothing fails.</summary>
    public static Traffic Of(Network network, int destination, SchemeOptions options)
    {
        var demands = options.Demands.Count == 0
            ? Enumerable.Range(0, network.Nodes.Count).Select(source => (source, 1.0))
            : options.Demands
                .Where(demand => demand.Destination is null || network.FindNode(demand.Destination) == destination)
                .Select(demand => (network.FindNode(demand.Source), demand.Volume));
        var scenarios = options.RiskGroups.Select(group => group.Links)
            .Prepend(options.ProneLinks)
            .Where(links => links.Count > 0)
            .Select(links => links.Select(network.FindLink))
            .DefaultIfEmpty([]);
        return Of(network.Graph, destination, [.. demands], scenarios);
    }

    public static Traffic Of(
        Graph graph, int destination, (int Source, double Volume)[] demands, IEnumerable<IEnumerable<int>> failures)
    {
        List<bool[]> scenarios = [];
        List<Trip> trips = [];
        foreach (var failed in failures)
        {
            var down = Flags.Of(graph.LinkCount, failed);
            var hops = HopCounts.To(graph, destination, down);
            trips.AddRange(demands.Where(demand => hops[demand.Source] > 0)
                .Select(demand => new Trip(demand.Source, demand.Volume, scenarios.Count, hops[demand.Source])));
            scenarios.Add(down);
        }

        return new([.. scenarios], [.. trips]);
    }
}
