using System.Runtime.InteropServices;

namespace FrrGrid;

/// <summary>Collects entries in any order. Setting a slot again replaces its list.</summary>
internal sealed class TableBuilder
{
    private readonly Dictionary<int, (int Start, int Length)> _entries = [];
    private readonly List<int> _arcs = [];

    public TableBuilder(Table? start = null)
    {
        for (var index = 0; index < start?.Slots.Length; index++)
        {
            Set(start.Slots[index], start.ListAt(index));
        }
    }

    public bool Contains(int slot) => _entries.ContainsKey(slot);

    public void Set(int slot, ReadOnlySpan<int> arcs)
    {
        _entries[slot] = (_arcs.Count, arcs.Length);
        _arcs.AddRange(arcs);
    }

    public Table Build()
    {
        var slots = _entries.Keys.ToArray();
        Array.Sort(slots);
        var ends = new int[slots.Length];
        var arcs = new int[_entries.Values.Sum(entry => entry.Length)];
        var end = 0;
        for (var index = 0; index < slots.Length; index++)
        {
            var (start, length) = _entries[slots[index]];
            CollectionsMarshal.AsSpan(_arcs).Slice(start, length).CopyTo(arcs.AsSpan(end));
            ends[index] = end += length;
        }

        return new Table(slots, ends, arcs);
    }
}
