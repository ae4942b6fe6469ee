namespace FrrGrid.Graphs;

internal static class Chains
{
    /// <summary>
    /// Cuts the links into maximal paths whose inner nodes have two links, as arcs from end to end.
    /// <paramref name="anchor"/> is never an inner node; a bare ring without it starts at its lowest node.
    /// </summary>
    public static List<int[]> Of(Graph graph, int anchor = -1)
    {
        List<int[]> chains = [];
        var taken = new bool[graph.LinkCount];
        foreach (var start in Enumerable.Range(0, graph.NodeCount).OrderBy(IsInner))
        {
            foreach (var first in graph.Arcs(start))
            {
                List<int> chain = [];
                for (var arc = first; !taken[Graph.LinkOf(arc)];)
                {
                    taken[Graph.LinkOf(arc)] = true;
                    chain.Add(arc);
                    if (IsInner(graph.Head(arc)))
                    {
                        arc = graph.Arcs(graph.Head(arc))[1 - graph.Port(Graph.Reverse(arc))];
                    }
                }

                if (chain.Count > 0)
                {
                    chains.Add([.. chain]);
                }
            }
        }

        return chains;

        bool IsInner(int node) => graph.Degree(node) == 2 && node != anchor;
    }
}
