using System.Runtime.CompilerServices;
using FrrGrid.Forwarding;
using FrrGrid.Graphs;

namespace FrrGrid.Verification;

/// <summary>
/// Finds failing deliveries by following a packet and branching on each unit that holds a link which it meets. Other units
/// cannot change its walk, so they are never enumerated. A walk begins where a packet meets its first failure, which serves all
/// sources upstream at once; after the last failure it jumps along the failure-free forest.
/// </summary>
internal sealed class WalkExplorer
{
    private const int FailuresThatFitAnyStack = 100;

    private readonly Routing _routing;
    private readonly Graph _graph;
    private readonly StateSpace _states;
    private readonly bool[] _isSource;
    private readonly FailureStack _failures;
    private readonly bool[] _down;
    private readonly FailureUnits? _units;

    // By unit.
    private readonly bool[] _knownUp;
    private readonly int[] _upTrail;
    private readonly bool[] _onPath;
    private readonly int[] _path;
    private readonly int[] _starts;

    // The forest's states that a failed link leads into, and so the places where it cuts failure-free paths.
    private readonly (int Number, int Below, int State)[] _cuts;
    private int _upCount, _pathLength, _startCount, _cutCount;
    private long _steps, _foundAtNode;

    // The node whose turn it is, the most hops that a packet has before the present starts, and the most that are no news.
    private int _node, _lead, _knownHops;

    // The first abandons the whole exploration, the second the present node.
    private bool _stopped, _leaving;
    private IFailureSink _sink = null!;
    private Budget _budget = null!;

    /// <param name="routing">May change between calls of <see cref="Explore"/>.</param>
    /// <param name="isSource">The nodes whose packets are judged.</param>
    /// <param name="units">What may fail.</param>
    /// <param name="cycles">Only tests give their own.</param>
    public WalkExplorer(Routing routing, bool[] isSource, FailureUnits? units = null, CycleSpace? cycles = null)
    {
        (_routing, _graph, _states, _units) = (routing, routing.Graph, routing.States, units);
        _isSource = Connectivity.Reach(_graph, routing.Root);
        for (var node = 0; node < _graph.NodeCount; node++)
        {
            _isSource[node] &= isSource[node] && node != routing.Root;
        }

        Forest = new(routing, _isSource);
        _failures = new(_graph, routing.Root, cycles ?? _graph.CycleSpace, units);
        _down = _failures.Down;
        _knownUp = new bool[units.CountIn(_graph)];
        _upTrail = new int[_knownUp.Length];
        _onPath = new bool[_states.Count];
        _path = new int[_states.Count];
        _starts = new int[_states.Count];
        _cuts = new (int, int, int)[_states.Count];
    }

    public FailureFreeForest Forest { get; }

    /// <summary>Moves on to the next node after this many findings. Solvers want a varied sample, not all.</summary>
    public long MostPerNode { get; init; } = long.MaxValue;

    /// <summary>A delivery that takes more fails.</summary>
    public int MaxHops { get; set; } = int.MaxValue;

    /// <summary>Where this is set, each longer delivery that is found takes its place.</summary>
    public LongestDelivery? Longest { get; set; }

    /// <summary>Leaves out every scenario in which one of these units fails.</summary>
    public WalkExplorer Sparing(bool[]? neverFails)
    {
        neverFails?.CopyTo(_knownUp, 0);
        return this;
    }

    /// <summary>Reports the failing deliveries whose first failure is met at a node of the slice.</summary>
    /// <returns>Whether it got to the end, stopped by neither the sink nor the budget.</returns>
    public bool Explore(int k, Slice slice, IFailureSink sink, Budget budget)
    {
        (_sink, _budget, _stopped) = (sink, budget, false);
        Forest.Build();
        (_steps, _knownHops) = (_states.Count, Math.Min(MaxHops, Longest?.Hops ?? MaxHops));
        for (var turn = slice.Index; turn < _graph.NodeCount && !_stopped; turn += slice.Count)
        {
            var node = (turn + slice.Rotation) % _graph.NodeCount;
            if (node != _routing.Root)
            {
                (_node, _foundAtNode, _leaving) = (node, 0, false);
                ExploreNode(node, k);
            }
        }

        budget.Spend(_steps);
        return !_stopped;
    }

    private void ExploreNode(int node, int k)
    {
        var own = _states.StartOf(node);
        var ownCarries = Forest.CarriesTraffic(own);
        (_starts[0], _startCount, _lead) = (own, 1, 0);
        if (_isSource[node] && (!ownCarries || Forest.Depth[own] > _knownHops))
        {
            Continue(_routing.Start[own], node, ownCarries ? 0 : k);
        }

        if (k == 0)
        {
            return;
        }

        foreach (var state in _states.At(node))
        {
            if (state != own && Forest.CarriesTraffic(state) && !ActsAsOwn(state))
            {
                (_starts[0], _lead) = (state, Forest.LongestLead(state));
                for (var upstream = state; upstream >= 0 && !_states.IsStart(upstream); upstream = Forest.OnlyFeeder(upstream))
                {
                    var link = _states.LinkInto(upstream);
                    foreach (var unit in _units.UnitsOf(in link))
                    {
                        MarkUp(unit);
                    }
                }

                FailFirstLink(state, node, k);
                Undo(0, 0);
            }
        }

        if (ownCarries)
        {
            (_starts[0], _lead) = (own, 0);
            foreach (var state in _states.At(node))
            {
                if (state != own && Forest.CarriesTraffic(state) && ActsAsOwn(state))
                {
                    _starts[_startCount++] = state;
                    _lead = Math.Max(_lead, Forest.LongestLead(state));
                }
            }

            FailFirstLink(own, node, k);
        }

        // With at most k failed links, only the first k+1 links of a list are ever read.
        bool ActsAsOwn(int state) => ownCarries && Head(state).SequenceEqual(Head(own));

        ReadOnlySpan<int> Head(int state)
        {
            var list = _routing.List(state);
            if (list.Length - 1 <= k || _units is not null)
            {
                return list;
            }

            var links = _routing.Links.AsSpan(_routing.Start[state]);
            var length = 0;
            for (var distinct = 0; length < list.Length && distinct <= k; length++)
            {
                distinct += links[..length].Contains(links[length]) ? 0 : 1;
            }

            return list[..length];
        }
    }

    private void FailFirstLink(int state, int node, int k)
    {
        var upMark = _upCount;
        Decide(_routing.Start[state], node, k);
        Undo(0, upMark);
    }

    /// <summary>Goes through every way in which a place's link can fail. From then on it is up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Decide(int place, int node, int failuresLeft)
    {
        var link = _routing.Links[place];
        if (_units is null)
        {
            DecideUnit(link, place, node, failuresLeft);
            return;
        }

        foreach (var unit in _units.Holding(link))
        {
            DecideUnit(unit, place, node, failuresLeft);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DecideUnit(int unit, int place, int node, int failuresLeft)
    {
        if (!_knownUp[unit] && !_leaving)
        {
            Branch(unit, place + 1, node, failuresLeft - 1);
            MarkUp(unit);
        }
    }

    /// <summary>Fails a unit, and goes on reading the same list at <paramref name="place"/>.</summary>
    private void Branch(int unit, int place, int node, int failuresLeft)
    {
        var (linkMark, cutMark) = (_failures.Count, _cutCount);
        if (_failures.Push(unit, node))
        {
            if (_units is null)
            {
                NoteCuts(unit);
            }
            else
            {
                foreach (var link in _failures.Links[linkMark..])
                {
                    NoteCuts(link);
                }
            }

            if (failuresLeft > 0 || !Arrives(place))
            {
                Continue(place, node, failuresLeft);
            }

            _cutCount = cutMark;
        }

        _failures.Pop();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteCuts(int link)
    {
        foreach (var state in _states.ReachedOver(link))
        {
            if (Forest.Subtrees[state] is (var number, > 0 and var below))
            {
                _cuts[_cutCount++] = (number, below, state);
            }
        }
    }

    private void Continue(int place, int node, int failuresLeft)
    {
        var (pathMark, upMark) = (_pathLength, _upCount);
        var (routing, down) = (_routing, new FailedFlags(_down));
        StopIf(_failures.Count > FailuresThatFitAnyStack && !RuntimeHelpers.TryEnsureSufficientExecutionStack());
        while (!_leaving)
        {
            place = routing.FirstLive(place, down);
            var state = routing.NextStates[place];
            if (state == Routing.End || _onPath[state])
            {
                Report();
                break;
            }

            if (failuresLeft > 0)
            {
                Decide(place, node, failuresLeft);
            }

            if ((place = routing.Start[state]) == Routing.Arrival)
            {
                if (_lead + _pathLength >= _knownHops)
                {
                    Measure(_pathLength + 1);
                }

                break;
            }

            node = _states.NodeOf(state);
            _onPath[_path[_pathLength++] = state] = true;
        }

        StopIf(!_budget.Spend(_steps + _pathLength - pathMark + 1));
        _steps = 0;
        Undo(pathMark, upMark);
    }

    /// <summary>The rest of a walk when no more links may fail, in jumps from one failed link to the next.</summary>
    /// <returns>Whether it arrives, with no more hops than are known.</returns>
    private bool Arrives(int place)
    {
        var (routing, inForest, down) = (_routing, Forest.Subtrees, new FailedFlags(_down));
        var cuts = _cuts.AsSpan(0, _cutCount);
        var (remembered, leapt, counts) = (Routing.End, 0, _knownHops != int.MaxValue);
        for (var jumps = 1; ; jumps++)
        {
            var state = routing.NextStates[routing.FirstLive(place, down)];
            _steps += 2;
            if (state == Routing.End || state == remembered)
            {
                return false;
            }

            // Brent's cycle detection.
            if ((jumps & (jumps - 1)) == 0)
            {
                remembered = state;
            }

            var number = inForest[state].Number;
            if (number != FailureFreeForest.None)
            {
                var (nearest, nearestNumber) = (0, FailureFreeForest.None);
                foreach (ref var ahead in cuts)
                {
                    if ((uint)(number - ahead.Number - 1) < (uint)ahead.Below && ahead.Number > nearestNumber)
                    {
                        (nearest, nearestNumber) = (ahead.State, ahead.Number);
                    }
                }

                if (nearestNumber == FailureFreeForest.None)
                {
                    return !counts || _lead + _pathLength + leapt + jumps + Forest.Depth[state] <= _knownHops;
                }

                var stop = Forest.ChildTowards(nearest, number);
                leapt += counts ? Forest.Depth[state] - Forest.Depth[stop] : 0;
                state = stop;
            }

            place = routing.Start[state];
        }
    }

    private void Report()
    {
        foreach (var start in _starts.AsSpan(0, _startCount))
        {
            if (!_leaving && Forest.FindSource(start, _down) is var source and not FailureFreeForest.None)
            {
                // Tables that fail have no longest path.
                (_leaving, _knownHops) = (++_foundAtNode >= MostPerNode, MaxHops);
                StopIf(!_sink.Found(start, source, _path.AsSpan(0, _pathLength), _failures));
            }
        }
    }

    /// <summary>
    /// Looks for the sources of a walk that may be long. The failures can have cut the farthest ones off from it.
    /// </summary>
    private void Measure(int onward)
    {
        foreach (var start in _starts.AsSpan(0, _startCount))
        {
            var (source, lead) = Forest.FarthestSource(start, _down, _knownHops + 1 - onward);
            if (source == FailureFreeForest.None || _leaving)
            {
                continue;
            }

            if (lead + onward > MaxHops)
            {
                _leaving = ++_foundAtNode >= MostPerNode;
                StopIf(!_sink.FoundTooLong(start, source, MaxHops + 1 - onward, _path.AsSpan(0, _pathLength), _failures));
            }
            else
            {
                Longest = new(_knownHops = lead + onward, source, [.. _failures.Scenario.ToArray().Order()]) { Turn = _node };
            }
        }
    }

    private void StopIf(bool condition)
    {
        if (condition)
        {
            _stopped = _leaving = true;
        }
    }

    private void MarkUp(int unit)
    {
        if (!_knownUp[unit])
        {
            _knownUp[_upTrail[_upCount++] = unit] = true;
        }
    }

    private void Undo(int pathMark, int upMark)
    {
        while (_pathLength > pathMark)
        {
            _onPath[_path[--_pathLength]] = false;
        }

        while (_upCount > upMark)
        {
            _knownUp[_upTrail[--_upCount]] = false;
        }
    }
}
