using System.Text;

namespace FrrGrid.Formats.Tests;

/// <summary>Damages a good file as editors, transfers and slips of the hand do.</summary>
internal static class Mutations
{
    private static readonly string[] Insertions =
        ["\"", "'", "[", "]", "{", "}", "(", ")", "<", ">", ",", ";", ":", "=", "\n", " ", "\t", "\\", "#", "-",
            "--", "&", "*a", "&a ", "\\ud800", "/", "/*", "0", "-1", "1e999", "NaN", "99999999999", "null", "é", "? ", "|", "!"];

    /// <summary>Each damaged file must give a result, or an error that names a file. Anything else fails the test.</summary>
    public static void AssertResultOrClearError(string text, Action<byte[]> read, int count = 1000, string place = "net")
    {
        var refused = 0;
        for (var seed = 0; seed < count; seed++)
        {
            var bytes = Of(Encoding.UTF8.GetBytes(text), new SeededRandom(seed));
            if (Record.Exception(() => read(bytes)) is { } error)
            {
                refused++;

                // Wording a stack trace costs more than the reading, so it is done only on failure.
                if (error is not InputException || !error.Message.StartsWith(place, StringComparison.Ordinal))
                {
                    Assert.Fail($"Seed {seed}: {error}\n{Encoding.UTF8.GetString(bytes)}");
                }
            }
        }

        Assert.InRange(refused, 1, count - 1);
    }

    private static byte[] Of(byte[] bytes, SeededRandom random)
    {
        for (var change = random.Next(3); change >= 0 && bytes.Length > 0; change--)
        {
            var start = random.Next(bytes.Length);
            var end = Math.Min(bytes.Length, start + 1 + random.Next(random.Next(2) == 0 ? 3 : 40));
            bytes = random.Next(8) switch
            {
                0 => bytes[..start],
                1 or 2 => [.. bytes[..start], .. bytes[end..]],
                3 => [.. bytes[..end], .. bytes[start..]],
                4 => [.. bytes[..start], (byte)random.Next(256), .. bytes[(start + 1)..]],
                var kind =>
                    [.. bytes[..start], .. Encoding.UTF8.GetBytes(Insertions[random.Next(Insertions.Length)]),
                        .. bytes[(kind == 5 ? end : start)..]],
            };
        }

        return bytes;
    }
}
