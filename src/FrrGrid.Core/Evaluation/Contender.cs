using FrrGrid.Schemes;
using FrrGrid.Schemes.Trees;
using FrrGrid.Synthesis;

namespace FrrGrid.Evaluation;

/// <summary>One of the schemes that are compared.</summary>
/// <param name="Name">Its name in the results.</param>
/// <param name="TablesFor">A destination's tables. Called once for each, from any thread.</param>
/// <param name="Growth">For TREE, whose source tables are only built for the sources that are drawn.</param>
internal sealed record Contender(string Name, Func<int, DestinationTables> TablesFor, TreeGrowth? Growth = null)
{
    /// <summary>A scheme's tables as built, without repair.</summary>
    public static Contender Of(string name, Network network, SchemeOptions scheme, long seed, CancellationToken cancellation = default)
    {
        SchemeCatalog.Check(network, scheme);
        JobOptions options = new() { K = 0, Scheme = scheme, Seed = seed };
        return SchemeCatalog.GrowthOf(scheme.Name) is { } growth
            ? new(name, destination => new(destination, null, []), growth)
            : new(name, destination => scheme.Name == SchemeOptions.Heuristic
                ? Heuristic.Tables(network.Graph, destination)
                : SchemeCatalog.Build(network, destination, options, Budget.Unlimited(cancellation)));
    }

    public static Contender Of(string name, TableSet tables) => new(name, destination => tables.For(destination)!);
}
