namespace FrrGrid;

/// <summary>A cable between two different nodes. It fails in both directions at once.</summary>
/// <param name="Id">Unique within its network, and never <c>local</c> or <c>*</c>.</param>
/// <param name="A">The id of the node at one end.</param>
/// <param name="B">The id of the node at the other end.</param>
public sealed record Link(string Id, string A, string B)
{
    /// <summary>The positive routing metric. A link without one counts as 1.</summary>
    public double? Weight { get; init; }

    /// <summary>The name of the port at <see cref="A"/>.</summary>
    public string? PortA { get; init; }

    /// <summary>The name of the port at <see cref="B"/>.</summary>
    public string? PortB { get; init; }
}
