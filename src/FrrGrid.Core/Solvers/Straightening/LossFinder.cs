using System.Runtime.CompilerServices;
using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Verification;

namespace FrrGrid.Solvers;

/// <summary>
/// Tells exactly whether resilient <see cref="Junctions"/> would lose a packet if one state, the <b>home</b>, sent on another
/// arc. It follows the packet from there and branches as the verifier does, which takes microseconds where verifying all takes
/// milliseconds. Tables often have loops that no packet comes to, so for a loop it goes back from the home to find a source.
/// </summary>
/// <param name="junctions">The home's own list is not read.</param>
/// <param name="forest">Built since the last change to any other list.</param>
/// <param name="failures">Those that have made the home pass over other arcs.</param>
/// <param name="k">How many links may fail in all.</param>
internal sealed class LossFinder(Junctions junctions, FailureFreeForest forest, FailureStack failures, int k)
{
    private readonly Graph _graph = junctions.Graph;
    private readonly bool[] _down = failures.Down, _isUp = new bool[junctions.Graph.LinkCount];
    private readonly Stack<int> _upTrail = new();
    private int _home;

    /// <summary>Work done since it was last reset.</summary>
    public long Steps { get; set; }

    /// <summary>An arc that is down must be blind.</summary>
    public bool Loses(int home, int arc)
    {
        _home = home;
        MarkUp(Graph.LinkOf(arc));
        var loses = Follow(_down[Graph.LinkOf(arc)] ? Graph.Reverse(arc) : arc);
        UnmarkUntil(0);
        return loses;
    }

    private bool Follow(int state)
    {
        var (upMark, left, remembered, loses) = (_upTrail.Count, k - failures.Count, Routing.End, false);
        for (var hops = 1; !loses && junctions.Choose(state, _down) is var arc and not Routing.End; hops++)
        {
            // Brent's cycle detection.
            if (state == _home || state == remembered)
            {
                loses = IsReached(_home);
                break;
            }

            remembered = (hops & (hops - 1)) == 0 ? state : remembered;
            var link = Graph.LinkOf(arc);
            if (left > 0 && !_down[link] && !_isUp[link])
            {
                if (left > 1 || !HasClearBackup(state, arc))
                {
                    loses = failures.Push(link, _graph.Tail(arc)) && Follow(state);
                    failures.Pop();
                }

                MarkUp(link);
            }

            state = _down[link] ? Graph.Reverse(arc) : arc;
            Steps++;
        }

        UnmarkUntil(upMark);
        return loses;
    }

    /// <summary>Whether the packet goes straight to the root if this arc is the last to fail.</summary>
    private bool HasClearBackup(int state, int arc)
    {
        var (routing, subtrees) = (junctions.Routing, forest.Subtrees);
        var backup = junctions.IsBlind[Graph.LinkOf(arc)] ? Graph.Reverse(arc)
            : routing.First(state) == arc ? routing.NextStates[routing.Start[state] + 1]
            : Routing.End;
        var number = backup == Routing.End ? FailureFreeForest.None : subtrees[backup].Number;
        var isClear = number != FailureFreeForest.None & !ComesTo(_home) & !ComesTo(arc) &
            (backup == Graph.Reverse(arc) | !ComesTo(Graph.Reverse(arc)));
        foreach (var link in failures.Links)
        {
            isClear &= !ComesTo(2 * link) & !ComesTo((2 * link) + 1);
        }

        return isClear;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        bool ComesTo(int other) => (uint)(number - subtrees[other].Number) <= (uint)subtrees[other].Below;
    }

    /// <summary>Whether a source's packet comes to a state, if need be by more failures of links that are not known up.</summary>
    private bool IsReached(int state)
    {
        Steps += 4;
        if (_graph.IsLocal(state))
        {
            return true;
        }

        var link = Graph.LinkOf(state);
        if (_down[link] || junctions.IsFed[state])
        {
            return junctions.IsBlind[link];
        }

        var (upMark, node) = (_upTrail.Count, _graph.Tail(state));
        var isReached = false;
        if (junctions.IsBlind[link] && MayFail(link))
        {
            isReached = failures.Push(link, _graph.Head(state));
            failures.Pop();
        }

        MarkUp(link);
        isReached = isReached || IsReachedThrough(_graph.Local(node), state);
        foreach (var arc in _graph.Arcs(node))
        {
            isReached = isReached || IsReachedThrough(Graph.Reverse(arc), state);
        }

        UnmarkUntil(upMark);
        return isReached;
    }

    /// <summary>Fails the links that a state prefers to an arc, if they may fail, and goes on back from there.</summary>
    private bool IsReachedThrough(int state, int arc)
    {
        var chosen = state == _home ? Routing.End : junctions.Choose(state, _down);
        if (chosen == arc || chosen == Routing.End || junctions.IsBlind[Graph.LinkOf(chosen)] || !MayFail(Graph.LinkOf(chosen)))
        {
            return chosen == arc && IsReached(state);
        }

        var isReached = failures.Push(Graph.LinkOf(chosen), _graph.Tail(arc)) && IsReachedThrough(state, arc);
        failures.Pop();
        return isReached;
    }

    private bool MayFail(int link) => failures.Count < k && !_isUp[link];

    private void MarkUp(int link)
    {
        if (!_isUp[link])
        {
            _isUp[link] = true;
            _upTrail.Push(link);
        }
    }

    private void UnmarkUntil(int mark)
    {
        while (_upTrail.Count > mark)
        {
            _isUp[_upTrail.Pop()] = false;
        }
    }
}
