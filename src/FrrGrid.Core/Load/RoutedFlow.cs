using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FrrGrid.Forwarding;
using FrrGrid.Graphs;

namespace FrrGrid.Load;

/// <summary>
/// Where a flow goes in one scenario. Traffic splits evenly over an equal-cost group, and a demand that is cut off or may be lost
/// is put on no link. Each stop that carries traffic has a <b>rank</b>, which falls along every way.
/// </summary>
internal sealed class RoutedFlow(Graph graph)
{
    public const int None = -1;

    private readonly int[] _lastOnLink = new int[graph.LinkCount];
    private readonly List<Hop> _hops = [];
    private (int Stop, double Volume, int FirstHop, int EndHop)[] _ranked = [];
    private int[] _rankOf = [];

    public double CutOff { get; private set; }

    public double Lost { get; private set; }

    /// <summary>One more than the highest rank.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<Hop> Hops => CollectionsMarshal.AsSpan(_hops);

    public int RankOf(int stop) => stop < _rankOf.Length ? _rankOf[stop] : None;

    public int StopAt(int rank) => _ranked[rank].Stop;

    public double VolumeAt(int rank) => _ranked[rank].Volume;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Hop> HopsFrom(int rank) => Hops[_ranked[rank].FirstHop.._ranked[rank].EndHop];

    /// <summary>Where in <see cref="Hops"/> the chain of those over a link begins, or <see cref="None"/>.</summary>
    public int LastOn(int link) => _lastOnLink[link];

    /// <summary>Routes all demands under the failures that the flow sees now.</summary>
    public void Route(Flow flow, int[] componentOf)
    {
        var (worst, ways) = (flow.Worst, flow.Worst.Ways);
        worst.Forget();
        (CutOff, Lost) = (0, 0);
        foreach (var (source, volume) in flow.Demands)
        {
            var isConnected = flow.IsConnected(source, componentOf);
            CutOff += isConnected ? 0 : volume;
            Lost += isConnected && worst.HopsFrom(ways.StartOf(source)) == WorstWay.Lost ? volume : 0;
        }

        Rank(worst);
        foreach (var (source, volume) in flow.Demands)
        {
            if (flow.IsConnected(source, componentOf) && (Lost == 0 || worst.HopsFrom(ways.StartOf(source)) != WorstWay.Lost))
            {
                _ranked[_rankOf[ways.StartOf(source)]].Volume += volume;
            }
        }

        for (var rank = Count - 1; rank >= 0; rank--)
        {
            Split(rank, ways, worst.Down);
        }
    }

    public void AppendTo(List<Change> changes, int sign)
    {
        changes.Add(new(graph.CutOffColumn(), sign * CutOff));
        changes.Add(new(graph.LostColumn(), sign * Lost));
        foreach (ref readonly var hop in Hops)
        {
            if (hop.Arc != None)
            {
                changes.Add(new(hop.Arc, sign * hop.Share * _ranked[hop.From].Volume));
            }
        }
    }

    private void Rank(WorstWay worst)
    {
        Count = worst.Finished.Count;
        if (_rankOf.Length < worst.Ways.Count)
        {
            (_rankOf, _ranked) = (new int[2 * worst.Ways.Count], new (int, double, int, int)[2 * worst.Ways.Count]);
        }

        Array.Fill(_rankOf, None);
        Array.Fill(_lastOnLink, None);
        _hops.Clear();
        for (var rank = 0; rank < Count; rank++)
        {
            (_ranked[rank], _rankOf[worst.Finished[rank]]) = ((worst.Finished[rank], 0, 0, 0), rank);
        }
    }

    private void Split(int rank, Ways ways, bool[] down)
    {
        ref var from = ref _ranked[rank];
        if (from.Volume == 0)
        {
            _rankOf[from.Stop] = None;
            return;
        }

        var (first, end) = ways.LiveGroup(from.Stop, down);
        var share = 1.0 / ways.CountLive(first, end, down);
        from.FirstHop = _hops.Count;
        for (var place = first; place < end; place++)
        {
            if (ways[place] is var (link, _, arc, _, _) && !new FailedFlags(down).Has(link))
            {
                var (to, hasLink) = (_rankOf[ways.Next(place)], link != StateSpace.NoLink);
                _hops.Add(new(rank, to, hasLink ? arc : None, hasLink ? _lastOnLink[link] : None, share));
                if (hasLink)
                {
                    _lastOnLink[link] = _hops.Count - 1;
                }

                if (to != None)
                {
                    _ranked[to].Volume += share * from.Volume;
                }
            }
        }

        from.EndHop = _hops.Count;
    }

    /// <param name="From">A rank.</param>
    /// <param name="To">A rank, or <see cref="None"/> where the traffic arrives.</param>
    /// <param name="Arc"><see cref="None"/> for a second lookup at the same node.</param>
    /// <param name="EarlierOnLink">The next in the chain of hops over the same link.</param>
    /// <param name="Share">Of the traffic at <paramref name="From"/>.</param>
    internal readonly record struct Hop(int From, int To, int Arc, int EarlierOnLink, double Share);
}
