using System.Runtime.CompilerServices;
using FrrGrid.Graphs;

namespace FrrGrid.Verification;

/// <summary>Receives what <see cref="WalkExplorer"/> finds.</summary>
internal interface IFailureSink
{
    /// <param name="start">
    /// The state in which the packet met its first failed link, or the local state of an undelivered source.
    /// </param>
    /// <param name="source">One source whose packet gets there. Others may be upstream of <paramref name="start"/>.</param>
    /// <param name="onward">The states that it passes afterwards.</param>
    /// <param name="failures">The failed links, all of which it meets.</param>
    /// <returns>Whether to go on.</returns>
    bool Found(int start, int source, ReadOnlySpan<int> onward, FailureStack failures);
}

/// <summary>
/// Finds failing deliveries by following a packet and branching on each link it meets. Links it never meets cannot change
/// its walk, so they are never enumerated. A walk begins where a packet meets its first failure, which serves all sources
/// upstream at once; after the last failure it jumps along the failure-free forest. Allocates nothing once made.
/// </summary>
internal sealed class WalkExplorer
{
    private readonly Routing _routing;
    private readonly Graph _graph;
    private readonly bool[] _isSource;
    private readonly FailureStack _failures;
    private readonly bool[] _down;
    private readonly bool[] _knownUp;
    private readonly int[] _upTrail;
    private readonly bool[] _onPath;
    private readonly int[] _path;
    private readonly int[] _starts;
    private int _upCount, _pathLength, _startCount;
    private long _steps, _foundAtNode;

    // The first abandons the whole exploration, the second the present node.
    private bool _stopped, _leaving;
    private IFailureSink _sink = null!;
    private Budget _budget = null!;

    /// <param name="routing">May change between calls of <see cref="Explore"/>.</param>
    /// <param name="isSource">The nodes whose packets are judged.</param>
    /// <param name="cycles">Only tests give their own.</param>
    public WalkExplorer(Routing routing, bool[] isSource, CycleSpace? cycles = null)
    {
        (_routing, _graph) = (routing, routing.Graph);
        _isSource = Connectivity.Reach(_graph, routing.Root);
        for (var node = 0; node < _graph.NodeCount; node++)
        {
            _isSource[node] &= isSource[node] && node != routing.Root;
        }

        Forest = new(routing, _isSource);
        _failures = new(_graph, routing.Root, cycles ?? _graph.CycleSpace);
        _down = _failures.Down;
        _knownUp = new bool[_graph.LinkCount];
        _upTrail = new int[_graph.LinkCount];
        _onPath = new bool[_graph.StateCount];
        _path = new int[_graph.StateCount];
        _starts = new int[_graph.LinkCount + 1];
    }

    public FailureFreeForest Forest { get; }

    /// <summary>Moves on to the next node after this many findings. Solvers want a varied sample, not all.</summary>
    public long MostPerNode { get; init; } = long.MaxValue;

    /// <summary>Leaves out every scenario in which one of these links fails.</summary>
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
        _steps = _graph.StateCount;
        for (var turn = slice.Index; turn < _graph.NodeCount && !_stopped; turn += slice.Count)
        {
            var node = (turn + slice.Rotation) % _graph.NodeCount;
            if (node != _routing.Root)
            {
                (_foundAtNode, _leaving) = (0, false);
                ExploreNode(node, k);
            }
        }

        budget.Spend(_steps);
        return !_stopped;
    }

    private void ExploreNode(int node, int k)
    {
        var local = _graph.Local(node);
        var localCarries = Forest.CarriesTraffic(local);
        (_starts[0], _startCount) = (local, 1);
        if (_isSource[node] && !localCarries)
        {
            Continue(_routing.Start[local], node, k);
        }

        if (k == 0)
        {
            return;
        }

        foreach (var arc in _graph.Arcs(node))
        {
            var state = Graph.Reverse(arc);
            if (Forest.CarriesTraffic(state) && !ActsAsLocal(state))
            {
                _starts[0] = state;
                for (var upstream = state; upstream >= 0 && !_graph.IsLocal(upstream); upstream = Forest.OnlyFeeder(upstream))
                {
                    MarkUp(Graph.LinkOf(upstream));
                }

                FailFirstLink(state, node, k);
                Undo(0, 0);
            }
        }

        if (localCarries)
        {
            _starts[0] = local;
            foreach (var arc in _graph.Arcs(node))
            {
                if (Forest.CarriesTraffic(Graph.Reverse(arc)) && ActsAsLocal(Graph.Reverse(arc)))
                {
                    _starts[_startCount++] = Graph.Reverse(arc);
                }
            }

            FailFirstLink(local, node, k);
        }

        // With at most k failures, only the first k+1 places of a list are ever read.
        bool ActsAsLocal(int state) => localCarries && Head(state).SequenceEqual(Head(local));

        ReadOnlySpan<int> Head(int state) => _routing.List(state) is var list && list.Length > k ? list[..(k + 1)] : list;
    }

    private void FailFirstLink(int state, int node, int k)
    {
        var link = Graph.LinkOf(_routing.First(state));
        if (!_knownUp[link] && !_leaving)
        {
            Branch(link, _routing.Start[state] + 1, node, k - 1);
        }
    }

    /// <summary>Fails a link, and goes on reading the same list at <paramref name="position"/>.</summary>
    private void Branch(int link, int position, int node, int failuresLeft)
    {
        if (_failures.Push(link, node) && (failuresLeft > 0 || !Arrives(position)))
        {
            Continue(position, node, failuresLeft);
        }

        _failures.Pop();
    }

    private void Continue(int position, int node, int failuresLeft)
    {
        var (pathMark, upMark) = (_pathLength, _upCount);
        var (arcs, start, root) = (_routing.Arcs, _routing.Start, _routing.Root);
        StopIf(_failures.Count > 100 && !RuntimeHelpers.TryEnsureSufficientExecutionStack());
        while (!_leaving)
        {
            var arc = arcs[position++];
            if (arc == Routing.End || _onPath[arc])
            {
                Report();
                break;
            }

            var link = Graph.LinkOf(arc);
            if (_down[link])
            {
                continue;
            }

            if (failuresLeft > 0 && !_knownUp[link])
            {
                Branch(link, position, node, failuresLeft - 1);
                MarkUp(link);
            }

            node = _graph.Head(arc);
            if (node == root)
            {
                break;
            }

            _onPath[_path[_pathLength++] = arc] = true;
            position = start[arc];
        }

        StopIf(!_budget.Spend(_steps + _pathLength - pathMark + 1));
        _steps = 0;
        Undo(pathMark, upMark);
    }

    /// <summary>The rest of a walk when no more links may fail, in jumps from one failed link to the next.</summary>
    private bool Arrives(int position)
    {
        var (arcs, place, down) = (_routing.Arcs, Forest.Place, _down);
        var failed = _failures.Links;
        var remembered = Routing.End;
        for (var jumps = 1; ; jumps++)
        {
            int state;
            while ((state = arcs[position++]) != Routing.End && down[Graph.LinkOf(state)])
            {
            }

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

            var number = place[state].Number;
            if (number != FailureFreeForest.None)
            {
                var (nearest, nearestNumber) = (0, FailureFreeForest.None);
                foreach (var link in failed)
                {
                    for (var arc = 2 * link; arc <= (2 * link) + 1; arc++)
                    {
                        var ahead = place[arc];
                        if ((uint)(number - ahead.Number - 1) < (uint)ahead.Below && ahead.Number > nearestNumber)
                        {
                            (nearest, nearestNumber) = (arc, ahead.Number);
                        }
                    }
                }

                if (nearestNumber == FailureFreeForest.None)
                {
                    return true;
                }

                state = Forest.ChildTowards(nearest, number);
            }

            position = _routing.Start[state];
        }
    }

    private void Report()
    {
        foreach (var start in _starts.AsSpan(0, _startCount))
        {
            if (!_leaving && Forest.FindSource(start, _down) is var source and not FailureFreeForest.None)
            {
                _leaving = ++_foundAtNode >= MostPerNode;
                StopIf(!_sink.Found(start, source, _path.AsSpan(0, _pathLength), _failures));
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

    private void MarkUp(int link)
    {
        if (!_knownUp[link])
        {
            _knownUp[_upTrail[_upCount++] = link] = true;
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
