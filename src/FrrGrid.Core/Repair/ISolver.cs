using FrrGrid.Verification;

namespace FrrGrid.Repair;

/// <summary>One way to solve a <see cref="RepairProblem"/>.</summary>
internal interface ISolver
{
    SolverStage Stage { get; }

    /// <summary>Works until it has an answer or the budget is spent. Called again, it goes on where it stopped.</summary>
    Attempt Solve(Budget budget);
}

/// <summary>A routing that has passed the explorer, loops that no routing avoids, or neither.</summary>
internal sealed record Attempt(Routing? Solution = null, Refutation? Refutation = null)
{
    public static readonly Attempt GaveOut = new();

    public bool IsDecided => Solution is not null || Refutation is not null;
}
