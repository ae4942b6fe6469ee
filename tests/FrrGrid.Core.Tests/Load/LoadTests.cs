using FrrGrid.Graphs;
using FrrGrid.Load;
using FrrGrid.Schemes;
using FrrGrid.Verification;

namespace FrrGrid.Core.Tests.Load;

public class LoadTests
{
    [Fact]
    public void Rerouting_gives_the_loads_that_routing_afresh_does() => Seeds.Check(600, random =>
    {
        var (tables, options) = random.Next(3) == 0 ? DrawLarger(random) : Draw(random);
        var (graph, spec) = (tables.Network.Graph, JobRequest.Verify(tables, options).Spec);
        LoadSurvey survey = new(graph, spec.Failures.Units, options.K, spec.Traffic());
        var (meter, seen) = (survey.Meter, new HashSet<int[]>(SequenceComparer.Instance) { Array.Empty<int>() });
        var flows = tables.Tables.SelectMany(meter.FlowsOf).ToArray();

        survey.ForEachBatch(Slice.Whole, batch =>
        {
            foreach (var (row, loads) in meter.Measure(meter.Prepare(batch), flows, Budget.Unlimited()).Index())
            {
                var afresh = meter.Measure(meter.Prepare(new(batch.ScenarioOf(row), [])), flows, Budget.Unlimited())[0];
                Assert.Equal(afresh, loads, (one, other) => Math.Abs(one - other) < 1e-9);
                seen.Add(batch.ScenarioOf(row));
            }

            return true;
        });

        Assert.Equal(Scenarios.Count(spec.Failures.Units.CountIn(graph), options.K), seen.Count);
        var count = 2 + random.Next(4);
        var whole = survey.Run(tables.Tables, Slice.Whole, Budget.Unlimited());
        var merged =
            Enumerable.Range(0, count).Reverse().Select(index => survey.Run(tables.Tables, new(index, count), Budget.Unlimited()))
            .Aggregate((all, one) => all.Merge(one));
        Assert.Equal(whole.Worst, merged.Worst);
        Assert.Equal(whole.Scenarios, merged.Scenarios);
    });

    [SkippableFact]
    public async Task Worst_loads_are_those_of_the_independent_checker() => await Seeds.CheckAsync(25, async random =>
    {
        var (tables, options) = Draw(random);

        var (_, load) = await LocalJobs.MeasureAsync(JobRequest.Verify(tables, options));

        var expected = await Checkers.LoadAsync(tables, options);
        Assert.All(load.Links, link => Assert.Equal(expected.GetValueOrDefault((link.Link, link.From)), link.Load.Worst, 1e-6));
    });

    [Fact]
    public async Task Traffic_that_is_cut_off_is_listed_apart_from_traffic_that_is_lost()
    {
        var tables = Samples.Tables(Samples.Network("a-b b-d b-c c-d"), "d", "a * e0; b * e1; c * e3 e2");
        JobOptions options = new() { K = 1, Demands = [new("a", "d", 5), new("c", "d", 2), new("c", "a", 9)] };

        var (_, load) = await LocalJobs.MeasureAsync(JobRequest.Verify(tables, options));

        Assert.Equal((0, 5, "e0"), (load.CutOff.Usual, load.CutOff.Worst, load.CutOff.Causes.Single().Id));
        Assert.Equal((0, 5, "e1"), (load.Lost.Usual, load.Lost.Worst, load.Lost.Causes.Single().Id));
        var hottest = load.Links.MaxBy(link => link.Load.Worst)!;
        Assert.Equal(("e1", "b", 5, 7, "e3"),
            (hottest.Link, hottest.From, hottest.Load.Usual, hottest.Load.Worst, hottest.Load.Failed.Single()));
        Assert.Equal(9, load.LeftOut);
    }

    [Fact]
    public async Task Balancing_keeps_resilience_and_first_hops_and_never_raises_the_worst_load()
    {
        var lowered = 0;
        await Seeds.CheckAsync(60, async random =>
        {
            var network = RouterLike.Network(random, 7, 16);
            var oblivious = random.Next(6) == 0;
            var (equalCost, matchSource) = (!oblivious && random.Next(3) == 0, !oblivious && random.Next(5) == 0);
            JobOptions options = new()
            {
                K = 1 + random.Next(2),
                Failures = RouterLike.Failures(random),
                UniformDemands = true,
                Oblivious = oblivious,
                EqualCost = equalCost,
                MatchSource = matchSource,
                HeaderBits = !oblivious && !matchSource ? random.Next(2) : 0,
                Scheme = new()
                {
                    Name = !oblivious && !equalCost && random.Next(3) == 0 ? SchemeCatalog.TiLfa : SchemeOptions.Heuristic,
                },
                MaxHops = random.Next(4) == 0 ? 7 : null,
                Minimize = Objective.Load,
                Timeout = TimeSpan.FromSeconds(0.05),
            };

            var (outcomes, load) = await LocalJobs.MeasureAsync(JobRequest.Synth(network, options));

            Assert.InRange(load.WorstLoad, 0, load.Before!.WorstLoad);
            Assert.Equal(load.Before.Links.Select(link => link.Load.Usual), load.Links.Select(link => link.Load.Usual));
            var verified = await LocalJobs.RunAsync(JobRequest.Verify(
                new(network, outcomes.Select(outcome => outcome.Tables!)),
                new() { K = options.K, Failures = options.Failures, MaxHops = options.MaxHops, Exhaustive = true }));
            Assert.All(outcomes.Zip(verified).Where(pair => pair.First.Result.Verdict == Verdict.Resilient), pair =>
                Assert.Equal((Verdict.Resilient, pair.First.Result.LongestPath),
                    (pair.Second.Result.Verdict, pair.Second.Result.LongestPath)));
            lowered += load.WorstLoad < load.Before.WorstLoad ? 1 : 0;
        });
        Assert.InRange(lowered, 5, 60);
    }

    /// <summary>Little traffic is lost, and failures are far enough apart that many pairs do not interfere.</summary>
    private static (TableSet Tables, JobOptions Options) DrawLarger(SeededRandom random)
    {
        var (nodes, k) = (8 + random.Next(8), random.Next(8) == 0 ? 3 : 2);
        var network = RouterLike.Network(random, nodes, nodes + 3 + random.Next(nodes));
        var hub = Enumerable.Range(0, nodes).MaxBy(network.Graph.Degree);
        var (tables, spreads) = (Heuristic.Tables(network.Graph, hub), random.Next(2) == 0);
        return (
            new(network, [spreads ? EqualCost.Spread(network.Graph, tables) : tables]),
            new() { K = k, Failures = RouterLike.Failures(random), UniformDemands = true });
    }

    private static (TableSet Tables, JobOptions Options) Draw(SeededRandom random)
    {
        var nodes = 4 + random.Next(3);
        var network = RouterLike.Network(random, nodes, nodes + 2 + random.Next(5), 1 + random.Next(2));
        var tables = RouterLike.Tables(random, network);
        var demands =
            from destination in tables.Destinations
            from source in network.Nodes
            where source.Id == "n2" || random.Next(3) > 0
            select new Demand(source.Id, destination, (1 + random.Next(99)) / 10.0);
        return (tables, new() { K = random.Next(3), Failures = RouterLike.Failures(random), Demands = [.. demands] });
    }
}
