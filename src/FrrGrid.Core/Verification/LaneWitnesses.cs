using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FrrGrid.Graphs;

namespace FrrGrid.Verification;

/// <summary>Replays a lost packet in one lane, and offers it as a witness if it meets every link that has failed there.</summary>
/// <param name="graph">The network.</param>
/// <param name="down">By link, the lanes in which it has failed.</param>
/// <param name="evidence">Where witnesses go.</param>
internal sealed class LaneWitnesses<TMask>(Graph graph, TMask[] down, Evidence evidence)
    where TMask : unmanaged, IMask<TMask>
{
    private readonly long[] _passedIn = new long[graph.StateCount];
    private readonly List<int> _met = [];
    private readonly bool[] _noneDown = new bool[graph.LinkCount];

    // By source, which has only one routing: whether its packet arrives when nothing fails.
    private readonly bool?[] _arrives = new bool?[graph.NodeCount];
    private long _replay;

    /// <returns>The steps taken.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Offer(Routing routing, int source, int lane, int failedCount)
    {
        var state = graph.Local(source);
        var hasLead = _arrives[source] ??= routing.Arrives(state, _noneDown);
        var (steps, lead) = (0, 0);
        _met.Clear();
        for (_replay++; state != Routing.End && _passedIn[state] != _replay && _met.Count < failedCount; steps++)
        {
            _passedIn[state] = _replay;
            var place = routing.Start[state];
            while ((state = routing.Arcs[place++]) != Routing.End && Lanes.Has(ref down[Graph.LinkOf(state)], lane))
            {
                if (!_met.Contains(Graph.LinkOf(state)))
                {
                    _met.Add(Graph.LinkOf(state));
                }
            }

            if (hasLead && _met.Count == 0 && !evidence.Wants(failedCount, ++lead, source))
            {
                return steps;
            }
        }

        if (_met.Count == failedCount)
        {
            evidence.Offer(source, CollectionsMarshal.AsSpan(_met), lead);
        }

        return steps;
    }
}
