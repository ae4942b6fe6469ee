using FrrGrid.Synthesis;

namespace FrrGrid.Jobs;

/// <summary>Solver work for one destination.</summary>
internal sealed record RepairTask(string Key, bool IsShared, int Destination)
{
    public RepairResult Run(JobPlan plan, CancellationToken cancellation)
    {
        var budget = new Budget(plan.Options.Timeout, cancellation);
        return new(Heuristic.Tables(plan.Graph, Destination), 0, budget.Elapsed);
    }
}

internal sealed record RepairResult(DestinationTables Tables, long BddNodes, TimeSpan Elapsed);
