using FrrGrid.Formats;
using FrrGrid.Generation;
using FrrGrid.Schemes;
using FrrGrid.Testing;

namespace FrrGrid.Benchmarks.Cluster;

/// <summary>
/// Verification at k=3 of the heuristic's tables. Unlike a solver that runs into its timeout, it is a fixed amount of work.
/// </summary>
internal static class HeavyJobs
{
    public static JobRequest OneDestination => Verify(Backbone("world"), 1);

    /// <summary>The largest backbone takes under a second. The long paths of a grid make one destination heavy.</summary>
    public static JobRequest OneDestinationOfAGrid => Verify(NetworkFamilies.Grid(10, 750), 1);

    public static JobRequest Europe(int destinations) => Verify(Backbone("europe"), destinations);

    /// <summary>The worst loads of a full matrix, on tables that withstand two failures.</summary>
    public static async Task<JobRequest> LoadOfCogentcoAsync(int k)
    {
        var network = PublicNetworks.Zoo("Cogentco");
        var outcomes = await LocalJobs.RunAsync(JobRequest.Synth(network, new() { K = 2, HeaderBits = 1 }));
        TableSet tables = new(network, outcomes.Select(outcome => outcome.Tables!));
        return JobRequest.Verify(tables, new() { K = k, UniformDemands = true });
    }

    private static Network Backbone(string name) => NetworkFile.Read(Prerequisite.Shared($"data/backbone/{name}.gml"));

    private static JobRequest Verify(Network network, int destinations)
    {
        var tables = Enumerable
            .Range(0, destinations)
            .Select(index => Heuristic.Tables(network.Graph, index * network.Nodes.Count / destinations));
        return JobRequest.Verify(new(network, tables), new() { K = 3, Timeout = TimeSpan.FromHours(1) });
    }
}
