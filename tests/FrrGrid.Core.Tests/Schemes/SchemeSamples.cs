using FrrGrid.Generation;
using FrrGrid.Graphs;

namespace FrrGrid.Core.Tests.Schemes;

internal static class SchemeSamples
{
    /// <summary>By turns: sparse with chains and several blocks, dense with parallel links, and regular.</summary>
    public static Network Network(SeededRandom random) => random.Next(3) switch
    {
        0 => Samples.RandomNetwork(random, 3 + random.Next(8), 3 + random.Next(14), longestChain: 2),
        1 => Samples.RandomNetwork(random, 3 + random.Next(7), 15 + random.Next(15)),
        _ => NetworkFamilies.RandomRegular(2 * (4 + random.Next(6)), 3 + random.Next(3), random.Next(1000)),
    };

    public static int[] SomeLinks(SeededRandom random, Graph graph, int most) =>
        [.. Enumerable.Range(0, random.Next(most + 1)).Select(_ => random.Next(graph.LinkCount)).Distinct()];

    public static IEnumerable<int> SourcesOf(Graph graph, int destination, int[]? failed = null)
    {
        var reached = Connectivity.Reach(graph, destination, failed);
        return Enumerable.Range(0, graph.NodeCount).Where(node => reached[node] && node != destination);
    }

    /// <summary>The fewest links in a cut that parts the two nodes, by trying every set of nodes.</summary>
    public static int SmallestCut(Graph graph, int a, int b) => Enumerable.Range(0, 1 << graph.NodeCount)
        .Where(side => (side >> a & 1) == 1 && (side >> b & 1) == 0)
        .Min(side =>
            Enumerable.Range(0, graph.LinkCount).Select(graph.Ends).Count(ends => (side >> ends.A & 1) != (side >> ends.B & 1)));
}
