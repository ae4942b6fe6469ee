using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Schemes;
using FrrGrid.Solvers;
using FrrGrid.Synthesis;

namespace FrrGrid.Core.Tests.Repair;

public class HardBlockTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_piecewise_bdd_solves_most_of_what_local_search_solves_at_once(bool keepsFirstHops)
    {
        var (easy, solved) = (0, 0);
        Seeds.Check(40, random =>
        {
            var graph = LargestBlock(random);
            var problem = Problem.ForAllSources(Heuristic.Route(graph, random.Next(graph.NodeCount)), 2);
            problem = keepsFirstHops ? problem.WithOwnFirstHops() : problem;
            if (problem.IsSolvedBy(problem.Start, Budget.Unlimited()) || Search(problem) is null)
            {
                return;
            }

            easy++;
            if (new PiecewiseBdd(problem).Solve(Budget.Unlimited().Slice(20_000_000)).Solution is { } solution)
            {
                Assert.True(Outcomes.Withstands(graph, TableAssembly.Of(solution), 2) && problem.KeepsFirstHops(solution));
                solved++;
            }
        });

        Assert.InRange(solved, Math.Max(5, 0.7 * easy), easy);
    }

    [Fact]
    public void A_neighbours_table_is_taken_over_except_on_the_way_between_the_roots()
    {
        var ring = Samples.Network(string.Join(' ', Enumerable.Range(0, 20).Select(node => $"n{node}-n{(node + 1) % 20}")));
        var start = Heuristic.Route(ring.Graph, ring.FindNode("n0"));
        var solved = Heuristic.Route(ring.Graph, ring.FindNode("n4"));

        var blend = NeighbourStart.Blend(start, solved);

        Assert.Equal(["n1", "n3", "n10"], [NextHop(blend, "n2"), NextHop(blend, "n4"), NextHop(blend, "n11")]);
        Assert.Equal(["n3", "n12"], [NextHop(solved, "n2"), NextHop(start, "n11")]);

        string NextHop(Routing routing, string node) =>
            ring.Nodes[ring.Graph.Head(routing.First(ring.Graph.Local(ring.FindNode(node))))].Id;
    }

    [Fact]
    public void A_block_that_starts_from_a_neighbours_table_gets_one_for_its_own_root()
    {
        var moved = 0;
        Seeds.Check(60, random =>
        {
            var graph = LargestBlock(random);
            var problem = Problem.ForAllSources(Heuristic.Route(graph, 0), 2).WithOwnFirstHops();
            if (Search(Problem.ForAllSources(Heuristic.Route(graph, graph.Head(graph.Arcs(0)[0])), 2)) is { } solved)
            {
                var helped = problem with { SecondStart = NeighbourStart.Blend(problem.Start, solved) };

                var draft = BlockSolver.Solve(helped, new(SolverChoice.Search, 0) { Rounds = 2 }, [], Budget.Unlimited());

                Assert.Equal(0, draft.Best.Root);
                Assert.True(Outcomes.Withstands(graph, TableAssembly.Of(draft.Best), draft.Withstands));
                moved += draft.Withstands == 2 && !problem.KeepsFirstHops(draft.Best) ? 1 : 0;
            }
        });

        Assert.InRange(moved, 3, 60);
    }

    private static Graph LargestBlock(SeededRandom random) =>
        Samples.RandomNetwork(random, 8, 13, 4).Graph.Blocks.Blocks.MaxBy(block => block.Links.Length)!.Graph;

    private static Routing? Search(Problem problem) => new LocalSearch(problem).Solve(Budget.Unlimited().Slice(100_000)).Solution;
}
