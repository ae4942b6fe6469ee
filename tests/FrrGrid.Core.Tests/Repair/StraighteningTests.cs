using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Schemes;
using FrrGrid.Solvers;
using FrrGrid.Verification;

namespace FrrGrid.Core.Tests.Repair;

public class StraighteningTests
{
    [Theory]
    [InlineData(1, 5)]
    [InlineData(2, 1)]
    [InlineData(2, 4)]
    [InlineData(3, 3)]
    public void A_straightened_table_stays_resilient_and_paths_get_shorter(int k, int longestChain)
    {
        var (before, after) = (0, 0);
        Seeds.Check(60, random =>
        {
            foreach (var (problem, solution) in WanderingSolutions(random, k, longestChain))
            {
                var straightened = Straightener.Straighten(problem, solution, Budget.Unlimited());

                Assert.True(Outcomes.Withstands(problem.Graph, TableAssembly.Of(straightened), k));
                (before, after) = (before + HopsWithAllLinksUp(solution), after + HopsWithAllLinksUp(straightened));
            }
        });

        Assert.InRange(after, 1, 0.9 * before);
    }

    [Fact]
    public void Straightening_that_runs_out_of_budget_still_gives_a_resilient_table() => Seeds.Check(100, random =>
    {
        foreach (var (problem, solution) in WanderingSolutions(random, 2, 4))
        {
            var straightened = Straightener.Straighten(problem, solution, Budget.Unlimited().Slice(random.Next(3000)));
            Assert.True(Outcomes.Withstands(problem.Graph, TableAssembly.Of(straightened), 2));
        }
    });

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_loss_finder_judges_a_new_own_first_hop_as_enumeration_does(int k)
    {
        HashSet<bool> seen = [];
        Seeds.Check(60, random =>
        {
            foreach (var (problem, solution) in WanderingSolutions(random, k, 1))
            {
                var (graph, junctions) = (problem.Graph, new Junctions(solution));
                var (inner, routing) = (junctions.Graph, junctions.Routing);
                var forest = new FailureFreeForest(routing, new bool[inner.NodeCount]).Build();
                LossFinder finder = new(junctions, forest, new(inner, routing.Root, inner.CycleSpace), k);
                var arcs = Enumerable.Range(0, inner.ArcCount).Where(arc => inner.Tail(arc) != routing.Root);
                foreach (var arc in arcs.Where(_ => !junctions.IsBlind.Contains(true)))
                {
                    var loses = finder.Loses(inner.Local(inner.Tail(arc)), arc);
                    Assert.Equal(IsLostSomehow(solution, junctions.Minor.OuterExit(arc), k), loses);
                    seen.Add(loses);
                }
            }
        });

        Assert.Equal(2, seen.Count);
    }

    [Fact]
    public void Restarts_follow_the_Luby_sequence()
    {
        Luby luby = new();
        long[] terms = [luby.Term, .. Enumerable.Range(0, 14).Select(_ => luby.Advance())];
        Assert.Equal([1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8], terms);
    }

    /// <summary>For each block of a random network: the wish for shortest paths, and a solution from a shuffled start.</summary>
    private static IEnumerable<(Problem Problem, Routing Solution)> WanderingSolutions(
        SeededRandom random, int k, int longestChain)
    {
        var network = Samples.RandomNetwork(random, 4 + random.Next(4), 7 + random.Next(5), longestChain);
        foreach (var graph in network.Graph.Blocks.Blocks.Select(block => block.Graph).Where(block => block.LinkCount > 3))
        {
            var problem = Problem.ForAllSources(Heuristic.Route(graph, random.Next(graph.NodeCount)), k);
            var start = problem.CompletedStart();
            foreach (var entry in start.Entries())
            {
                int[] list = [.. start.List(entry)];
                random.Shuffle<int>(list);
                start.Set(entry, list);
            }

            var search = new LocalSearch(problem with { Start = start }, restarts: true);
            if (search.Solve(Budget.Unlimited().Slice(200_000)).Solution is { } solution)
            {
                yield return (problem.WithOwnFirstHops(), solution);
            }
        }
    }

    private static int HopsWithAllLinksUp(Routing routing) => Enumerable.Range(0, routing.Graph.NodeCount)
        .Sum(source => Plain.Walk(routing.Graph, TableAssembly.Of(routing), source, []).Links.Count());

    private static bool IsLostSomehow(Routing routing, int firstArc, int k)
    {
        var (graph, isLost) = (routing.Graph, false);
        Scenarios.ForEach(graph.LinkCount, k, Slice.Whole, failed =>
        {
            var (down, state) = (Flags.Of(graph.LinkCount, failed.ToArray()), firstArc);
            for (var hops = 0; hops <= graph.ArcCount && !routing.HasArrived(state) && !down[Graph.LinkOf(firstArc)]; hops++)
            {
                state = routing.Step(state, down);
            }

            isLost = !down[Graph.LinkOf(firstArc)] && !routing.HasArrived(state) &&
                Connectivity.Reach(graph, routing.Root, failed)[graph.Tail(firstArc)];
            return !isLost;
        });
        return isLost;
    }
}
