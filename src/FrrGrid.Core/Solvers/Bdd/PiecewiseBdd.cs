using static FrrGrid.Tuning.Bdd;

namespace FrrGrid.Solvers;

/// <summary>
/// SyRep's repair, a few holes at a time, for where one formula for all of them grows too large. The holes lie along one failing
/// walk. That delivery is required first, and then the known ones that pass a hole, heaviest first. One that no filling can
/// serve as well is left to fail, and weighs more next time.
/// </summary>
internal sealed class PiecewiseBdd(Problem problem) : PoolSearch(problem, restarts: true)
{
    private readonly Problem _problem = problem.PassingOn();

    public override SolverStage Stage => SolverStage.Bdd;

    public int LargestFormula { get; private set; }

    protected override bool TryMend(Budget budget)
    {
        var (failing, clock) = (Pool.Failing[Random.Next(Pool.Failing.Count)], budget.Unsliced());
        var walk = Pool.WalkOf(failing).ToArray();
        Random.Shuffle<int>(walk);
        var open = walk.Select(Routing.EntryOf).Distinct().Where(_problem.LeavesChoiceAt);
        int[] holes = [.. open.Take(1 + Random.Next(MostHolesInPiece))];
        SymbolicRouting symbolic = new(_problem, Routing, holes, clock);
        var (formula, fits, hasLost) = (symbolic.Valid(), symbolic.Within(NodesInPiece), false);
        var members = Pool.Passing(holes).OrderBy(member => (member != failing, -Pool[member].Weight, Random.NextBits()));
        foreach (var member in members.TakeWhile(_ => !clock.IsSpent))
        {
            if (symbolic.Require(formula, Pool[member].Delivery, null, fits) is { } narrowed && !narrowed.IsFalse())
            {
                formula = narrowed;
            }
            else if (member == failing || !Pool[member].IsFailing)
            {
                Pool.RaiseWeight(member);
                hasLost = true;
            }
        }

        LargestFormula = Math.Max(LargestFormula, symbolic.LargestFormula);
        symbolic.Fill(formula, Routing);
        Pool.Refresh();
        return !hasLost;
    }
}
