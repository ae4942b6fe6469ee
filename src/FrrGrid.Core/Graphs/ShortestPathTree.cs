namespace FrrGrid.Graphs;

/// <summary>Shortest paths to the nearest root, by the weights in that direction. Among equals, the lowest arc wins.</summary>
/// <param name="Distance">Infinite for a node that cannot reach the root.</param>
/// <param name="NextArc">Each node's first hop; -1 for the root and for nodes that cannot reach it.</param>
/// <param name="Order">The nodes that reach the root, each after its next hop.</param>
internal sealed record ShortestPathTree(double[] Distance, int[] NextArc, int[] Order)
{
    public static ShortestPathTree To(Graph graph, params int[] roots) => Grow(graph, roots, outwards: false, down: null);

    /// <summary>By the weights away from the root, without the links that are down. The arcs still point to the root.</summary>
    public static ShortestPathTree From(Graph graph, int root, bool[] down) => Grow(graph, [root], outwards: true, down);

    /// <summary>Sums of decimal weights that are equal on paper differ in their last bits.</summary>
    public static bool IsAsShort(double length, double shortest) => length <= shortest * (1 + 1e-12);

    private static ShortestPathTree Grow(Graph graph, int[] roots, bool outwards, bool[]? down)
    {
        var distance = new double[graph.NodeCount];
        var nextArc = new int[graph.NodeCount];
        var settled = new bool[graph.NodeCount];
        Array.Fill(distance, double.PositiveInfinity);
        Array.Fill(nextArc, -1);
        Array.ForEach(roots, root => distance[root] = 0);
        List<int> order = [];
        PriorityQueue<int, double> queue = new(roots.Select(root => (root, 0.0)));
        while (queue.TryDequeue(out var node, out _))
        {
            if (settled[node])
            {
                continue;
            }

            settled[node] = true;
            order.Add(node);
            foreach (var arc in graph.Arcs(node))
            {
                var (other, back) = (graph.Head(arc), Graph.Reverse(arc));
                var through = Math.Min(distance[node] + graph.Weight(outwards ? arc : back), double.MaxValue);
                if (!settled[other] && down?[Graph.LinkOf(arc)] != true &&
                    (through < distance[other] || (through == distance[other] && back < nextArc[other])))
                {
                    (distance[other], nextArc[other]) = (through, back);
                    queue.Enqueue(other, through);
                }
            }
        }

        return new(distance, nextArc, [.. order]);
    }
}
