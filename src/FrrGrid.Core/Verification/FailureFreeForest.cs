using FrrGrid.Graphs;

namespace FrrGrid.Verification;

/// <summary>
/// Where packets go while all links are up: each delivered state hangs under the arc that it takes first.
/// Depth-first numbers tell in one comparison whether a link lies ahead of a state.
/// </summary>
internal sealed class FailureFreeForest(Routing routing, bool[] isSource)
{
    public const int None = -1;

    private readonly Graph _graph = routing.Graph;
    private readonly int[] _firstChild = new int[routing.Graph.StateCount];
    private readonly int[] _nextSibling = new int[routing.Graph.StateCount];
    private readonly int[] _order = new int[routing.Graph.StateCount];
    private readonly int[] _pending = new int[routing.Graph.StateCount];
    private readonly bool[] _carriesTraffic = new bool[routing.Graph.StateCount];
    private int _deliveredCount;

    /// <summary>
    /// A state's depth-first number and how many states hang under it; the number is <see cref="None"/> if undelivered.
    /// </summary>
    public (int Number, int Below)[] Place { get; } = new (int, int)[routing.Graph.StateCount];

    /// <summary>Hops to the root.</summary>
    public int[] Depth { get; } = new int[routing.Graph.StateCount];

    /// <summary>Each after the state that it moves to.</summary>
    public ReadOnlySpan<int> DeliveredStates => _order.AsSpan(0, _deliveredCount);

    public bool IsDelivered(int state) => Place[state].Number != None;

    /// <summary>Whether some source's packet passes the state and arrives.</summary>
    public bool CarriesTraffic(int state) => _carriesTraffic[state];

    public int FirstChild(int state) => _firstChild[state];

    public int NextSibling(int state) => _nextSibling[state];

    /// <summary>Reads the routing as it is now.</summary>
    public FailureFreeForest Build()
    {
        Array.Fill(_firstChild, None);
        Array.Fill(Place, (None, 0));
        Array.Clear(_carriesTraffic);
        for (var state = 0; state < _graph.StateCount; state++)
        {
            if (_graph.NodeOf(state) != routing.Root && routing.First(state) is var first and not Routing.End)
            {
                (_nextSibling[state], _firstChild[first]) = (_firstChild[first], state);
            }
        }

        var (count, pending) = (0, 0);
        foreach (var arc in _graph.Arcs(routing.Root))
        {
            Depth[_pending[pending++] = Graph.Reverse(arc)] = 0;
        }

        while (pending > 0)
        {
            var state = _pending[--pending];
            Place[state].Number = count;
            _order[count++] = state;
            for (var child = _firstChild[state]; child != None; child = _nextSibling[child])
            {
                Depth[_pending[pending++] = child] = Depth[state] + 1;
            }
        }

        _deliveredCount = count;
        while (count > 0)
        {
            var state = _order[--count];
            _carriesTraffic[state] |= _graph.IsLocal(state) && isSource[_graph.NodeOf(state)];
            if (Depth[state] > 0)
            {
                var parent = routing.First(state);
                Place[parent].Below += Place[state].Below + 1;
                _carriesTraffic[parent] |= _carriesTraffic[state];
            }
        }

        return this;
    }

    /// <summary>The child of <paramref name="state"/> that a packet passes on its way from the state with that number.</summary>
    public int ChildTowards(int state, int number)
    {
        var child = _firstChild[state];
        while ((uint)(number - Place[child].Number) > (uint)Place[child].Below)
        {
            child = _nextSibling[child];
        }

        return child;
    }

    /// <summary>The only child that carries traffic, or <see cref="None"/>.</summary>
    public int OnlyFeeder(int state)
    {
        var only = None;
        for (var child = _firstChild[state]; child != None; child = _nextSibling[child])
        {
            if (_carriesTraffic[child])
            {
                if (only != None)
                {
                    return None;
                }

                only = child;
            }
        }

        return only;
    }

    /// <summary>A source whose packet reaches the state without meeting a link that is down, or <see cref="None"/>.</summary>
    public int FindSource(int state, bool[] down)
    {
        var pending = 0;
        _pending[pending++] = state;
        for (var next = 0; next < pending; next++)
        {
            state = _pending[next];
            if (_graph.IsLocal(state))
            {
                return _graph.NodeOf(state);
            }

            for (var child = down[Graph.LinkOf(state)] ? None : _firstChild[state]; child != None; child = _nextSibling[child])
            {
                if (_carriesTraffic[child])
                {
                    _pending[pending++] = child;
                }
            }
        }

        return None;
    }
}
