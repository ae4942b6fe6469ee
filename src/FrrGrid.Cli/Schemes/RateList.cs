using System.Globalization;
using FrrGrid.Evaluation;
using FrrGrid.Formats.Text;

namespace FrrGrid.Cli.Schemes;

/// <summary>Rates as they are typed: <c>0.5</c>, <c>0.2,0.4</c> or <c>FROM:TO:STEP</c>.</summary>
internal static class RateList
{
    /// <returns>Ascending, without repeats.</returns>
    public static double[] Parse(IEnumerable<string> words) =>
        [.. words.SelectMany(word => word.Split(',').SelectMany(item => Expand(item, word))).Distinct().Order()];

    // Decimals, so that 0.1:0.3:0.1 ends on 0.3.
    private static IEnumerable<double> Expand(string item, string word)
    {
        var numbers = Array.ConvertAll(item.Split(':'), text =>
            decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) &&
                number is >= 0 and <= int.MaxValue
                ? number
                : throw Refusal("a number from 0 up, a list such as 0.2,0.4 or a range such as 0.1:0.9:0.2"));
        var (from, to, step) = numbers switch
        {
            [var only] => (only, only, 1),
            [var first, var last] when decimal.IsInteger(first) && decimal.IsInteger(last) => (first, last, 1),
            [var first, var last, var by] => (first, last, by),
            _ => throw Refusal("a range as FROM:TO:STEP"),
        };
        return step > 0 && from <= to && to - from < step * Experiment.MostRates
            ? Enumerable.Range(0, (int)((to - from) / step) + 1).Select(index => (double)(from + (index * step)))
            : throw Refusal($"a rising range of at most {Experiment.MostRates:N0} steps");

        InputException Refusal(string expected) => new($"--rate takes {expected}, not {Words.Quote(word)}.");
    }
}
