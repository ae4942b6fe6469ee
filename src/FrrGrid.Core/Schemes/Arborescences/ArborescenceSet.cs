using System.Runtime.CompilerServices;
using FrrGrid.Graphs;

namespace FrrGrid.Schemes.Arborescences;

/// <summary>
/// Arc-disjoint spanning arborescences towards one destination. Each block has its own, as many as its edge connectivity,
/// rooted at its node nearest the destination. Every other node of the block has one arc in each of them.
/// </summary>
internal sealed class ArborescenceSet
{
    /// <summary>The tree of an arc that is in none: the paper's 0-arborescence.</summary>
    public const int Unused = -1;

    // By block. It is the same for every destination.
    private static readonly ConditionalWeakTable<Graph, int[]> EdgeConnectivities = [];

    private readonly int[] _rootOf;
    private readonly int[][] _choices;
    private readonly int[][] _arcOfTree;
    private readonly int[] _treeOfArc;

    private ArborescenceSet(Graph graph, int destination)
    {
        (Graph, Destination) = (graph, destination);
        _rootOf = new int[graph.NodeCount];
        _choices = [.. Enumerable.Repeat<int[]>([], graph.NodeCount)];
        _arcOfTree = [.. _choices];
        _treeOfArc = [.. Enumerable.Repeat(Unused, graph.ArcCount)];
    }

    public Graph Graph { get; }

    public int Destination { get; }

    /// <summary>The nodes that can reach the destination, without it.</summary>
    public int[] Nodes { get; private set; } = [];

    /// <summary>
    /// How many blocks Bonsai's swaps could not finish, so that they were grown again with a connectivity test.
    /// </summary>
    public int RegrownBlocks { get; private set; }

    public static ArborescenceSet Grow(Graph graph, int destination, Decomposition method, SeededRandom random, Budget budget)
    {
        ArborescenceSet set = new(graph, destination);
        var blocks = graph.Blocks;
        var connectivity = EdgeConnectivities.GetValue(
            graph, _ => Array.ConvertAll(blocks.Blocks, block => UnitFlow.EdgeConnectivity(block.Graph)));
        foreach (var (index, root) in blocks.RootedAt(destination))
        {
            var (block, count) = (blocks.Blocks[index], connectivity[index]);
            var trees = new ArborescenceGrower(block.Graph, root, count, random, budget).Grow(method);
            if (trees is null)
            {
                set.RegrownBlocks++;
                trees = new ArborescenceGrower(block.Graph, root, count, random, budget).GrowInTurnsSafely();
            }

            foreach (var inner in Enumerable.Range(0, block.Nodes.Length).Where(inner => inner != root))
            {
                var node = block.Nodes[inner];
                set._rootOf[node] = block.Nodes[root];
                set._choices[node] = [.. block.Graph.Arcs(inner).ToArray().Select(block.OuterArc)];
                set.Assign(node, [.. trees.Select(tree => block.OuterArc(tree[inner]))]);
            }
        }

        set.Nodes = [.. Enumerable.Range(0, graph.NodeCount).Where(node => set.TreeCount(node) > 0)];
        return set;
    }

    public int TreeCount(int node) => _arcOfTree[node].Length;

    /// <summary>The root of the block in which the node has its arcs.</summary>
    public int RootOf(int node) => _rootOf[node];

    /// <summary>The arcs that leave the node within that block.</summary>
    public ReadOnlySpan<int> Choices(int node) => _choices[node];

    public int ArcOf(int node, int tree) => _arcOfTree[node][tree];

    public int Parent(int node, int tree) => Graph.Head(ArcOf(node, tree));

    public int TreeOf(int arc) => _treeOfArc[arc];

    /// <summary>The tree that a packet is on after an arc: the arc's own, but the first on entering the next block.</summary>
    public int TreeAfter(int arc) => Graph.Head(arc) == _rootOf[Graph.Tail(arc)] ? 0 : _treeOfArc[arc];

    /// <summary>Replaces a node's arcs, one for each tree. The caller answers for the result being acyclic.</summary>
    public void Assign(int node, int[] arcs)
    {
        Array.ForEach(_arcOfTree[node], arc => _treeOfArc[arc] = Unused);
        _arcOfTree[node] = [.. arcs];
        for (var tree = 0; tree < arcs.Length; tree++)
        {
            _treeOfArc[arcs[tree]] = tree;
        }
    }

    /// <summary>Whether two arcs that leave one node can trade trees without closing a cycle.</summary>
    public bool CanSwap(int arc, int other) =>
        TreeOf(arc) != TreeOf(other) && !LeadsBack(arc, TreeOf(other)) && !LeadsBack(other, TreeOf(arc));

    /// <summary>Algorithm 1 of the paper. Doing it again undoes it.</summary>
    public void Swap(int arc, int other)
    {
        (_treeOfArc[arc], _treeOfArc[other]) = (_treeOfArc[other], _treeOfArc[arc]);
        foreach (var moved in (ReadOnlySpan<int>)[arc, other])
        {
            if (_treeOfArc[moved] != Unused)
            {
                _arcOfTree[Graph.Tail(moved)][_treeOfArc[moved]] = moved;
            }
        }
    }

    /// <summary>Lists the node and all whose path in the tree passes it, each after its parent.</summary>
    public void Subtree(int node, int tree, List<int> nodes)
    {
        nodes.Clear();
        nodes.Add(node);
        for (var next = 0; next < nodes.Count; next++)
        {
            foreach (var arc in _choices[nodes[next]])
            {
                if (_treeOfArc[Graph.Reverse(arc)] == tree)
                {
                    nodes.Add(Graph.Head(arc));
                }
            }
        }
    }

    /// <summary>
    /// Circular routing: stay on the tree that the in-port belongs to, and on a failure try the following ones.
    /// </summary>
    public DestinationTables ToTables()
    {
        var table = new TableBuilder();
        foreach (var node in Nodes)
        {
            var arcs = _arcOfTree[node];
            table.Set(Graph.Wildcard(node), arcs);
            foreach (var inPort in _choices[node].Select(Graph.Reverse).Where(inPort => TreeOf(inPort) > 0))
            {
                table.Set(inPort, [.. arcs[TreeOf(inPort)..], .. arcs[..TreeOf(inPort)]]);
            }
        }

        return new(Destination, table.Build(), []);
    }

    /// <summary>Whether the arc would close a cycle in the tree.</summary>
    public bool LeadsBack(int arc, int tree)
    {
        var (start, node) = (Graph.Tail(arc), Graph.Head(arc));
        while (tree != Unused && node != start && node != _rootOf[start])
        {
            node = Parent(node, tree);
        }

        return node == start;
    }
}
