using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FrrGrid.Forwarding;
using FrrGrid.Graphs;

namespace FrrGrid.Load;

/// <summary>
/// What further failures change in a routed flow. Only the traffic that comes to a failed link moves: it is taken off its old
/// ways and sent anew, and where old and new meet again below all failed links, they cancel out.
/// </summary>
internal sealed class Rerouting(Graph graph, RoutedFlow routed, List<Change> changes)
{
    // Less than this share of a stop's traffic is a rounding error.
    private const double Nothing = 1e-12;

    private readonly Stack<(int Stop, double Volume)> _toSend = [];

    // By rank: the change in what comes in, whether there is one (as bits), and whether it sends on a failed link.
    private double[] _pending = [];
    private ulong[] _isPending = [];
    private bool[] _isHit = [];
    private int _lowestHit;

    // Traffic that is cut off may cancel other traffic by chance. Then the links below must still show among the changes.
    private bool _mayCancel;

    public long Steps { get; set; }

    /// <summary>Prepares for these links to fail.</summary>
    /// <returns>Whether any traffic comes to them. If so, <see cref="TryAppend"/> must follow.</returns>
    public bool Hits(ReadOnlySpan<int> links)
    {
        if (_pending.Length < routed.Count)
        {
            (_pending, _isHit) = (new double[2 * routed.Count], new bool[2 * routed.Count]);
            _isPending = new ulong[(routed.Count / 32) + 1];
        }

        _lowestHit = int.MaxValue;
        foreach (var link in links)
        {
            for (var hop = routed.LastOn(link); hop != RoutedFlow.None; hop = routed.Hops[hop].EarlierOnLink)
            {
                var rank = routed.Hops[hop].From;
                (_isHit[rank], _lowestHit) = (true, Math.Min(_lowestHit, rank));
                Pend(rank, 0);
            }
        }

        return _lowestHit != int.MaxValue;
    }

    /// <summary>Appends to the changes, with one for each arc that the moved traffic takes or took.</summary>
    /// <param name="flow">It sees the new failures.</param>
    /// <param name="before">Each node's component before the failures.</param>
    /// <param name="after">And after them; null where they are the same.</param>
    /// <returns>False, and nothing is appended, where some traffic may be lost or takes very many ways.</returns>
    public bool TryAppend(Flow flow, int[] before, int[]? after)
    {
        var known = changes.Count;
        foreach (var (source, volume) in after is null ? [] : flow.Demands)
        {
            if (!flow.IsConnected(source, after!) && flow.IsConnected(source, before))
            {
                changes.Add(new(graph.CutOffColumn(), volume));
                Pend(routed.RankOf(flow.Worst.Ways.StartOf(source)), -volume);
            }
        }

        _mayCancel = changes.Count == known;
        PassOn(_lowestHit);
        var arrives = Send(flow.Worst.Ways, flow.Worst.Down);
        PassOn(0);
        CollectionsMarshal.SetCount(changes, arrives ? changes.Count : known);
        return arrives;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pend(int rank, double volume)
    {
        _pending[rank] += volume;
        _isPending[rank / 64] |= 1UL << rank;
    }

    /// <summary>Takes pending changes along the old ways, highest rank first, down to a rank.</summary>
    private void PassOn(int lowest)
    {
        for (var word = (routed.Count - 1) / 64; word >= lowest / 64; word--)
        {
            while (_isPending[word] != 0 && (64 * word) + BitOperations.Log2(_isPending[word]) is var rank && rank >= lowest)
            {
                var (change, volume) = (_pending[rank], routed.VolumeAt(rank));
                (_pending[rank], _isPending[word]) = (0, _isPending[word] ^ (1UL << rank));
                if (_isHit[rank])
                {
                    if (volume + change > Nothing * volume)
                    {
                        _toSend.Push((routed.StopAt(rank), volume + change));
                    }

                    (change, _isHit[rank]) = (-volume, false);
                }

                foreach (ref readonly var hop in _mayCancel && Math.Abs(change) <= Nothing * volume ? [] : routed.HopsFrom(rank))
                {
                    if (hop.Arc != RoutedFlow.None)
                    {
                        changes.Add(new(hop.Arc, hop.Share * change));
                    }

                    if (hop.To != RoutedFlow.None)
                    {
                        Pend(hop.To, hop.Share * change);
                    }
                }
            }
        }
    }

    /// <summary>Follows the new ways until they join old ones that no failed link lies on.</summary>
    private bool Send(Ways ways, bool[] down)
    {
        var stepsLeft = 2 * (routed.Count + graph.NodeCount);
        while (_toSend.TryPop(out var sent))
        {
            var (stop, volume) = sent;
            while (stop != Ways.Arrival && (uint)routed.RankOf(stop) >= (uint)_lowestHit)
            {
                var (first, end) = ways.LiveGroup(stop, down);
                if (first == end || --stepsLeft < 0)
                {
                    _toSend.Clear();
                    return false;
                }

                volume = end == first + 1 ? volume : volume / ways.CountLive(first, end, down);
                for (var place = first + 1; place < end; place++)
                {
                    if (!new FailedFlags(down).Has(ways[place].Link))
                    {
                        _toSend.Push((Take(place, volume), volume));
                    }
                }

                stop = Take(first, volume);
            }

            if (stop != Ways.Arrival)
            {
                Pend(routed.RankOf(stop), volume);
            }
        }

        return true;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        int Take(int place, double volume)
        {
            if (ways[place].Link != StateSpace.NoLink)
            {
                changes.Add(new(ways[place].InPort, volume));
            }

            return ways.Next(place);
        }
    }
}
