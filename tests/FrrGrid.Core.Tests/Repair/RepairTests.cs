using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Solvers;
using FrrGrid.Verification;

namespace FrrGrid.Core.Tests.Repair;

public class RepairTests
{
    public static TheoryData<SolverChoice> Solvers { get; } = [.. Enum.GetValues<SolverChoice>()];

    [Theory]
    [InlineData(SolverChoice.Auto)]
    [InlineData(SolverChoice.Bdd)]
    public async Task Repairing_figure_1_changes_exactly_one_entry(SolverChoice solver)
    {
        var result = (await Outcomes.RunAsync(JobRequest.Repair(Samples.Figure1, new() { K = 2, Solver = solver }))).Result;

        Assert.Equal((Verdict.Resilient, SolverStage.Bdd, 0), (result.Verdict, result.Solver, result.ChangedFirstHops));
        Assert.Single(result.Changes!);
        Assert.Equal(3, result.WitnessesBefore!.Count);
    }

    [Fact]
    public void Figure_2_has_6_solutions() =>
        Assert.Equal(6, BddBaseline.Solve(Samples.Network("d-v d-v d-v").Graph, 0, 2, Budget.Unlimited())!.Value.Count);

    [Fact]
    public void The_baseline_counts_the_tables_that_trying_each_one_passes()
    {
        var graph = Samples.Network("d-a d-b a-b a-b").Graph;
        var routing = Routing.Blank(graph, 2);
        var entries = routing.Entries().Where(entry => graph.IsLocal(entry) || graph.Tail(entry) != 2).ToArray();
        var problem = Problem.ForAllSources(routing, 2);

        Assert.Equal(Count(0), BddBaseline.Solve(graph, 2, 2, Budget.Unlimited())!.Value.Count);

        int Count(int index)
        {
            if (index == entries.Length)
            {
                return problem.IsSolvedBy(routing, Budget.Unlimited()) ? 1 : 0;
            }

            var arcs = graph.Arcs(graph.NodeOf(entries[index])).ToArray();
            var firsts = arcs.Where(arc => graph.IsLocal(entries[index]) || arc != Graph.Reverse(entries[index]));
            return firsts.Sum(first => arcs.Where(second => second != first).Sum(second =>
            {
                routing.Set(entries[index], [first, second, .. arcs]);
                return Count(index + 1);
            }));
        }
    }

    [Fact]
    public void Formulas_stay_small_at_a_node_with_many_links()
    {
        var graph = Samples.Network(string.Join(' ', Enumerable.Range(0, 40).Select(leaf => $"a-x{leaf} b-x{leaf}"))).Graph;
        var problem = Problem.ForAllSources(Routing.Blank(graph, 0), JobOptions.AllFailures);

        var valid = new SymbolicRouting(problem, problem.Start, [graph.Local(1)], Budget.Unlimited()).Valid();

        Assert.InRange(BddStore.OfThread().Size(valid), 1, 1000);
        Assert.Null(BddBaseline.Solve(graph, 0, 3, Budget.Unlimited()));
    }

    [Fact]
    public async Task Resilient_tables_come_back_untouched()
    {
        var outcome = await Outcomes.RunAsync(JobRequest.Repair(Samples.Figure1, new() { K = 1 }));

        Assert.Empty(outcome.Result.Changes!);
        Assert.Equal(Samples.Figure1.Tables[0].Shared, outcome.Tables!.Shared);
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public async Task A_repair_passes_the_enumeration_and_no_change_can_be_put_back(SolverChoice solver)
    {
        var repaired = 0;
        await Seeds.CheckAsync(150, async random =>
        {
            var network = Samples.RandomNetwork(random, 2 + random.Next(5), 2 + random.Next(7), 1 + random.Next(2));
            var (graph, k) = (network.Graph, 1 + random.Next(3));
            var given = Samples.RandomTables(random, graph, random.Next(graph.NodeCount));
            var options =
                new JobOptions { K = k, Solver = solver, KeepPrimary = random.Next(4) == 0, Timeout = TimeSpan.FromSeconds(0.3) };

            if (Plain.Groups(graph, given) is [])
            {
                return;
            }

            var (result, tables) = await Outcomes.RunAsync(JobRequest.Repair(new(network, [given]), options));

            foreach (var change in result.Verdict == Verdict.Resilient ? result.Changes! : [])
            {
                var node = network.FindNode(change.Node);
                var state = graph.InPorts(node).Single(state => network.PortName(state) == change.In);
                var source = change.Source is null ? -1 : network.FindNode(change.Source);
                var table = new TableBuilder(tables!.TableOf(source) ?? tables.Shared);
                table.Set(state, (given with { Shared = source < 0 ? given.Shared : tables.Shared })
                    .PriorityList(graph, given.TableOf(source), state));
                SourceTable mine = new(source, table.Build());
                var undone = source < 0
                    ? tables with { Shared = table.Build() }
                    : tables with { Sources = Array.ConvertAll(tables.Sources, own => own.Source == source ? mine : own) };
                Assert.False(Outcomes.Withstands(graph, undone, k) &&
                    TableRules.Breach(graph, undone,
                        Requirement.For(graph, given, k) with { KeptPaths = options.KeepPrimary ? given : null }) is null);
                repaired++;
            }
        });

        Assert.True(repaired > 100);
    }

    [Fact]
    public async Task Links_are_matched_by_their_ends_when_ids_shift()
    {
        var old = Samples.Network("d-a a-b b-c c-d a-c b-d");
        var tables = new TableSet(old, (await LocalJobs.RunAsync(JobRequest.Synth(old, new() { K = 2 })))
            .Select(outcome => outcome.Tables!));
        var reordered = Samples.Network("b-d c-a d-c c-b b-a a-d");

        var outcomes = await LocalJobs.RunAsync(JobRequest.Repair(tables, new() { K = 2 }, reordered));

        Assert.All(outcomes, outcome =>
            Assert.Equal((Verdict.Resilient, 0), (outcome.Result.Verdict, outcome.Result.Changes!.Count)));
    }

    [Fact]
    public async Task Tables_carried_to_a_changed_network_are_resilient_there() => await Seeds.CheckAsync(60, async random =>
    {
        var old = Samples.RandomNetwork(random, 4 + random.Next(4), 6 + random.Next(6));
        var tables = new TableSet(old, (await LocalJobs.RunAsync(JobRequest.Synth(old, new() { K = 2 })))
            .Select(outcome => outcome.Tables!));
        var gone = old.Nodes[random.Next(2 * old.Nodes.Count) % old.Nodes.Count].Id;
        var nodes = old.Nodes.Where(node => node.Id != gone).Prepend(new("new")).ToArray();
        var links = old.Links.Where(link => link.A != gone && link.B != gone && random.Next(6) > 0)
            .Concat(Enumerable.Range(0, 3).Select(_ => new Link("", "new", nodes[1 + random.Next(nodes.Length - 1)].Id)));
        var request = JobRequest.Repair(
            tables, new() { K = 2 }, new("changed", nodes, links.Select((link, index) => link with { Id = $"e{index}" })));

        var outcomes = await LocalJobs.RunAsync(request);

        Assert.Equal(nodes.Select(node => node.Id).Order(), outcomes.Select(outcome => outcome.Result.Destination).Order());
        Assert.All(outcomes, outcome => Outcomes.AssertHonest(request, outcome));
        Assert.All(outcomes, outcome => Assert.Equal(Verdict.Resilient, outcome.Result.Verdict));
    });

    [Fact]
    public async Task A_repair_that_is_impossible_still_reaches_one_failure()
    {
        var network = Outcomes.Tangle;
        var empty = new TableSet(network, [new(network.FindNode("d"), Table.Empty, [])]);

        var result = (await Outcomes.RunAsync(JobRequest.Repair(empty, new() { K = 2 }))).Result;

        Assert.Equal((Verdict.Impossible, 1), (result.Verdict, result.ResilientUpTo));
    }
}
