using FrrGrid.Formats;
using FrrGrid.Synthesis;
using FrrGrid.Testing;

namespace FrrGrid.Benchmarks.Cluster;

/// <summary>
/// Verification at k=3 of the heuristic's tables. Unlike a solver that runs into its timeout, it is a fixed amount of work.
/// </summary>
internal static class HeavyJobs
{
    public static JobRequest ManyDestinations => Verify("europe", 16);

    public static JobRequest OneDestination => Verify("world", 1);

    private static JobRequest Verify(string name, int destinations)
    {
        var network = NetworkFile.Read(Prerequisite.Shared($"data/backbone/{name}.gml"));
        var tables = Enumerable
            .Range(0, destinations)
            .Select(index => Heuristic.Tables(network.Graph, index * network.Nodes.Count / destinations));
        return JobRequest.Verify(new(network, tables), new() { K = 3, Timeout = TimeSpan.FromHours(1) });
    }
}
