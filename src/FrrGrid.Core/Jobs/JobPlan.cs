using FrrGrid.Graphs;
using FrrGrid.Repair;

namespace FrrGrid.Jobs;

/// <summary>What all destinations of a job have in common, worked out once on each silo. Safe to share between threads.</summary>
internal sealed class JobPlan
{
    private const int FewestLinksToScout = 40;
    private const int ScoutsPerBlock = 4;

    private readonly Lazy<double> _typicalHops;
    private readonly Lazy<CarryOver> _carryOver;
    private readonly Lazy<ILookup<int, int>> _scouts;

    public JobPlan(JobSpec spec)
    {
        Spec = spec;
        Sources = Options.Sources.Count == 0 ? null : [.. Options.Sources.Select(Network.FindNode)];
        _typicalHops = new(MeasureTypicalHops);
        _carryOver = new(() => new(spec.OldNetwork ?? Network, Network));
        _scouts = new(ChooseScouts);
    }

    public JobSpec Spec { get; }

    public JobOptions Options => Spec.Options;

    public Network Network => Spec.Network;

    public Graph Graph => Spec.Network.Graph;

    /// <summary>The sources to judge; null for all.</summary>
    public int[]? Sources { get; }

    public bool IsExhaustive => Options.Exhaustive && Spec.Kind == JobKind.Verify;

    public BlockDecomposition Blocks => Graph.Blocks;

    /// <summary>The mean length of a shortest path, from a sample. It sizes shards.</summary>
    public double TypicalHops => _typicalHops.Value;

    public CarryOver CarryOver => _carryOver.Value;

    /// <summary>
    /// For each large block, a few roots that are solved first, so that the others can reuse their proofs.
    /// Fixing them beforehand keeps results independent of which destination happens to finish first.
    /// </summary>
    public ILookup<int, int> Scouts => _scouts.Value;

    private ILookup<int, int> ChooseScouts() => Spec.Destinations
        .SelectMany(Blocks.RootedAt)
        .Where(part => Blocks.Blocks[part.Block].Links.Length >= FewestLinksToScout)
        .Distinct()
        .GroupBy(part => part.Block)
        .Select(parts => parts.ToArray())
        .Where(parts => parts.Length >= 4 * ScoutsPerBlock)
        .SelectMany(parts => Enumerable.Range(0, ScoutsPerBlock).Select(scout => parts[scout * parts.Length / ScoutsPerBlock]))
        .ToLookup(part => part.Block, part => part.Root);

    private double MeasureTypicalHops()
    {
        var (total, paths) = (1.0, 1);
        var hops = new int[Graph.NodeCount];
        for (var root = 0; root < Graph.NodeCount; root += 1 + (Graph.NodeCount / 4))
        {
            var tree = ShortestPathTree.To(Graph, root);
            hops[root] = 0;
            foreach (var node in tree.Order.AsSpan(1))
            {
                total += hops[node] = hops[Graph.Head(tree.NextArc[node])] + 1;
                paths++;
            }
        }

        return total / paths;
    }
}
