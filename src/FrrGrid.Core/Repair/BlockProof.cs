using FrrGrid.Verification;

namespace FrrGrid.Repair;

/// <summary>A checked refutation, and the part of the network that it is numbered in.</summary>
/// <param name="Links">
/// That part's links, ascending: a block, or the whole network for a proof that needs pins across blocks.
/// </param>
/// <param name="Root">The part's own number for its node nearest to the destination.</param>
/// <param name="Refutation">The loops.</param>
internal sealed record BlockProof(int[] Links, int Root, Refutation Refutation)
{
    /// <summary>The one source that it is about, which not even a table of its own can serve.</summary>
    public int? Source { get; init; }
}
