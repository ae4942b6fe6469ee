using System.Runtime.CompilerServices;
using FrrGrid.Graphs;

namespace FrrGrid.Verification;

/// <summary>
/// Follows packets of one routing through all lanes at once, parting only where a link is down in some. In each lane a state is
/// walked once: a packet that comes to it again shares the fate of the first, or is in a loop if that was itself.
/// </summary>
/// <param name="graph">The network.</param>
/// <param name="down">By link, the lanes in which it has failed.</param>
internal sealed class BatchWalker<TMask>(Graph graph, TMask[] down)
    where TMask : unmanaged, IMask<TMask>
{
    private readonly TMask[] _seen = new TMask[graph.StateCount];
    private readonly TMask[] _delivered = new TMask[graph.StateCount];
    private readonly int[] _visited = new int[graph.StateCount];
    private int _visitedCount;

    // The present packet's hops. Those of any one lane are in the order of its walk.
    private Hop[] _hops = new Hop[64];

    /// <summary>The states that some packet has come to in some lane.</summary>
    public ReadOnlySpan<int> Visited => _visited.AsSpan(0, _visitedCount);

    /// <summary>The lanes in which a packet has passed this state and not arrived.</summary>
    public TMask Lost(int state) => _seen[state] & ~_delivered[state];

    /// <returns>The steps taken.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Send(Routing routing, int source, TMask lanes)
    {
        var (seen, delivered, starts, arcs, hops) = (_seen, _delivered, routing.Start, routing.Arcs, _hops);
        hops[0] = new(Routing.End, graph.Local(source), lanes);
        var count = 1;
        for (var next = 0; next < count; next++)
        {
            var state = hops[next].To;
            var moving = hops[next].Lanes & ~seen[state];
            if (!moving.Any)
            {
                continue;
            }

            if (!seen[state].Any)
            {
                _visited[_visitedCount++] = state;
            }

            seen[state] |= moving;
            if (graph.NodeOf(state) == routing.Root)
            {
                delivered[state] |= moving;
                continue;
            }

            for (var place = starts[state]; moving.Any && arcs[place] is var arc and not Routing.End; place++)
            {
                var taking = moving & ~down[Graph.LinkOf(arc)];
                moving ^= taking;
                if (taking.Any)
                {
                    hops = count < hops.Length ? hops : MoreHops();
                    hops[count++] = new(state, arc, taking);
                }
            }
        }

        for (var last = count - 1; last > 0; last--)
        {
            delivered[hops[last].From] |= hops[last].Lanes & delivered[hops[last].To];
        }

        return count;
    }

    /// <summary>Forgets all walks, as it must before the routing or the failures change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clear()
    {
        foreach (var state in Visited)
        {
            _seen[state] = _delivered[state] = default;
        }

        _visitedCount = 0;
    }

    private Hop[] MoreHops()
    {
        Array.Resize(ref _hops, 2 * _hops.Length);
        return _hops;
    }

    private readonly record struct Hop(int From, int To, TMask Lanes);
}
