using FrrGrid.Graphs;
using FrrGrid.Repair;
using FrrGrid.Synthesis;
using FrrGrid.Verification;

namespace FrrGrid.Perfect;

/// <summary>
/// With any number of failures, links may be deleted as well as contracted. So a block is shrunk for as long as no
/// construction fits, which leaves a handful of nodes, and SAT decides those. If they have a table, it tries another order.
/// </summary>
internal static class MinorSearch
{
    private const int Tries = 12;
    private const int MostLinks = 13;
    private const long SatSteps = 5_000_000;

    public static Refutation? Refute(Graph block, int root, Budget budget)
    {
        var random = new SeededRandom(0);
        for (var attempt = 0; attempt < Tries && !budget.IsSpent; attempt++)
        {
            var order = Enumerable.Range(0, block.LinkCount).ToArray();
            random.Shuffle<int>(order);
            var (contracted, deleted) = (new bool[block.LinkCount], new bool[block.LinkCount]);
            bool[][] passes = attempt % 2 == 0 ? [deleted, contracted, deleted] : [contracted, deleted, contracted];
            foreach (var marks in passes)
            {
                MarkByHalves(marks, Array.FindAll(order, link => !contracted[link] && !deleted[link]), () =>
                {
                    var (minor, rest, _) = Shrink(block, contracted, deleted);
                    return budget.Spend(100 * block.LinkCount) && !IsConstructible(rest, minor.GroupOf[root]);
                });
            }

            if (RefuteRemainder(block, root, contracted, deleted, budget.Slice(SatSteps)) is { } refutation)
            {
                return refutation;
            }
        }

        return null;
    }

    private static void MarkByHalves(bool[] marks, int[] links, Func<bool> isStillHard)
    {
        marks.Set(links, true);
        if (links.Length > 0 && !isStillHard())
        {
            marks.Set(links, false);
            if (links.Length > 1)
            {
                MarkByHalves(marks, links[..(links.Length / 2)], isStillHard);
                MarkByHalves(marks, links[(links.Length / 2)..], isStillHard);
            }
        }
    }

    private static bool IsConstructible(Graph graph, int root) => graph.Blocks.RootedAt(root).All(part =>
        graph.Blocks.Blocks[part.Block].Graph is var block &&
            (block.LinkCount <= block.NodeCount || Outerplanar.Fits(block, part.Root)));

    /// <returns>The minor, the same without the deleted links, and the block's number for each link that is left.</returns>
    private static (Minor Minor, Graph Remainder, int[] Links) Shrink(Graph block, bool[] contracted, bool[] deleted)
    {
        var minor = new Minor(block, contracted);
        var links = Array.FindAll(minor.Links, link => !deleted[link]);
        var ends = links.Select(block.Ends).Select(pair => (minor.GroupOf[pair.A], minor.GroupOf[pair.B]));
        return (minor, new Graph(minor.Graph.NodeCount, [.. ends]), links);
    }

    private static Refutation? RefuteRemainder(Graph block, int root, bool[] contracted, bool[] deleted, Budget budget)
    {
        var (minor, rest, links) = Shrink(block, contracted, deleted);
        if (links.Length > MostLinks)
        {
            return null;
        }

        var start = Heuristic.Route(rest, minor.GroupOf[root]);
        var problem = new RepairProblem(start, JobOptions.AllFailures, Connectivity.Reach(rest, start.Root));
        var found = new SatSolver(problem, minor.IsMerged).Solve(budget).Refutation?.Lift(
            group => Array.IndexOf(minor.GroupOf, group),
            arc => (2 * links[Graph.LinkOf(arc)]) | (arc & 1),
            Enumerable.Range(0, block.LinkCount).Where(link => contracted[link]));
        return found is null ? null : found with { Loops = Array.ConvertAll(found.Loops, WithDeletedLinksDown) };

        // Only those that the packet's nodes can see need fail.
        Loop WithDeletedLinksDown(Loop loop)
        {
            var passed = loop.Arcs.Select(arc => minor.GroupOf[block.Tail(arc)]).ToHashSet();
            var seen = minor.Links.Where(link =>
                deleted[link] && passed.Overlaps([minor.GroupOf[block.Ends(link).A], minor.GroupOf[block.Ends(link).B]]));
            return loop with { Failed = [.. loop.Failed.Concat(seen).Order()] };
        }
    }
}
