using System.Numerics;
using FrrGrid.Graphs;
using FrrGrid.Verification;

namespace FrrGrid.Repair;

/// <summary>SyRep's baseline: every entry is a hole, and one BDD holds all resilient tables. Only small networks fit.</summary>
internal static class BddBaseline
{
    /// <returns>
    /// The number of resilient tables that differ in the first k+1 places of some list, and one of them if there are any;
    /// null when the formula outgrows its limit or the budget.
    /// </returns>
    public static (BigInteger Count, Routing? Solution)? Solve(Graph graph, int root, int k, Budget budget)
    {
        var routing = Routing.Blank(graph, root);
        var nodes = ShortestPathTree.To(graph, root).Order[1..];

        // No packet ever comes from the root.
        var holes = nodes.SelectMany(graph.States).Where(state => graph.IsLocal(state) || graph.Tail(state) != root);
        var symbolic = new SymbolicRouting(RepairProblem.ForAllSources(routing, k), routing, holes, budget);
        var formula = symbolic.AllNewAndDistinct();
        Scenarios.ForEach(graph.LinkCount, k, Slice.Whole, failed =>
        {
            var connected = Connectivity.Reach(graph, root, failed);
            foreach (var source in nodes.Where(node => connected[node]))
            {
                formula = formula is null
                    ? null
                    : symbolic.Require(formula, new(source, failed.ToArray(), 0), [], SymbolicRouting.MostNodes);
            }

            return formula?.IsFalse() == false;
        });
        if (formula?.IsFalse() != false)
        {
            return formula is null ? null : (0, null);
        }

        var solution = routing.Clone();
        symbolic.Fill(formula, solution);
        return (symbolic.CountFillings(formula), solution);
    }
}
