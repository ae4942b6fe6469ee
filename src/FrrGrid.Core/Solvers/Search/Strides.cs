using System.Runtime.CompilerServices;
using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Verification;

namespace FrrGrid.Solvers;

/// <summary>
/// Moves one delivery's packet at a time through a routing, for the <see cref="DeliveryPool"/>. A stride leaps over the nodes
/// that pass packets on, and where no failure is near it takes one lookup.
/// </summary>
internal sealed class Strides
{
    private readonly Routing _routing;
    private readonly bool[]? _neverFails;
    private readonly bool _mayLeap;

    // Two more links: one that is always up, and one that is always down.
    private readonly bool[] _down;
    private readonly int _upLink, _downLink;

    // By state: what the delivery in hand takes in an equal-cost group, where that is not the first live place.
    private readonly int[]? _picks;

    // By state: where nodes that pass packets on take it, unless one link on the way is down and it comes back.
    private readonly (int Exit, int Unless)[] _leaps;

    // By state: its first link, and the leap that follows.
    private readonly (int Link, int Exit, int Unless)[] _usual;

    /// <param name="routing">After a change, call <see cref="Reread(int)"/> or <see cref="Reread()"/>.</param>
    /// <param name="neverFails">By link.</param>
    /// <param name="countsHops">Whether each stride must be one hop.</param>
    public Strides(Routing routing, bool[]? neverFails, bool countsHops)
    {
        (_routing, _neverFails, _mayLeap) = (routing, neverFails, !countsHops && routing.States.Bits == 0);
        (_upLink, _downLink) = (routing.Graph.LinkCount, routing.Graph.LinkCount + 1);
        _down = Flags.Of(_downLink + 1, [_downLink]);
        _picks = routing.Groups is null ? null : [.. Enumerable.Repeat(Routing.End, routing.States.Count)];
        (_leaps, _usual) = (new (int, int)[routing.States.Count], new (int, int, int)[routing.States.Count]);
        Reread();
    }

    /// <summary>By link, for the delivery in hand.</summary>
    public bool[] Down => _down;

    /// <summary>Sets up a delivery's scenario and choices, or clears them again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hold(FailingDelivery delivery, bool holds)
    {
        foreach (var link in delivery.Failed)
        {
            _down[link] = holds;
        }

        if (_picks is not null)
        {
            HoldPicks(delivery, holds);
        }
    }

    /// <summary>The next state in which the packet has a choice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int From(int state)
    {
        var (link, exit, unless) = _usual[state];
        return _down[link] | _down[unless] ? FromUnusual(state) : exit;
    }

    /// <summary>Likewise for a packet that has just been sent to a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Leap(int state) => _leaps[state] is var (exit, unless) && _down[unless] ? Graph.Reverse(state) : exit;

    public void Reread()
    {
        for (var state = 0; state < _leaps.Length; state++)
        {
            _leaps[state] = _mayLeap && state < _routing.Graph.ArcCount ? FindLeap(state) : (state, _upLink);
        }

        for (var state = 0; state < _usual.Length; state++)
        {
            Reread(state);
        }
    }

    /// <summary>Enough for a change to one entry, unless it has made a node pass packets on or cease to.</summary>
    public void Reread(int entry) =>
        _usual[entry] = _routing.First(entry) is var next && (next == Routing.End || _routing.IsOblivious || _picks is not null)
            ? (_downLink, Routing.End, _upLink)
            : (_routing.States.LinkInto(next), _leaps[next].Exit, _leaps[next].Unless);

    private int FromUnusual(int state) =>
        Leap(_picks is null || _picks[state] == Routing.End ? _routing.Step(state, _down) : _picks[state]);

    private void HoldPicks(FailingDelivery delivery, bool holds)
    {
        foreach (var (state, next) in delivery.Picks ?? [])
        {
            _picks![state] = holds ? next : Routing.End;
        }
    }

    private (int Exit, int Unless) FindLeap(int arc)
    {
        var (exit, unless) = (arc, _upLink);
        while (!_routing.HasArrived(exit) && _routing.PassesOn(exit) && _routing.PassesOn(Graph.Reverse(_routing.First(exit))))
        {
            var link = Graph.LinkOf(_routing.First(exit));
            if (_routing.First(exit) == arc || (_neverFails?[link] != true && unless != _upLink))
            {
                break;
            }

            (exit, unless) = (_routing.First(exit), _neverFails?[link] == true ? unless : link);
        }

        return (exit, unless);
    }
}
