using FrrGrid.Perfect;
using FrrGrid.Verification;

namespace FrrGrid.Jobs;

/// <summary>One slice of the failure scenarios of one destination.</summary>
/// <param name="Tables">The tables to check.</param>
/// <param name="K">How many links may fail.</param>
/// <param name="Index">Which slice.</param>
/// <param name="Count">How many slices there are.</param>
/// <param name="Time">When to give up.</param>
internal sealed record ShardTask(DestinationTables Tables, int K, int Index, int Count, TimeSpan Time)
{
    public ShardResult Run(JobPlan plan, CancellationToken cancellation)
    {
        var (graph, slice, budget) = (plan.Graph, new Slice(Index, Count), new Budget(Time, cancellation));
        var findings = plan.IsExhaustive ? BatchEnumerator.Verify(graph, Tables, K, slice, budget, plan.Sources)
            : K == JobOptions.AllFailures ? PerfectVerifier.Verify(graph, Tables, budget, plan.Sources)
            : Verifier.Verify(graph, Tables, K, slice, budget, plan.Sources);
        return new(findings, findings.Complete && K != JobOptions.AllFailures
            ? Scenarios.Count(graph.LinkCount, K) / Count
            : 0, budget.Elapsed);
    }
}

/// <param name="Findings">What the slice holds.</param>
/// <param name="Scenarios">Its share of all failure scenarios, if it was finished and k is a number.</param>
/// <param name="Elapsed">The time on its worker.</param>
internal sealed record ShardResult(Findings Findings, double Scenarios, TimeSpan Elapsed);
