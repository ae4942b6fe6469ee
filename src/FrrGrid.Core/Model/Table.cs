namespace FrrGrid;

/// <summary>
/// Priority lists by slot (see <see cref="Graphs.Graph"/>), as the arcs that leave the slot's node. Immutable and sparse.
/// An empty list drops the packet; a missing one defers to the next entry that applies.
/// </summary>
/// <param name="Slots">The slots that have an entry, ascending.</param>
/// <param name="Ends">Where each entry's list ends in <paramref name="Arcs"/>.</param>
/// <param name="Arcs">All lists, one after another.</param>
internal sealed record Table(int[] Slots, int[] Ends, int[] Arcs)
{
    public static readonly Table Empty = new([], [], []);

    /// <summary>The list of the entry for <c>Slots[index]</c>.</summary>
    public ReadOnlySpan<int> ListAt(int index) => Arcs.AsSpan((index == 0 ? 0 : Ends[index - 1])..Ends[index]);

    public bool TryGet(int slot, out ReadOnlySpan<int> list)
    {
        var index = Array.BinarySearch(Slots, slot);
        list = index < 0 ? default : ListAt(index);
        return index >= 0;
    }

    public bool Equals(Table? other) =>
        other is not null && Slots.SequenceEqual(other.Slots) && Ends.SequenceEqual(other.Ends) && Arcs.SequenceEqual(other.Arcs);

    public override int GetHashCode() => HashCode.Combine(Slots.Length, Arcs.Length);
}
