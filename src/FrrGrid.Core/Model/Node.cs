namespace FrrGrid;

/// <summary>A router or switch.</summary>
/// <param name="Id">Unique within its network.</param>
public sealed record Node(string Id)
{
    /// <summary>For display; need not be unique.</summary>
    public string? Label { get; init; }

    /// <summary>Longitude, or a drawing's horizontal position.</summary>
    public double? X { get; init; }

    /// <summary>Latitude, or a drawing's vertical position; grows upwards.</summary>
    public double? Y { get; init; }

    /// <summary>The IP prefixes that are delivered here, such as <c>192.0.2.1/32</c>.</summary>
    public IReadOnlyList<string> Prefixes { get; init; } = [];
}
