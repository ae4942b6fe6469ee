using System.Collections.Concurrent;
using FrrGrid.Forwarding;
using FrrGrid.Schemes;
using FrrGrid.Solvers;
using FrrGrid.Synthesis;
using FrrGrid.Testing;
using FrrGrid.Verification;

namespace FrrGrid.Benchmarks.Solving;

/// <summary>
/// The four methods of SyRep's Figure 7, each on the whole network, and then <c>synth --solver bdd</c>, which adds blocks.
/// </summary>
internal sealed class SyRepBenchmark : IBenchmark
{
    // For the baseline. It is checked between operations, and a single one may need far more.
    private const int MostNodes = 1_000_000;

    public string Name => "syrep";

    public string Description =>
        "[SECONDS [METHOD...]]: SyRep's experiment on its 243 networks, for destination 0. The methods are Baseline, " +
        "Reduction, Heuristic, Combined and Synth.";

    public async Task RunAsync(string[] arguments)
    {
        var limit = TimeSpan.FromSeconds(double.Parse(arguments.ElementAtOrDefault(0) ?? "0.4", null));
        var networks = PublicNetworks.WholeZoo(onlyPaperSet: true);
        (string Name, Func<Problem, Budget, Routing?> Solve)[] methods =
        [
            ("Baseline", Baseline),
            ("Reduction", (problem, budget) => Reduced(problem, Baseline, budget)),
            ("Heuristic", Repair),
            ("Combined", (problem, budget) => Reduced(problem, Repair, budget)),
        ];
        Console.WriteLine("| Method | k=2 | k=3 |\n| --- | --- | --- |");
        foreach (var (name, solve) in methods.Where(method => IsChosen(method.Name)))
        {
            // The baseline's formula for three failures holds that for two.
            var forTwo = Solved(networks, 2, solve, limit);
            var forThree = Solved(name is "Baseline" or "Reduction" ? forTwo : networks, 3, solve, limit);
            Console.WriteLine($"| {name} | {forTwo.Length} | {forThree.Length} |");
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

    private static Network[] Solved(Network[] networks, int k, Func<Problem, Budget, Routing?> solve, TimeSpan limit) =>
    [
        .. Partitioner.Create(networks, loadBalance: true).AsParallel().Where(network =>
        {
            var (graph, budget) = (network.Graph, new Budget(limit));
            return solve(Problem.ForAllSources(Heuristic.Route(graph, network.FindNode("0")), k), budget) is { } routing &&
                budget.Elapsed <= limit &&
                Plain.Branch(graph, TableAssembly.Of(routing), k, Slice.Whole, Budget.Unlimited()).Verdict == Verdict.Resilient;
        }),
    ];

    private static Routing? Baseline(Problem problem, Budget budget) =>
        BddBaseline.Solve(problem.Graph, problem.Root, problem.K, budget, MostNodes)?.Solution;

    private static Routing? Repair(Problem problem, Budget budget) => new BddSolver(problem).Solve(budget).Solution;

    private static Routing? Reduced(Problem problem, Func<Problem, Budget, Routing?> solve, Budget budget)
    {
        var reduction = ChainReduction.Aggressive(problem.Graph, problem.Root);
        return solve(Problem.ForAllSources(Heuristic.Route(reduction.Graph, reduction.Root), problem.K), budget) is { } small
            ? Repair(problem with { Start = reduction.Expand(small, problem.Start) }, budget)
            : null;
    }
}
