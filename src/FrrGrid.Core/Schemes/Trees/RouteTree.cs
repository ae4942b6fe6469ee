namespace FrrGrid.Schemes.Trees;

/// <summary>
/// A place in a tree that hangs from the source, with the ways on from it in the order that a packet tries them.
/// </summary>
/// <param name="arc">The arc that leads here. A leaf's arc ends at the destination.</param>
internal sealed class RouteTree(int arc)
{
    public int Arc { get; } = arc;

    public List<RouteTree> Branches { get; } = [];

    /// <summary>Hops from here to the destination over the nearest leaf.</summary>
    public int Distance { get; set; }
}
