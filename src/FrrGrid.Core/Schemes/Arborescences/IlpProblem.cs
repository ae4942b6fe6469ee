using FrrGrid.Graphs;

namespace FrrGrid.Schemes.Arborescences;

/// <summary>How far the solver got.</summary>
internal enum IlpStatus
{
    /// <summary>The time ran out before it had any arborescences that deliver every demand.</summary>
    Unknown,

    /// <summary>None are better.</summary>
    Optimal,

    /// <summary>They deliver every demand, but the time ran out before they were proven best.</summary>
    Feasible,

    /// <summary>No arborescences with circular routing deliver every demand that is still connected.</summary>
    Infeasible,
}

/// <summary>An arc that a tree may take.</summary>
/// <param name="Id">Its number in the graph.</param>
/// <param name="Head">Where it leads.</param>
/// <param name="EndsBlock">Whether that is the root of its block, where packets start again on the first tree.</param>
/// <param name="Hint">Its tree in a known decomposition, or <see cref="ArborescenceSet.Unused"/>.</param>
internal sealed record IlpArc(int Id, int Head, bool EndsBlock, int Hint);

/// <summary>A node, with no trees if it is the destination or cannot reach it.</summary>
internal sealed record IlpNode(int Trees, IlpArc[] Arcs);

/// <summary>The question that the solver program reads, as JSON.</summary>
/// <param name="Version">Of this exchange.</param>
/// <param name="Nodes">By number.</param>
/// <param name="Traffic">What must be delivered under which failures.</param>
/// <param name="WithLength">Whether the longest route counts beside the worst stretch.</param>
/// <param name="Seconds">The time limit.</param>
internal sealed record IlpProblem(int Version, IlpNode[] Nodes, Traffic Traffic, bool WithLength, double Seconds)
{
    public const int CurrentVersion = 1;

    /// <summary>
    /// The model has one variable for each trip, tree and arc. Beyond this many, merely building it takes gigabytes.
    /// </summary>
    public const int MostVariables = 1_000_000;

    public static IlpProblem Of(ArborescenceSet start, Traffic traffic, bool withLength, TimeSpan limit)
    {
        var graph = start.Graph;
        var nodes = Enumerable.Range(0, graph.NodeCount).Select(node => new IlpNode(
            start.TreeCount(node),
            [.. start.Choices(node).ToArray()
                .Select(arc => new IlpArc(arc, graph.Head(arc), graph.Head(arc) == start.RootOf(node), start.TreeOf(arc)))]));
        return new(CurrentVersion, [.. nodes], traffic, withLength, limit.TotalSeconds);
    }

    public long VariableCount() => (Traffic.Trips.Length + 1) * Nodes.Sum(node => (long)node.Trees * node.Arcs.Length);

    public bool IsDown(Trip trip, IlpArc arc) => Traffic.Scenarios[trip.Scenario][Graph.LinkOf(arc.Id)];
}

/// <summary>What the solver program writes, as JSON.</summary>
/// <param name="Status">How far it got.</param>
/// <param name="Value">The objective of <paramref name="Arcs"/>.</param>
/// <param name="Bound">No arborescences have a lower objective.</param>
/// <param name="Arcs">For each node, its arc in each tree; null without a solution.</param>
internal sealed record IlpAnswer(IlpStatus Status, long Value, long Bound, int[][]? Arcs);
