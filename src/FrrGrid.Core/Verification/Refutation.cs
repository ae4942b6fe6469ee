using FrrGrid.Graphs;
using FrrGrid.Perfect;

namespace FrrGrid.Verification;

/// <summary>A walk that a table may take, and must not.</summary>
/// <param name="Source">Still connected to the root.</param>
/// <param name="Failed">Links, ascending.</param>
/// <param name="Arcs">Ends with the first arc that repeats. Contracted links are left out.</param>
internal sealed record Loop(int Source, int[] Failed, int[] Arcs);

/// <summary>Loops of which every table takes one, even if some links never fail and the nodes they join act as one.</summary>
/// <param name="Contracted">Those links, ascending.</param>
/// <param name="Loops">The loops.</param>
internal sealed record Refutation(int[] Contracted, Loop[] Loops)
{
    /// <summary>By entry, the first arcs that it takes as fixed; null when it holds for all tables.</summary>
    public int[]? Pins { get; init; }

    /// <summary>The certificate that the loops were drawn from, if any.</summary>
    public Claw? Claw { get; init; }

    /// <summary>Likewise for tables that ignore the in-port: the nodes of a cycle.</summary>
    public int[]? LongCycle { get; init; }

    public int MostFailures() => Loops.Max(loop => loop.Failed.Length);

    /// <summary>
    /// Equal for refutations that serve the same roots: those whose loops enter the same links of the same minor.
    /// </summary>
    public string Scope() =>
        $"{string.Join(',', Contracted)}/{string.Join(',', Loops.SelectMany(loop => loop.Arcs).Distinct().Order())}";

    public Minor MinorOf(Graph graph) => new(graph, Marks.Of(graph.LinkCount, Contracted));

    /// <summary>By link: whether its chain is left in the minor, whole or in part.</summary>
    public bool[] ChainsUsed(Graph graph)
    {
        var minor = MinorOf(graph);
        var used = Chains.Of(graph).Where(chain => chain.Any(arc => minor.InnerArc(arc) >= 0));
        return Marks.Of(graph.LinkCount, used.SelectMany(chain => chain).Select(Graph.LinkOf));
    }

    /// <summary>The same loops, without pins, in a larger graph of which this one is a part or a minor.</summary>
    public Refutation Lift(Func<int, int> outerNode, Func<int, int> outerArc, IEnumerable<int> contracted) => new(
        [.. contracted.Order()],
        [
            .. Loops.Select(loop => new Loop(
                outerNode(loop.Source),
                [.. loop.Failed.Select(link => Graph.LinkOf(outerArc(2 * link))).Order()],
                [.. loop.Arcs.Select(outerArc)])),
        ]);
}
