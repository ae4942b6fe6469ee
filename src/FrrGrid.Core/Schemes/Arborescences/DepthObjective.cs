namespace FrrGrid.Schemes.Arborescences;

/// <summary>The most hops from a node to its block's root in any tree, then the sum of them all.</summary>
internal sealed class DepthObjective : IObjective
{
    private readonly ArborescenceSet _set;
    private readonly int _widest;
    private readonly MaxTree _depths;
    private readonly List<int> _subtree = [];
    private long _sum;

    public DepthObjective(ArborescenceSet set)
    {
        _set = set;
        _widest = set.Nodes.Select(set.TreeCount).DefaultIfEmpty().Max();
        _depths = new(set.Graph.NodeCount * _widest);
        foreach (var node in set.Nodes)
        {
            for (var tree = 0; tree < set.TreeCount(node); tree++)
            {
                if (set.Parent(node, tree) == set.RootOf(node))
                {
                    Measure(node, tree);
                }
            }
        }
    }

    public Score Score => new(0, _depths.Max, _sum);

    public string Subject => "The greatest depth";

    public string Reading => $"{_depths.Max} (mean {(double)_sum / Math.Max(1, _set.Nodes.Sum(_set.TreeCount)):0.##})";

    public long Swapped(int arc, int other) =>
        Measure(_set.Graph.Tail(arc), _set.TreeOf(arc)) + Measure(_set.Graph.Tail(arc), _set.TreeOf(other));

    private int Measure(int top, int tree)
    {
        if (tree == ArborescenceSet.Unused)
        {
            return 0;
        }

        _set.Subtree(top, tree, _subtree);
        foreach (var node in _subtree)
        {
            var parent = _set.Parent(node, tree);
            var depth = 1 + (parent == _set.RootOf(node) ? 0 : _depths[(parent * _widest) + tree]);
            _sum += depth - _depths[(node * _widest) + tree];
            _depths[(node * _widest) + tree] = depth;
        }

        return _subtree.Count;
    }
}
