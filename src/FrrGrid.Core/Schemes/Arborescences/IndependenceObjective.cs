namespace FrrGrid.Schemes.Arborescences;

/// <summary>
/// How many pairs of one node's paths to its block's root meet on the way, so that one router's failure cuts both.
/// </summary>
internal sealed class IndependenceObjective : IObjective
{
    private readonly ArborescenceSet _set;

    // For each node and pair of trees, how many inner nodes the two paths share.
    private readonly int[][] _shared;
    private readonly long[] _markedIn;
    private readonly List<int> _subtree = [];
    private long _marking;
    private long _dependentPairs;
    private long _sharedNodes;

    public IndependenceObjective(ArborescenceSet set)
    {
        _set = set;
        _markedIn = new long[set.Graph.NodeCount];
        _shared = [.. Enumerable.Range(0, set.Graph.NodeCount).Select(node => new int[PairsAmong(set.TreeCount(node))])];
        PairCount = _shared.Sum(pairs => (long)pairs.Length);
        foreach (var node in set.Nodes)
        {
            for (var tree = 1; tree < set.TreeCount(node); tree++)
            {
                Compare(node, tree);
            }
        }
    }

    public long PairCount { get; }

    public Score Score => new(0, _dependentPairs, _sharedNodes);

    public string Subject => $"The number of independent path pairs, out of {PairCount},";

    public string Reading => $"{PairCount - _dependentPairs}";

    public long Swapped(int arc, int other)
    {
        long steps = 0;
        foreach (var tree in (ReadOnlySpan<int>)[_set.TreeOf(arc), _set.TreeOf(other)])
        {
            if (tree != ArborescenceSet.Unused)
            {
                _set.Subtree(_set.Graph.Tail(arc), tree, _subtree);
                foreach (var node in _subtree)
                {
                    steps += Compare(node, tree);
                }
            }
        }

        return steps;
    }

    private static int PairsAmong(int trees) => trees * (trees - 1) / 2;

    /// <summary>Compares the node's path in one tree with its paths in all others.</summary>
    private int Compare(int node, int tree)
    {
        var (root, steps) = (_set.RootOf(node), 1);
        _marking++;
        for (var at = _set.Parent(node, tree); at != root; at = _set.Parent(at, tree), steps++)
        {
            _markedIn[at] = _marking;
        }

        for (var other = 0; other < _set.TreeCount(node); other++)
        {
            if (other == tree)
            {
                continue;
            }

            var shared = 0;
            for (var at = _set.Parent(node, other); at != root; at = _set.Parent(at, other), steps++)
            {
                shared += _markedIn[at] == _marking ? 1 : 0;
            }

            ref var known = ref _shared[node][PairsAmong(Math.Max(tree, other)) + Math.Min(tree, other)];
            _dependentPairs += Math.Sign(shared) - Math.Sign(known);
            _sharedNodes += shared - known;
            known = shared;
        }

        return steps;
    }
}
