using FrrGrid.Graphs;
using FrrGrid.Verification;

namespace FrrGrid.Perfect;

/// <summary>
/// What constructions, certificates and small minors say about one block and any number of failures.
/// The caller checks either answer.
/// </summary>
internal static class PerfectSynthesis
{
    private const long StepsToFindAClaw = 30_000_000;

    /// <returns>A routing, loops that no routing avoids, or neither.</returns>
    public static (Routing? Routing, Refutation? Refutation) Decide(Graph block, int root, bool oblivious, Budget budget)
    {
        if (oblivious)
        {
            var forest = new TriangleForest(block, root);
            return forest.LongCycle is null ? (forest.Route(), null) : (null, forest.ToRefutation(budget));
        }

        return Outerplanar.Route(block, root) is { } routing
            ? (routing, null)
            : (null, FindClaw(block, root, budget)?.ToRefutation(block) ?? MinorSearch.Refute(block, root, budget));
    }

    /// <summary>Hubs with few links first, since their proofs fail fewer.</summary>
    public static Claw? FindClaw(Graph block, int root, Budget budget)
    {
        var hubs = Enumerable.Range(0, block.NodeCount).Where(node => block.Degree(node) > 2).OrderBy(block.Degree);
        return Claw.Find(block, root, hubs, budget.Slice(StepsToFindAClaw));
    }
}
