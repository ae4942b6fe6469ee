using FrrGrid.Forwarding;
using FrrGrid.Schemes;
using FrrGrid.Solvers;
using FrrGrid.Synthesis;
using FrrGrid.Testing;
using FrrGrid.Verification;

namespace FrrGrid.Benchmarks.Solving;

/// <summary>One of the four methods of SyRep's Figure 7, on the whole network.</summary>
/// <param name="Name">As on the command line.</param>
/// <param name="Solve">Null for no table.</param>
/// <param name="HoldsAllSolutions">Then one BDD operation, which cannot be interrupted, may outlast any limit.</param>
internal sealed record SyRepMethod(string Name, Func<Problem, Budget, Routing?> Solve, bool HoldsAllSolutions)
{
    public static SyRepMethod[] All { get; } =
    [
        new("Baseline", Baseline, true),
        new("Reduction", (problem, budget) => Reduced(problem, Baseline, budget), true),
        new("Heuristic", Repair, false),
        new("Combined", (problem, budget) => Reduced(problem, Repair, budget), false),
    ];

    /// <summary>Whether it finds a table for destination 0 in time, and the verifier accepts that.</summary>
    public bool Solves(Network network, int k, TimeSpan limit)
    {
        var (graph, budget) = (network.Graph, new Budget(limit));
        return Solve(Problem.ForAllSources(Heuristic.Route(graph, network.FindNode("0")), k), budget) is { } routing &&
            budget.Elapsed <= limit &&
            Plain.Branch(graph, TableAssembly.Of(routing), k, Slice.Whole, Budget.Unlimited()).Verdict == Verdict.Resilient;
    }

    private static Routing? Baseline(Problem problem, Budget budget) =>
        BddBaseline.Solve(problem.Graph, problem.Root, problem.K, budget, mostNodes: int.MaxValue)?.Solution;

    private static Routing? Repair(Problem problem, Budget budget) => new BddSolver(problem).Solve(budget).Solution;

    private static Routing? Reduced(Problem problem, Func<Problem, Budget, Routing?> solve, Budget budget)
    {
        var reduction = ChainReduction.Aggressive(problem.Graph, problem.Root);
        return solve(Problem.ForAllSources(Heuristic.Route(reduction.Graph, reduction.Root), problem.K), budget) is { } small
            ? Repair(problem with { Start = reduction.Expand(small, problem.Start) }, budget)
            : null;
    }
}
