using System.CommandLine;
using System.Globalization;
using System.Numerics;
using System.Text.Json;

namespace FrrGrid.Cli;

/// <summary>Options that refuse a bad value in plain words.</summary>
internal static class TypedOptions
{
    private const string PositiveNumber = "a number above 0, such as 0.5";
    private static readonly string PositiveInteger = $"a whole number from 1 to {int.MaxValue}";

    /// <summary>An enum value as it is typed, such as <c>risk-groups</c>.</summary>
    public static string Word<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static T? Parse<T>(string word)
        where T : struct, Enum => Enum.GetValues<T>().Cast<T?>()
            .FirstOrDefault(value => Word(value!.Value).Equals(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>One of <paramref name="values"/>, or of all if none are given; the first by default.</summary>
    public static Option<T> Choice<T>(string name, string helpName, string description, params T[] values)
        where T : struct, Enum
    {
        var allowed = values.Length > 0 ? values : Enum.GetValues<T>();
        var words = string.Join(", ", allowed.Select(Word));
        return new(name)
        {
            Description = $"{description}: {words}. [default: {Word(allowed[0])}]",
            HelpName = helpName,
            CustomParser = result => Parse<T>(result.Tokens[^1].Value) is { } value && allowed.Contains(value)
                ? value
                : CommonOptions.Refuse<T>(result, $"one of {words}"),
        };
    }

    /// <summary>A number above 0. Required, unless it has a default.</summary>
    public static Option<T> Positive<T>(string name, string helpName, string description, T? byDefault = null)
        where T : struct, INumber<T> => new(name)
        {
            Description = description,
            HelpName = helpName,
            Required = byDefault is null,
            DefaultValueFactory = byDefault is { } value ? _ => value : null,
            CustomParser = result =>
                T.TryParse(result.Tokens[^1].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) &&
                    number > T.Zero && T.IsFinite(number)
                    ? number
                    : CommonOptions.Refuse<T>(result, typeof(T) == typeof(int) ? PositiveInteger : PositiveNumber),
        };

    /// <summary>The time for each destination.</summary>
    public static Option<double> Timeout(string description) => Positive<double>("--timeout", "SECONDS", description, 10);

    public static TimeSpan ToTime(double seconds) => TimeSpan.FromSeconds(Math.Clamp(seconds, 1e-3, 1e9));
}
