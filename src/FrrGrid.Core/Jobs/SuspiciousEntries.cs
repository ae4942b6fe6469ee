using System.Collections;
using System.Numerics;

namespace FrrGrid.Jobs;

/// <summary>
/// Suspicious entries as one bit for each state, named only when they are read. Tables that fail have most of their entries
/// here, and as names those would outweigh the tables in memory, in messages and in the store.
/// </summary>
internal sealed class SuspiciousEntries(Network network, byte[] bits) : IReadOnlyList<EntryKey>
{
    private int[]? _states;

    public byte[] Bits => bits;

    public int Count => bits.Sum(part => BitOperations.PopCount(part));

    public EntryKey this[int index] => network.KeyOf((_states ??= [.. States()])[index]);

    public static SuspiciousEntries Of(Network network, int[] states)
    {
        var bits = new byte[states.Length == 0 ? 0 : (network.Graph.StateCount + 7) / 8];
        foreach (var state in states)
        {
            bits[state / 8] |= (byte)(1 << (state % 8));
        }

        return new(network, bits);
    }

    public IEnumerator<EntryKey> GetEnumerator() => States().Select(network.KeyOf).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private IEnumerable<int> States() =>
        bits.Length == 0 ? [] : network.StatesInReadingOrder().Where(state => (bits[state / 8] & (1 << (state % 8))) != 0);
}
