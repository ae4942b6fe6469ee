namespace FrrGrid.Graphs;

/// <summary>
/// Labels each link with the fundamental cycles that it lies on. A set of links is a cut exactly when its labels XOR to
/// zero, and two nodes are on opposite sides when the spanning tree's path between them crosses it an odd number of times.
/// </summary>
internal sealed class CycleSpace
{
    private const long MostExactWords = 1 << 23;

    private readonly int[] _number;
    private readonly (int First, int Count)[] _below;
    private readonly int _words;
    private readonly ulong[]? _exact;

    /// <param name="graph">Any graph.</param>
    /// <param name="hashBits">Fewer than 64 only to provoke collisions in tests.</param>
    public CycleSpace(Graph graph, int hashBits = 64)
    {
        _number = new int[graph.NodeCount];
        _below = new (int, int)[graph.LinkCount];
        var (order, parentArc) = SpanningForest(graph);
        var chords = Enumerable.Range(0, graph.LinkCount).Where(link => _below[link].Count == 0).ToArray();
        _words = (chords.Length + 63) / 64;
        IsHashed = chords.Length > hashBits;
        var random = new SeededRandom(0);
        Labels = Propagate(1, cycle => (0, IsHashed ? random.NextBits() >> (64 - hashBits) : 1UL << cycle));
        if (IsHashed && (long)_words * graph.LinkCount <= MostExactWords)
        {
            _exact = Propagate(_words, cycle => (cycle / 64, 1UL << (cycle % 64)));
        }

        ulong[] Propagate(int words, Func<int, (int Word, ulong Bits)> labelOfCycle)
        {
            var labels = new ulong[words * graph.LinkCount];
            for (var cycle = 0; cycle < chords.Length; cycle++)
            {
                var (word, bits) = labelOfCycle(cycle);
                labels[(words * chords[cycle]) + word] = bits;
            }

            // The links of one node are a cut, so the link to its parent makes their labels sum to zero.
            foreach (var node in Enumerable.Reverse(order).Where(node => parentArc[node] >= 0))
            {
                var parentLink = Graph.LinkOf(parentArc[node]);
                foreach (var arc in graph.Arcs(node))
                {
                    for (var word = 0; word < words && arc != parentArc[node]; word++)
                    {
                        labels[(words * parentLink) + word] ^= labels[(words * Graph.LinkOf(arc)) + word];
                    }
                }
            }

            return labels;
        }
    }

    /// <summary>One word for each link. Where hashed, a zero sum needs <see cref="Confirms"/>.</summary>
    public ulong[] Labels { get; }

    public bool IsHashed { get; }

    /// <summary>Whether the links that <paramref name="members"/> picks, whose labels sum to zero, are surely a cut.</summary>
    public bool Confirms(ReadOnlySpan<int> links, ulong members)
    {
        if (_exact is null)
        {
            return !IsHashed;
        }

        for (var word = 0; word < _words; word++)
        {
            var sum = 0UL;
            for (var rest = members; rest != 0; rest &= rest - 1)
            {
                sum ^= _exact[(_words * links[(int)ulong.TrailingZeroCount(rest)]) + word];
            }

            if (sum != 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>False only if more failed links surely split nothing: no label is a sum of those before it.</summary>
    public bool MaySplit(ReadOnlySpan<int> down, ReadOnlySpan<int> more)
    {
        var (rank, total) = (0, down.Length + more.Length);
        Span<ulong> basis = stackalloc ulong[Math.Min(total, 64)];
        for (var index = 0; index < total; index++)
        {
            var label = Labels[index < down.Length ? down[index] : more[index - down.Length]];
            foreach (var earlier in basis[..rank])
            {
                label = Math.Min(label, label ^ earlier);
            }

            if (label != 0)
            {
                basis[rank++] = label;
            }
            else if (index >= down.Length)
            {
                return true;
            }
        }

        return false;
    }

    public bool IsOnTreePath(int link, int a, int b)
    {
        var (first, count) = _below[link];
        return ((uint)(_number[a] - first) < (uint)count) != ((uint)(_number[b] - first) < (uint)count);
    }

    /// <summary>Numbers nodes depth first, and notes for each tree link the numbers below it.</summary>
    private (List<int> Order, int[] ParentArc) SpanningForest(Graph graph)
    {
        List<int> order = new(graph.NodeCount);
        var (parentArc, size) = (new int[graph.NodeCount], new int[graph.NodeCount]);
        Stack<(int Node, int ParentArc)> pending = new(Enumerable.Range(0, graph.NodeCount).Select(node => (node, -1)));
        while (pending.TryPop(out var next))
        {
            if (size[next.Node] == 0)
            {
                (size[next.Node], _number[next.Node], parentArc[next.Node]) = (1, order.Count, next.ParentArc);
                order.Add(next.Node);
                foreach (var arc in graph.Arcs(next.Node))
                {
                    pending.Push((graph.Head(arc), Graph.Reverse(arc)));
                }
            }
        }

        foreach (var node in Enumerable.Reverse(order).Where(node => parentArc[node] >= 0))
        {
            size[graph.Head(parentArc[node])] += size[node];
            _below[Graph.LinkOf(parentArc[node])] = (_number[node], size[node]);
        }

        return (order, parentArc);
    }
}
