using FrrGrid.Graphs;

namespace FrrGrid.Load;

/// <summary>
/// Scenarios that differ little. Its rows are the common units alone, then with each single unit, then with each pair.
/// </summary>
internal sealed record Batch(int[] Common, int[] Singles)
{
    /// <summary>As places in <see cref="Singles"/>.</summary>
    public (int First, int Second)[] Pairs { get; init; } = [];

    public int RowCount => 1 + Singles.Length + Pairs.Length;

    public int SizeOf(int row) => Common.Length + (row == 0 ? 0 : row <= Singles.Length ? 1 : 2);

    public int[] ScenarioOf(int row) => [.. Common, .. AddedIn(row)];

    public int[] AddedIn(int row) =>
        row == 0 ? []
        : row <= Singles.Length ? [Singles[row - 1]]
        : [Singles[Pairs[row - 1 - Singles.Length].First], Singles[Pairs[row - 1 - Singles.Length].Second]];
}

/// <summary>What each scenario of a batch takes down and cuts off, which is the same for all flows.</summary>
internal sealed class PreparedBatch
{
    public PreparedBatch(Graph graph, FailureUnits? units, Batch batch)
    {
        var common = units.LinksOf(batch.Common);
        var down = Flags.Of(graph.LinkCount, common);
        var (components, count) = Connectivity.Components(graph, down);
        (Batch, Outages) = (batch, new (int[], int[]?)[batch.RowCount]);
        Outages[0] = (common, components);
        for (var row = 1; row < Outages.Length; row++)
        {
            var links = units.LinksOf(batch.AddedIn(row));
            links = common is [] ? links : Array.FindAll(links, link => !down[link]);
            down.Set(links, true);
            var (after, parts) = graph.CycleSpace.MaySplit(common, links) ? Connectivity.Components(graph, down) : ([], count);
            down.Set(links, false);
            Outages[row] = (links, parts == count ? null : after);
        }

        var singles = Enumerable.Range(0, batch.Pairs is [] ? 0 : batch.Singles.Length)
            .SelectMany(single => Outages[1 + single].Links, (single, link) => (single, link))
            .ToLookup(pair => pair.link, pair => pair.single);
        SinglesOn = [.. Enumerable.Range(0, batch.Pairs is [] ? 0 : graph.LinkCount).Select(link => singles[link].ToArray())];
    }

    public Batch Batch { get; }

    /// <summary>
    /// For row 0, the links that are down and each node's component. For the others, the links that are down too, and the
    /// components where these split one.
    /// </summary>
    public (int[] Links, int[]? Components)[] Outages { get; }

    /// <summary>Where there are pairs, by link: the singles that take it down.</summary>
    public int[][] SinglesOn { get; }
}
