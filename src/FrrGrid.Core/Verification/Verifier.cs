using FrrGrid.Graphs;

namespace FrrGrid.Verification;

/// <summary>Checks one destination's tables with <see cref="WalkExplorer"/>.</summary>
internal static class Verifier
{
    public static Findings Verify(Graph graph, DestinationTables tables, int k, Slice slice, Budget budget, int[]? sources = null)
    {
        var evidence = new Evidence(graph);
        var groups = SourceGroup.Of(graph, tables, sources);
        for (var index = 0; index < groups.Count; index++)
        {
            // Setting up a source's own table costs as much as exploring it, so deal those out whole where there are enough.
            var dealtWhole = groups[index].Own is not null && groups.Count > slice.Count;
            if (dealtWhole && index % slice.Count != slice.Index)
            {
                continue;
            }

            var explorer = new WalkExplorer(groups[index].RoutingIn(graph, tables), groups[index].Mask(graph));
            var tracer = new UpstreamTracer(graph, explorer.Forest, evidence);
            if (!explorer.Explore(k, dealtWhole ? Slice.Whole : slice, tracer, budget))
            {
                return evidence.ToFindings(complete: false);
            }
        }

        return evidence.ToFindings(complete: true);
    }

    /// <summary>Roughly the steps that exploring takes from one node, given how many hops a typical packet travels.</summary>
    public static double EstimateStepsPerNode(Graph graph, int k, double typicalHops)
    {
        var steps = 8.0;
        for (var failures = 1; failures < Math.Min(k, Math.Min(graph.LinkCount, 40)); failures++)
        {
            steps *= Math.Min(1.5 * typicalHops, graph.LinkCount - failures);
        }

        return steps;
    }
}
