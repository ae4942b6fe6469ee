using System.Globalization;
using FrrGrid.Formats.Text;
using FrrGrid.Schemes;

namespace FrrGrid.Cli.Schemes;

/// <summary>
/// A scheme as evaluate takes it: a name and its settings, such as <c>arborescences:bonsai:depth</c> or <c>synth:2</c>.
/// </summary>
/// <param name="Name">Its name in the results.</param>
/// <param name="Options">The construction.</param>
/// <param name="K">For <c>synth</c>, the failures that its tables are made to withstand; null for tables as built.</param>
internal sealed record SchemeChoice(string Name, SchemeOptions Options, int? K = null)
{
    public const string Synth = "synth";

    public static IReadOnlyList<string> Names { get; } = [.. SchemeCatalog.Names, Synth];

    /// <param name="word">As typed.</param>
    /// <param name="arborescences">The settings that the flags give.</param>
    /// <param name="k">For a plain <c>synth</c>.</param>
    public static SchemeChoice Parse(string word, SchemeOptions arborescences, int k)
    {
        word = word.Trim().ToLowerInvariant();
        return word.Split(':') switch
        {
            [Synth] => new(word, new(), k),
            [Synth, "all"] => new(word, new(), JobOptions.AllFailures),
            [Synth, var text] when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var own) =>
                new(word, new(), own),
            [SchemeCatalog.Arborescences, .. var settings] => new(word, settings.Aggregate(arborescences, With)),
            [var name] when Names.Contains(name) => new(word, new() { Name = name }),
            _ => throw new InputException(
                $"There is no scheme {Words.Quote(word)}. Choose from {string.Join(", ", Names)}, " +
                "synth:K and arborescences:SETTING." + Spelling.Suggest(word, Names)),
        };
    }

    private static SchemeOptions With(SchemeOptions options, string setting) =>
        TypedOptions.Parse<Decomposition>(setting) is { } method ? options with { Decomposition = method }
        : TypedOptions.Parse<ArborescenceObjective>(setting) is { } objective ? options with { Optimize = objective }
        : throw new InputException(
            $"arborescences has no setting {Words.Quote(setting)}. Give a value of --decomposition or --optimize.");
}
