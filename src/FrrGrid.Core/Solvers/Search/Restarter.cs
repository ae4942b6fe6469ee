using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using static FrrGrid.Tuning.Restarts;

namespace FrrGrid.Solvers;

/// <summary>
/// Takes a search back to its start now and then: most runs end soon, but some get into a trap that they never leave. A large
/// block has many hard spots, and no run is lucky at all of them, so there it takes back only the lists around the present one.
/// </summary>
/// <param name="routing">At its start.</param>
/// <param name="pool">The search's own.</param>
internal sealed class Restarter(Routing routing, DeliveryPool pool)
{
    private readonly Graph _graph = routing.Graph;
    private readonly Routing _start = routing.Clone();
    private readonly Luby _runs = new();
    private long _setbacksBeforeRun;

    /// <param name="setbacks">All so far. Some member must be failing.</param>
    public void RestartIfStuck(long setbacks)
    {
        var isLocal = _graph.LinkCount > MostLinksForWhole;
        if (setbacks - _setbacksBeforeRun <= (isLocal ? SetbacksInLocalRun : SetbacksPerLink * _graph.LinkCount) * _runs.Term)
        {
            return;
        }

        if (isLocal)
        {
            ResetAround(pool.Failing.MaxBy(member => pool[member].Weight));
            pool.Decay(Halvings);
            pool.Refresh();
        }
        else
        {
            routing.CopyFrom(_start);
            pool.Clear();
        }

        _setbacksBeforeRun = setbacks;
        _runs.Advance();
    }

    private void ResetAround(int member)
    {
        var ends = pool[member].Delivery.Failed.Select(_graph.Ends).SelectMany(link => (int[])[link.A, link.B]);
        int[] trouble = [.. ends.Union(pool.WalkOf(member).ToArray().Select(routing.States.NodeOf))];
        var nearest = new int[_graph.NodeCount];
        var count = Connectivity.Flood(_graph, trouble, new bool[_graph.LinkCount], new bool[nearest.Length], nearest);
        foreach (var node in nearest.AsSpan(0, (int)Math.Min(count, trouble.Length + (NodesAround * _runs.Term))))
        {
            foreach (var state in node == routing.Root ? [] : routing.States.At(node))
            {
                routing.Set(state, _start.List(state));
            }
        }
    }
}
