using System.Text.RegularExpressions;

namespace FrrGrid.Formats.Tables;

/// <summary>
/// Keeps a name as text in a spreadsheet: one that would run as a formula, or turn into a date or a number, gets a leading
/// apostrophe.
/// </summary>
internal static partial class CsvCell
{
    public static string Write(string text)
    {
        text = NeedsGuard().IsMatch(text) ? $"'{text}" : text;
        return NeedsQuotes().IsMatch(text) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    public static string Read(string cell) => cell.StartsWith('\'') ? cell[1..] : cell;

    [GeneratedRegex(
        @"^([\s=+\-@'\uFF1D\uFF0B\uFF0D\uFF20]|(?!(0|[1-9][0-9]{0,9}|[0-9]+(\.[0-9]+){3})\z)[0-9.][0-9.,:/eE%+ -]*\z)")]
    private static partial Regex NeedsGuard();

    [GeneratedRegex(@"[,;|""\t\r\n]|^[#%/]|\s\z")]
    private static partial Regex NeedsQuotes();
}
