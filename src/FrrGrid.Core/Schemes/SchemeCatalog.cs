namespace FrrGrid.Schemes;

/// <summary>The failover schemes by name.</summary>
internal static class SchemeCatalog
{
    public const string Lfa = "lfa";

    public static IReadOnlyList<string> Names { get; } = [SchemeOptions.Heuristic, Lfa];

    /// <exception cref="InputException">The scheme is unknown, or a setting does not fit it or the network.</exception>
    public static void Check(Network network, SchemeOptions options)
    {
        if (!Names.Contains(options.Name))
        {
            throw new InputException(
                $"There is no scheme \"{options.Name}\". Choose from {string.Join(", ", Names)}." + Spelling.Suggest(options.Name, Names));
        }

        _ = options.ProneLinks.Select(network.FindLink).ToArray();
    }

    /// <summary>
    /// One destination's tables, for every scheme but the heuristic. <paramref name="notes"/> receives sentences for the user,
    /// such as an objective before and after.
    /// </summary>
    public static DestinationTables Build(
        Network network, int destination, JobOptions options, Budget budget, ICollection<string>? notes = null) =>
        options.Scheme.Name switch
        {
            Lfa => LoopFreeAlternates.Tables(network.Graph, destination, budget),
            var other => throw new ArgumentException($"{other} is not built here.", nameof(options)),
        };
}
