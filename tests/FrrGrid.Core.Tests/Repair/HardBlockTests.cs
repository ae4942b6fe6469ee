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

    [Theory]
    [InlineData(40, false)]
    [InlineData(400, true)]
    public void A_stuck_search_goes_back_to_its_start_but_on_a_large_block_only_around_the_trouble(int size, bool keepsFarLists)
    {
        var ring = Samples.Network(string.Join(' ', Enumerable.Range(0, size).Select(node => $"n{node}-n{(node + 1) % size}")));
        var (graph, near, far) = (ring.Graph, ring.FindNode("n3"), ring.Graph.Local(ring.FindNode($"n{size / 2}")));
        var start = Heuristic.Route(graph, ring.FindNode("n0"));
        var routing = start.Clone();
        var pool = new DeliveryPool(routing, null, 64, null);
        var restarter = new Restarter(routing, pool);

        // Packets from one node are sent back and forth at once.
        var forth = start.First(graph.Local(near));
        var back = Graph.Reverse(forth);
        Array.ForEach([far, forth, back], state => routing.Promote(state, routing.List(state)[1], 0));
        pool.Refresh();
        pool.Add(new(near, [], 0));
        restarter.RestartIfStuck(1);
        Assert.Single(pool.Failing);

        restarter.RestartIfStuck(1000);

        Assert.Empty(pool.Failing);
        Assert.Equal(start.First(back), routing.First(back));
        Assert.Equal(keepsFarLists, start.First(far) != routing.First(far));
    }

    [Theory]
    [InlineData(FailureKinds.Links)]
    [InlineData(FailureKinds.Links | FailureKinds.Nodes)]
    [InlineData(FailureKinds.Nodes)]
    public void The_scanner_finds_real_loops_exactly_where_the_explorer_finds_any(FailureKinds kinds)
    {
        var verdicts = new HashSet<bool>();
        Seeds.Check(200, random =>
        {
            var network = Samples.RandomNetwork(random, 3 + random.Next(5), 4 + random.Next(8), 1 + random.Next(2));
            var graph = network.Graph;
            var routing = Problem.ForAllSources(Heuristic.Route(graph, 0), 0).CompletedStart();
            var problem = new Problem(routing, 1 + random.Next(3), [.. network.Nodes.Select((_, node) => node != 1)])
            {
                Units = network.FailuresOf(kinds).Units,
            };
            var scanner = new RuleScanner(problem, new(problem, routing, null, new()));

            var found = scanner.Sample(100, 100, Budget.Unlimited())!;

            Assert.Equal(problem.IsSolvedBy(routing, Budget.Unlimited()), found is []);
            Assert.All(found, delivery => Assert.Equal(
                WalkOutcome.Loop, Plain.Walk(graph, TableAssembly.Of(routing), delivery.Source, delivery.Failed).Outcome));
            verdicts.Add(found is []);
        });

        Assert.Equal(2, verdicts.Count);
    }

    private static Graph LargestBlock(SeededRandom random) =>
        Samples.RandomNetwork(random, 8, 13, 4).Graph.Blocks.Blocks.MaxBy(block => block.Links.Length)!.Graph;

    private static Routing? Search(Problem problem) => new LocalSearch(problem).Solve(Budget.Unlimited().Slice(100_000)).Solution;
}
