namespace FrrGrid.Formats.Text;

internal static class Words
{
    private const int LongestQuote = 60;
    private const int LongestList = 5;

    /// <summary>Lower case, letters and digits only: "Start Port", "start_port" and "StartPort" are one key.</summary>
    public static string Key(ReadOnlySpan<char> name)
    {
        Span<char> key = stackalloc char[Math.Min(name.Length, 128)];
        var length = 0;
        foreach (var letter in name[..key.Length])
        {
            if (char.IsLetterOrDigit(letter))
            {
                key[length++] = char.ToLowerInvariant(letter);
            }
        }

        return new(key[..length]);
    }

    /// <summary>A user's text for a message: quoted, short, and on one line.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text[..Math.Min(text.Length, LongestQuote)].ToArray().Select(letter => char.IsControl(letter) ? '?' : letter);
        return $"\"{string.Concat(shown)}{(text.Length > LongestQuote ? "..." : "")}\"";
    }

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The first few items, and how many more there are.</summary>
    public static string Some(IReadOnlyCollection<string> items) => items.Count > LongestList
        ? $"{string.Join(", ", items.Take(LongestList))} and {items.Count - LongestList:N0} more"
        : string.Join(", ", items);
}
