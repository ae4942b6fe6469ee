namespace FrrGrid;

/// <summary>The construction that synthesis starts from.</summary>
public sealed record SchemeOptions
{
    internal const string Heuristic = "heuristic";

    /// <summary>The scheme's name, as <c>--scheme</c> takes it.</summary>
    public string Name { get; init; } = Heuristic;
}
