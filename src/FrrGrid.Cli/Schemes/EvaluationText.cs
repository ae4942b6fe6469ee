using FrrGrid.Evaluation;
using FrrGrid.Formats.Charts;

namespace FrrGrid.Cli.Schemes;

/// <summary>An evaluation in the terminal: one table for each rate.</summary>
internal static class EvaluationText
{
    private static readonly string[] Columns =
        ["scheme", "delivered", "95% interval", "hops", "stretch", "worst", "load", "entries"];

    public static void Print(EvaluationReport report)
    {
        Terminal.Line(report.Title, Tone.Strong);
        foreach (var results in report.Results.GroupBy(result => result.Rate))
        {
            Terminal.Line();
            var connected = Percent(results.First().Connected);
            Terminal.Line($"{report.RateName} {results.Key}: {connected} of the pairs are still connected");
            Terminal.Table(Columns, results.Select(Cells), "  ");
        }

        Terminal.Line();
        Terminal.Line("stretch, worst: hops beyond the shortest path that is left. entries: for one destination.", Tone.Faint);
        Terminal.Line($"load: packets on the busiest link when up to {Target.MostSenders} nodes send one each.", Tone.Faint);
        foreach (var note in report.Notes)
        {
            Terminal.Line(note);
        }
    }

    private static string[] Cells(SchemeResult result) =>
    [
        result.Scheme,
        Percent(result.Delivered),
        $"{Percent(result.Interval.Low)} to {Percent(result.Interval.High)}",
        result.Hops is { } hops ? $"{hops:0.00}" : "-",
        result.Stretch is { } stretch ? $"{stretch:0.00}" : "-",
        result.WorstStretch is { } worst ? $"{worst}" : "-",
        $"{result.Load:0.0}",
        $"{result.Entries:N0}",
    ];

    /// <summary>Never rounds a loss up to 100%.</summary>
    private static string Percent(double share) => $"{Math.Min(100 * share, share < 1 ? 99.99 : 100):0.00}%";
}
