using FrrGrid.Graphs;

namespace FrrGrid.Jobs;

/// <summary>What all destinations of a job have in common, worked out once on each silo. Safe to share between threads.</summary>
internal sealed class JobPlan
{
    private readonly Lazy<BlockDecomposition> _blocks;
    private readonly Lazy<double> _typicalHops;

    public JobPlan(JobSpec spec)
    {
        Spec = spec;
        Sources = Options.Sources.Count == 0 ? null : [.. Options.Sources.Select(Network.FindNode)];
        _blocks = new(() => new BlockDecomposition(Graph));
        _typicalHops = new(MeasureTypicalHops);
    }

    public JobSpec Spec { get; }

    public JobOptions Options => Spec.Options;

    public Network Network => Spec.Network;

    public Graph Graph => Spec.Network.Graph;

    /// <summary>The sources to judge; null for all.</summary>
    public int[]? Sources { get; }

    public bool IsExhaustive => Options.Exhaustive && Spec.Kind == JobKind.Verify;

    public BlockDecomposition Blocks => _blocks.Value;

    /// <summary>The mean length of a shortest path, from a sample. It sizes shards.</summary>
    public double TypicalHops => _typicalHops.Value;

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
