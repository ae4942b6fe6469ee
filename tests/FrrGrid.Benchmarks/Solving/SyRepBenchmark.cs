using System.Collections.Concurrent;
using FrrGrid.Testing;

namespace FrrGrid.Benchmarks.Solving;

/// <summary>Each <see cref="SyRepMethod"/>, and then <c>synth --solver bdd</c>, which adds blocks.</summary>
internal sealed class SyRepBenchmark : IBenchmark
{
    public string Name => "syrep";

    public string Description =>
        "[SECONDS [METHOD...]]: SyRep's experiment on its 243 networks, for destination 0. The methods are Baseline, " +
        "Reduction, Heuristic, Combined and Synth.";

    public async Task RunAsync(string[] arguments)
    {
        var limit = TimeSpan.FromSeconds(double.Parse(arguments.ElementAtOrDefault(0) ?? "0.4", null));
        var networks = PublicNetworks.WholeZoo(onlyPaperSet: true);
        Console.WriteLine("| Method | k=2 | k=3 |\n| --- | --- | --- |");
        foreach (var method in SyRepMethod.All.Where(method => IsChosen(method.Name)))
        {
            // The formula of all solutions for three failures holds that for two.
            var forTwo = await SolvedAsync(networks, 2, method, limit);
            var forThree = await SolvedAsync(method.HoldsAllSolutions ? forTwo : networks, 3, method, limit);
            Console.WriteLine($"| {method.Name} | {forTwo.Length} | {forThree.Length} |");
        }

        if (IsChosen("Synth"))
        {
            Console.WriteLine($"| `synth --solver bdd` | {await SynthesiseAsync(2)} | {await SynthesiseAsync(3)} |");
        }

        bool IsChosen(string method) => arguments.Length < 2 || arguments.Contains(method);

        async Task<int> SynthesiseAsync(int k) => (await Sweep.RunAsync(
            networks, _ => new() { K = k, Destinations = ["0"], Solver = SolverChoice.Bdd, Timeout = limit }))
            .Count(Verdict.Resilient);
    }

    private static async Task<Network[]> SolvedAsync(Network[] networks, int k, SyRepMethod method, TimeSpan limit)
    {
        ConcurrentQueue<Network> solved = [];
        await Parallel.ForEachAsync(networks, async (network, _) =>
        {
            if (method.HoldsAllSolutions
                ? await new SyRepOneBenchmark().SolvesApartAsync(method, network, k, limit)
                : method.Solves(network, k, limit))
            {
                solved.Enqueue(network);
            }
        });
        return [.. solved];
    }
}
