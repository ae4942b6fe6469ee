using System.Diagnostics;
using FrrGrid.Generation;
using FrrGrid.Graphs;
using FrrGrid.Schemes.Arborescences;

namespace FrrGrid.Benchmarks;

/// <summary>
/// The experiments of section 4 of the postprocessing paper, on greedy arborescences of random 5-regular networks.
/// </summary>
internal sealed class PostprocessingBenchmark : IBenchmark
{
    private const int Networks = 100;
    private const int Nodes = 100;
    private const int Degree = 5;

    public string Name => "postprocessing";

    public string Description => "Arc swaps against the postprocessing paper: independence, risk groups, stretch, load and time.";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine("| Figure | Before | After | Slowest network (s) |\n| --- | --- | --- | --- |");

        // The paper counts the root's ten pairs of empty paths as independent.
        Row(
            "Independent path pairs of 1,000, mean", Nodes, Mean,
            (set, _) => new IndependenceObjective(set), objective => 1000 - objective.Score.Value);
        Row("Greatest depth, mean", Nodes, Mean, (set, _) => new DepthObjective(set), objective => objective.Score.Value);
        foreach (var size in new[] { 10, 25, 49 })
        {
            var ceiling = Enumerable.Range(0, Networks).Select(seed => Draw(Nodes, seed))
                .Average(draw => Ceiling(draw.Set, SomeLinks(draw.Set, size, draw.Random)));
            Row(
                $"Arcs of a {size}-link risk group in the last two trees, mean % (at most {ceiling:0.0} fit)",
                Nodes,
                Mean,
                (set, random) => new RiskGroupObjective(set, SomeLinks(set, size, random)),
                objective => 100 - (100.0 * objective.Score.Value / objective.ArcCount));
        }

        foreach (var nodes in new[] { Nodes, 80 })
        {
            Row(
                $"Worst stretch, {nodes} nodes, median", nodes, Median,
                (set, random) => new StretchObjective(set, Scenario(set, random), false), objective => objective.Score.Value);
            Row(
                $"Worst load, {nodes} nodes, median", nodes, Median,
                (set, random) => new LoadObjective(set, Scenario(set, random)), objective => objective.WorstLoad);
        }

        return Task.CompletedTask;
    }

    private static void Row<T>(
        string figure, int nodes, Func<double[], double> summary, Func<ArborescenceSet, SeededRandom, T> create,
            Func<T, double> read)
        where T : IObjective
    {
        var (before, after, slowest) = (new double[Networks], new double[Networks], 0.0);
        for (var seed = 0; seed < Networks; seed++)
        {
            var clock = Stopwatch.StartNew();
            var (set, random) = Draw(nodes, seed);
            var objective = create(set, random);
            before[seed] = read(objective);
            new Postprocessor(set, objective, Budget.Unlimited()).Run();
            after[seed] = read(objective);
            slowest = Math.Max(slowest, clock.Elapsed.TotalSeconds);
        }

        Console.WriteLine($"| {figure} | {summary(before):0.#} | {summary(after):0.#} | {slowest:0.000} |");
    }

    private static (ArborescenceSet Set, SeededRandom Random) Draw(int nodes, int seed)
    {
        var (graph, random) = (NetworkFamilies.RandomRegular(nodes, Degree, seed).Graph, new SeededRandom(seed, 1));
        return (ArborescenceSet.Grow(graph, random.Next(nodes), Decomposition.Greedy, random, Budget.Unlimited()), random);
    }

    /// <summary>A fifth of the nodes send, and 40 links fail.</summary>
    private static Traffic Scenario(ArborescenceSet set, SeededRandom random)
    {
        int[] sources = [.. set.Nodes];
        random.Shuffle<int>(sources);
        return Traffic.Of(set.Graph, set.Destination, [.. sources.Take(set.Graph.NodeCount / 5).Select(node => (node, 1.0))],
            [SomeLinks(set, 40, random)]);
    }

    private static int[] SomeLinks(ArborescenceSet set, int count, SeededRandom random)
    {
        int[] links = [.. Enumerable.Range(0, set.Graph.LinkCount)];
        random.Shuffle<int>(links);
        return links[..count];
    }

    /// <summary>A node has only two arcs in the last two trees, however many of its links are in the group.</summary>
    private static double Ceiling(ArborescenceSet set, int[] links)
    {
        var risky =
            set.Nodes.Select(node => set.Choices(node).ToArray().Count(arc => links.Contains(Graph.LinkOf(arc)))).ToArray();
        return 100.0 * risky.Sum(count => Math.Min(2, count)) / risky.Sum();
    }

    private static double Mean(double[] values) => values.Average();

    private static double Median(double[] values) =>
        values.Order().Skip((values.Length - 1) / 2).Take(2 - (values.Length % 2)).Average();
}
