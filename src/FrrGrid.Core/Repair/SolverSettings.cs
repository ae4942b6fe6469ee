using FrrGrid.Verification;

namespace FrrGrid.Repair;

/// <summary>How to go about a problem.</summary>
/// <param name="Choice">Which solvers may run.</param>
/// <param name="KeepPrimary">Whether the problem's pins are a must, and not just a wish.</param>
/// <param name="WantsFewestChanges">Whether the start is somebody's table, and not just a first guess.</param>
internal sealed record SolverSettings(SolverChoice Choice, bool KeepPrimary, bool WantsFewestChanges)
{
    /// <summary>The most rounds for the main attempt; by default it runs until time is up.</summary>
    public int Rounds { get; init; } = int.MaxValue;

    /// <summary>Whether source tables will mend what is left, so that it pays to leave little.</summary>
    public bool WantsNearMiss { get; init; }

    public SolverLadder LadderFor(RepairProblem problem) => new(problem, this);
}

/// <summary>The best routing found for a problem.</summary>
/// <param name="Routing">The routing.</param>
/// <param name="Withstands">The number of failures that the explorer has passed it for; -1 for none.</param>
/// <param name="Stage">The last solver needed.</param>
/// <param name="Refutation">Where it falls short of the problem's k: the checked proof that every routing does.</param>
internal sealed record Solved(Routing Routing, int Withstands, SolverStage Stage, Refutation? Refutation = null);
