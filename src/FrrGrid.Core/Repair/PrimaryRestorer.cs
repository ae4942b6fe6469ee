using FrrGrid.Verification;

namespace FrrGrid.Repair;

/// <summary>
/// Wins back first hops after a solution that ignored them: pins one node's again, lets local search make up for it
/// without touching the ones already in place, and keeps the result if it is resilient.
/// </summary>
internal static class PrimaryRestorer
{
    private const int UnitsInAll = 12;

    public static Routing Restore(RepairProblem problem, Routing solution, Budget budget)
    {
        var (graph, pins, unit) = (problem.Graph, problem.Pins!, problem.StepUnit());
        budget = budget.Slice(UnitsInAll * unit);
        var free = problem with { Start = solution, Pins = null };
        var (search, best) = (new LocalSearch(free), free.CompletedStart());
        var depth = new FailureFreeForest(problem.Start, problem.IsSource).Build().Depth;
        var pinned = best.Entries().Where(entry => pins[entry] != Routing.End).ToArray();
        var nodes = pinned.OrderBy(entry => depth[entry]).Select(graph.NodeOf).Distinct().ToArray();
        for (var (effort, improved) = (unit / 3, true); improved; effort *= 2)
        {
            improved = false;
            foreach (var node in nodes.TakeWhile(_ => !budget.IsSpent))
            {
                if (pinned.Any(entry => graph.NodeOf(entry) == node && best.First(entry) != pins[entry]))
                {
                    var wanted = pinned.Where(entry => graph.NodeOf(entry) == node || best.First(entry) == pins[entry]);
                    search.Restart(best, wanted.Select(entry => (entry, pins[entry])));
                    if (search.Solve(budget.Slice(effort)).Solution is { } better)
                    {
                        (best, improved) = (better, true);
                    }
                }
            }
        }

        return best;
    }
}
