using System.Diagnostics;
using FrrGrid.Client;
using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Testing;
using FrrGrid.Verification;

namespace FrrGrid.Benchmarks.Solving;

internal sealed class HopsBenchmark : IBenchmark
{
    private const int K = 2;
    private const double SecondsOfRepeats = 5;

    public string Name => "hops";

    public string Description =>
        "[cost]: the longest path at k=2, without and with --minimize hops; or what measuring it costs the verifier.";

    public async Task RunAsync(string[] arguments)
    {
        await using var client = await FrrGridClient.EmbedAsync();
        if (arguments is ["cost"])
        {
            Console.WriteLine("| Network | k | Verdict alone | With the longest path | Cost |\n| --- | --- | --- | --- | --- |");
            foreach (var (name, k) in ((string, int)[])[("Cogentco", 2), ("Kdl", 2), ("Geant2012", 3), ("Cogentco", 3)])
            {
                await CostAsync(client, PublicNetworks.Zoo(name), k);
            }

            return;
        }

        Console.WriteLine("| Network | As built | `--minimize hops` | Longest shortest path left |");
        Console.WriteLine("| --- | --- | --- | --- |");
        var sums = new int[3];
        foreach (var name in (string[])["Geant2012", "Uninett2011", "Deltacom", "TataNld", "Interoute", "GtsCe"])
        {
            var network = PublicNetworks.Zoo(name);
            JobOptions options = new() { K = K, Destinations = ["0", "20"], Timeout = TimeSpan.FromSeconds(3) };
            int?[][] columns =
            [
                await LongestAsync(options),
                await LongestAsync(options with { Minimize = Objective.Hops }),
                [.. options.Destinations.Select(id => (int?)Floor(network.Graph, network.FindNode(id)))],
            ];
            sums = [.. sums.Zip(columns, (sum, column) => sum + (column.Sum() ?? 0))];
            Console.WriteLine($"| {name} | {string.Join(" | ", columns.Select(Cell))} |");

            async Task<int?[]> LongestAsync(JobOptions job) =>
                [.. (await (await client.SubmitAsync(JobRequest.Synth(network, job))).GetResultAsync()).Destinations
                    .Select(result => result.LongestPath)];
        }

        Console.WriteLine($"| Sum | {string.Join(" | ", sums)} |");

        static string Cell(int?[] hops) => string.Join(", ", hops.Select(one => one is null ? "none" : $"{one}"));
    }

    /// <summary>On resilient tables for eight destinations. The two take turns, and each counts with its best round.</summary>
    private static async Task CostAsync(FrrGridClient client, Network network, int k)
    {
        var (graph, best) = (network.Graph, (double[])[double.MaxValue, double.MaxValue]);
        string[] destinations = [.. Enumerable.Range(0, 8).Select(index => network.Nodes[index * graph.NodeCount / 8].Id)];
        JobOptions options = new() { K = k, HeaderBits = 1, Destinations = destinations };
        var job = await client.SubmitAsync(JobRequest.Synth(network, options));
        var tables = (await job.GetResultAsync()).Tables!.Tables;
        var everyone = Enumerable.Repeat(true, graph.NodeCount).ToArray();
        for (var (round, all) = (0, Stopwatch.StartNew()); all.Elapsed.TotalSeconds < SecondsOfRepeats; round++)
        {
            var clock = Stopwatch.StartNew();
            foreach (var own in tables)
            {
                var routing = Routing.Of(graph, own);
                WalkExplorer explorer = new(routing, everyone) { Longest = round % 2 == 0 ? null : LongestDelivery.None };
                UpstreamTracer tracer = new(routing.States, explorer.Forest, new(graph, null));
                explorer.Explore(k, Slice.Whole, tracer, Budget.Unlimited());
            }

            best[round % 2] = Math.Min(best[round % 2], clock.Elapsed.TotalMilliseconds / tables.Count);
        }

        Console.WriteLine($"| {network.Name} | {k} | {best[0]:0.00} ms | {best[1]:0.00} ms | {(best[1] / best[0]) - 1:0%} |");
    }

    private static int Floor(Graph graph, int destination)
    {
        var most = 0;
        Scenarios.ForEach(graph.LinkCount, K, Slice.Whole, failed =>
        {
            most = Math.Max(most, HopCounts.To(graph, destination, Flags.Of(graph.LinkCount, failed.ToArray())).Max());
            return true;
        });
        return most;
    }
}
