using System.Diagnostics;
using FrrGrid.Synthesis;
using FrrGrid.Testing;
using FrrGrid.Verification;

namespace FrrGrid.Benchmarks.Solving;

/// <summary>
/// Both verifiers on one thread, on the heuristic's tables. Those fail, so the branching verifier also does all the work of
/// finding witnesses and the suspicious set. The enumeration is timed on an evenly spread sample of its scenarios.
/// </summary>
internal sealed class VerifierBenchmark : IBenchmark
{
    private const int K = 3;
    private const int Destinations = 8;
    private const double ScenariosInSample = 40_000;

    public string Name => "verifier";

    public string Description => "The branching verifier against the enumeration, at k=3.";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine(
            "| Network | Scenarios | Enumeration | Branching | Ratio | Worst ratio | Steps a second | Two threads | Peak memory |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- | --- | --- |");
        foreach (var network in (Network[])[PublicNetworks.Zoo("Cogentco"), PublicNetworks.Zoo("Kdl")])
        {
            var graph = network.Graph;
            var scenarios = Scenarios.Count(graph.LinkCount, K);
            var runs = Enumerable.Range(0, Destinations)
                .Select(index => Heuristic.Tables(graph, index * graph.NodeCount / Destinations)).Select(tables =>
            {
                var (enumerator, steps) = (new ScenarioEnumerator(graph, tables), Budget.Unlimited());
                var slices = (int)(scenarios / ScenariosInSample) | 1;

                // In a whole run, small failure sets fill the list of witnesses early, and later ones cost nothing to turn away.
                enumerator.Run(K - 1, new(0, 1 + (graph.LinkCount / 50)), Budget.Unlimited());
                var before = enumerator.ScenariosDone;
                var sample = Seconds(1, () => enumerator.Run(K, new(slices / 2, slices), Budget.Unlimited()));
                Verifier.Verify(graph, tables, K, Slice.Whole, steps);
                return (
                    Plain: sample * scenarios / (enumerator.ScenariosDone - before),
                    Branching: Seconds(5, () => Verifier.Verify(graph, tables, K, Slice.Whole, Budget.Unlimited())),
                    Both: Seconds(5, () =>
                        Parallel.For(0, 2, index => Verifier.Verify(graph, tables, K, new(index, 2), Budget.Unlimited()))),
                    steps.Steps);
            }).ToArray();
            var (plain, branching) = (runs.Average(run => run.Plain), runs.Average(run => run.Branching));
            Console.WriteLine(
                $"| {network.Name} | {scenarios:N0} | {plain:N1} s | {1000 * branching:N1} ms | {plain / branching:N0}× | " +
                $"{runs.Min(run => run.Plain / run.Branching):N0}× | {runs.Average(run => run.Steps) / branching / 1e6:N0} million | " +
                $"{branching / runs.Average(run => run.Both):F2}× | {Sweep.PeakMemory} |");
        }

        return Task.CompletedTask;
    }

    /// <summary>The median of several runs.</summary>
    private static double Seconds(int runs, Action work) => Enumerable.Range(0, runs).Select(_ =>
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }).ToArray().Order().ElementAt(runs / 2);
}
