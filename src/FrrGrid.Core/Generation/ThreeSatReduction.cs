using FrrGrid.Graphs;

namespace FrrGrid.Generation;

/// <summary>
/// Theorem 13 of Bentert et al.: tables under which some failure set makes a packet from <c>c</c> loop exactly when a formula
/// is satisfiable. The packet tours one triangle for each variable, which forces the link c–n of exactly one of its literals
/// to be down (that literal is true), and then one leaf for each clause, which lets it go on only if the leaf's literal is true.
/// <para>Departures: only source c is judged, since others can loop whatever the formula; clauses may have any length.</para>
/// </summary>
internal static class ThreeSatReduction
{
    public const string Source = "c";
    public const string Destination = "t";

    /// <param name="variableCount">At least 1.</param>
    /// <param name="clauses">Literals as in DIMACS: i for variable i, -i for its negation.</param>
    /// <param name="name">The network's name.</param>
    public static TableSet Build(int variableCount, IReadOnlyList<int[]> clauses, string name = "three-sat")
    {
        int[] literals = [.. Enumerable.Range(1, variableCount).SelectMany(variable => new[] { variable, -variable })];
        var leaves = clauses.Select((clause, index) => clause.Select((_, place) => Leaf(index, place)).ToArray()).ToArray();
        string[] spokes =
            [Destination, .. literals.SelectMany(literal => new[] { P(literal), N(literal) }), .. leaves.SelectMany(ids => ids)];
        var ends = spokes.Select(node => (A: Source, B: node)).Concat(literals.Select(literal => (A: N(literal), B: P(literal))));
        Network network = new(
            name,
            spokes.Prepend(Source).Select(id => new Node(id)),
            ends.Select(link => new Link($"{link.A}-{link.B}", link.A, link.B)));
        var (graph, table) = (network.Graph, new TableBuilder());

        // The stages of the tour, each as the neighbours that c tries on entering it. After the last comes the first.
        string[][] stages =
            [.. Enumerable.Range(1, variableCount).Select(variable => new[] { P(variable), P(-variable) }), .. leaves];
        table.Set(graph.Local(network.FindNode(Source)), ArcsTo(Source, [.. stages[0], Destination]));
        foreach (var literal in literals)
        {
            foreach (var (node, other) in new[] { (P(literal), N(literal)), (N(literal), P(literal)) })
            {
                Set(node, Source, other, Source);
                Set(node, other, Source, other);
            }

            Set(Source, P(literal), Destination);
            Set(Source, N(literal), [N(-literal), .. stages[Math.Abs(literal) % stages.Length], Destination]);
        }

        for (var index = 0; index < clauses.Count; index++)
        {
            foreach (var (leaf, literal) in leaves[index].Zip(clauses[index]))
            {
                Set(leaf, Source, Source);
                Set(Source, leaf, [N(literal), .. stages[(variableCount + index + 1) % stages.Length], Destination]);
            }
        }

        return new(network, [new(network.FindNode(Destination), null, [new(network.FindNode(Source), table.Build())])]);

        void Set(string node, string from, params string[] to) => table.Set(Graph.Reverse(ArcTo(node, from)), ArcsTo(node, to));

        int[] ArcsTo(string node, string[] others) => [.. others.Select(other => ArcTo(node, other))];

        int ArcTo(string node, string other) =>
            network.TryGetLink($"{node}-{other}", out var link) ? 2 * link : (2 * network.FindLink($"{other}-{node}")) + 1;
    }

    private static string P(int literal) => literal > 0 ? $"p_x{literal}" : $"p_not{-literal}";

    private static string N(int literal) => literal > 0 ? $"n_x{literal}" : $"n_not{-literal}";

    private static string Leaf(int clause, int place) => place < 3 ? $"{"uvw"[place]}{clause + 1}" : $"w{clause + 1}_{place + 1}";
}
