using System.Numerics;
using DecisionDiagrams;
using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Solvers;
using FrrGrid.Verification;

namespace FrrGrid.Testing;

/// <summary>SyRep's baseline: every entry is a hole, and one BDD holds all resilient tables. Only small networks fit.</summary>
internal static class BddBaseline
{
    /// <returns>
    /// The number of resilient tables that differ in the first k+1 places of some list, and one of them if there are any;
    /// null when memory or the budget runs out.
    /// </returns>
    public static (BigInteger Count, Routing? Solution)? Solve(
        Graph graph, int root, int k, Budget budget, int mostNodes = 100_000)
    {
        var routing = Routing.Blank(graph, root);
        var nodes = DepthFirst(graph, root, [root]).ToArray();

        // No packet ever comes from the root.
        var holes = nodes.SelectMany(graph.InPorts).Where(state => graph.IsLocal(state) || graph.Tail(state) != root);
        var symbolic = new SymbolicRouting(Problem.ForAllSources(routing, k), routing, holes, budget);
        var nodesBefore = symbolic.Store.Manager.NodeCount();
        var formula = AllNewAndDistinct(graph, symbolic, Fits);
        Scenarios.ForEach(graph.LinkCount, k, Slice.Whole, failed =>
        {
            var connected = Connectivity.Reach(graph, root, failed);
            foreach (var source in nodes.Where(node => connected[node]))
            {
                formula = formula is null ? null : symbolic.Require(formula, new(source, failed.ToArray(), 0), null, Fits);
            }

            return formula?.IsFalse() == false;
        });
        if (formula?.IsFalse() != false)
        {
            return formula is null ? null : (0, null);
        }

        var solution = routing.Clone();
        symbolic.Fill(formula, solution);
        return (CountModels(symbolic.Store, formula, symbolic.VariableCount), solution);

        bool Fits(DD _) => budget.Spend(100_000) && symbolic.Store.Manager.NodeCount() - nodesBefore <= mostNodes;
    }

    /// <summary>The nodes beyond one. As the order of variables, this keeps each branch of the network together.</summary>
    private static IEnumerable<int> DepthFirst(Graph graph, int node, HashSet<int> seen) => graph.Arcs(node).ToArray()
        .Select(graph.Head).Where(seen.Add).SelectMany(next => DepthFirst(graph, next, seen).Prepend(next));

    /// <summary>
    /// Every hole takes a new list, which names no port twice and, as in the paper, does not start with the in-port.
    /// Exponential in a node's degree.
    /// </summary>
    private static DD? AllNewAndDistinct(Graph graph, SymbolicRouting symbolic, Func<DD, bool> fits)
    {
        var (store, bdd) = (symbolic.Store, symbolic.Store.Manager);
        var all = bdd.True();
        foreach (var hole in symbolic.Holes.Reverse())
        {
            all = bdd.And(all, store.Variable(hole.Variable));
            if (!graph.IsLocal(hole.Entry) && hole.Arcs.Length > 1)
            {
                all = bdd.And(all, bdd.Not(symbolic.Holds(hole, 0, Graph.Reverse(hole.Entry))));
            }

            for (var place = 1; place < hole.Places; place++)
            {
                for (var earlier = 0; earlier < place; earlier++)
                {
                    var same = Enumerable.Range(0, hole.Bits).Select(bit =>
                        bdd.Iff(store.Variable(hole.VariableOf(place, bit)), store.Variable(hole.VariableOf(earlier, bit))));
                    all = bdd.And(all, bdd.Not(same.Aggregate(bdd.And)));
                    if (!fits(all))
                    {
                        return null;
                    }
                }
            }
        }

        return bdd.And(all, symbolic.Valid());
    }

    /// <summary>The exact number of models over the first variables. The library's own count overflows a double.</summary>
    private static BigInteger CountModels(BddStore store, DD formula, int variableCount)
    {
        Dictionary<DD, BigInteger> counts = [];
        return Count(formula);

        BigInteger Count(DD node) =>
            node.IsConstant() ? (node.IsTrue() ? BigInteger.One << variableCount : 0)
            : counts.TryGetValue(node, out var count) ? count
            : counts[node] = CountOfBranches(store.Split(node));

        BigInteger CountOfBranches((int Number, DD Low, DD High) node) => (Count(node.Low) + Count(node.High)) >> 1;
    }
}
