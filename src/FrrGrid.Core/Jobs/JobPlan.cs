using FrrGrid.Graphs;
using FrrGrid.Load;
using FrrGrid.Repair;
using FrrGrid.Schemes;
using FrrGrid.Solvers;

namespace FrrGrid.Jobs;

/// <summary>What all destinations of a job have in common, worked out once on each silo. Safe to share between threads.</summary>
internal sealed class JobPlan
{
    private readonly Lazy<double> _typicalHops;
    private readonly Lazy<CarryOver> _carryOver;
    private readonly Lazy<Scouts> _scouts;
    private readonly Lazy<TrafficMatrix> _traffic;
    private readonly Lazy<bool> _hasSpanningGroups;

    public JobPlan(JobSpec spec)
    {
        (Spec, Options) = (spec, spec.Options with { K = spec.K });
        (_typicalHops, _traffic) = (new(MeasureTypicalHops), new(spec.Traffic));
        _carryOver = new(() => new(spec.OldNetwork ?? Network, Network));
        _scouts = new(() => new(Graph, spec.Destinations, WantsScouts));
        _hasSpanningGroups = new(() => Units?.AnySpans(Graph.Blocks) == true);
    }

    public JobSpec Spec { get; }

    public JobOptions Options { get; }

    public FailureUnits? Units => Spec.Failures.Units;

    public Network Network => Spec.Network;

    public Graph Graph => Spec.Network.Graph;

    /// <summary>
    /// Whether some risk group that may fail has links in two blocks. Then a block's proof may not hold in the whole.
    /// </summary>
    public bool HasSpanningGroups => _hasSpanningGroups.Value;

    public bool IsExhaustive => Options.Exhaustive && Spec.Kind == JobKind.Verify;

    /// <summary>The mean length of a shortest path, from a sample. It sizes shards.</summary>
    public double TypicalHops => _typicalHops.Value;

    public CarryOver CarryOver => _carryOver.Value;

    public TrafficMatrix Traffic => _traffic.Value;

    public Scouts Scouts => _scouts.Value;

    /// <summary>Whether new tables are made block by block, and not by mending a scheme's.</summary>
    public bool BuildsByBlocks =>
        Options is { Scheme.Name: SchemeOptions.Heuristic, NoRepair: false, EqualCost: false } && !HasSpanningGroups;

    /// <summary>The heuristic withstands one failed link anywhere, and any failures on a bridge or a ring.</summary>
    public bool NeedsSolver(int block) => Graph.Blocks.Blocks[block].Graph is var graph &&
        (Options.Oblivious ? graph.LinkCount > 1 : Options.K > (Units is null ? 1 : 0) && graph.LinkCount > graph.NodeCount);

    /// <summary>One block from scratch: the heuristic's table, with its first hops.</summary>
    public Problem ProblemOf(int block, int root)
    {
        var start = Heuristic.Route(Graph.Blocks.Blocks[block].Graph, root);
        return Problem.ForAllSources(Options.Oblivious ? start.Editable(true) : start, Options.K).WithOwnFirstHops() with
        {
            MustKeepFirstHops = Options.KeepPrimary,
            Seed = Options.Seed,
            Units = Units?.Within(Graph.Blocks.Blocks[block]),
            HeaderBits = Options.HeaderBits,
        };
    }

    private bool WantsScouts(int block) =>
        NeedsSolver(block) &&
        Options is { K: not JobOptions.AllFailures, Solver: SolverChoice.Auto or SolverChoice.Sat, MatchSource: false } &&
        Options.HeaderBits == 0 && !HasSpanningGroups;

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
