using System.Runtime.CompilerServices;
using FrrGrid.Graphs;

namespace FrrGrid.Forwarding;

/// <summary>
/// What <see cref="Routing"/> is for packets with one way, for any tables: equal-cost groups, labels and several owners too.
/// A <b>stop</b> stands for all states that routers treat alike. Label stacks have no useful bound, so a stop is made when a
/// packet first comes to it. For one thread.
/// </summary>
internal sealed class Ways
{
    /// <summary>The stop of delivered packets.</summary>
    public const int Arrival = 0;

    /// <summary>The stop of packets with too many labels. Its list is empty.</summary>
    public const int Overflow = 1;

    private const int NoLabels = 0, Unmade = -1;

    // Groups that push different labels can make ever more stacks, in one search that looks at no clock.
    private const int MostStacks = 1 << 20;

    private readonly DestinationTables _tables;
    private readonly Table? _sourceTable;
    private readonly bool[] _isOwner, _hasEntry;
    private readonly int[] _starts;
    private readonly List<(int Label, int Below, int Depth)> _stacks = [default];
    private readonly Dictionary<(int Slot, int Mark, int Stack), int> _stopOf = [];
    private readonly Dictionary<(int Label, int Below), int> _stackOf = [];

    // Not lists, because reading these is most of the work of walking.
    private (int Slot, int First, int End, int Mark, int Stack)[] _stops = new (int, int, int, int, int)[16];
    private Place[] _places = new Place[16];
    private int _placeCount;

    public Ways(Graph graph, DestinationTables tables, Table? sourceTable = null)
    {
        (Graph, _tables, _sourceTable) = (graph, tables, sourceTable);
        (_isOwner, _hasEntry, _starts) = (new bool[graph.NodeCount], new bool[graph.SlotCount], new int[graph.NodeCount]);
        _isOwner.Set(tables.Owners, true);
        Array.Fill(_starts, Unmade);
        foreach (var slot in (tables.Shared?.Slots ?? []).Concat(sourceTable?.Slots ?? []))
        {
            _hasEntry[graph.SplitMark(slot).Slot] = true;
        }
    }

    public Graph Graph { get; }

    /// <summary>The stops made so far.</summary>
    public int Count { get; private set; } = Overflow + 1;

    /// <summary>Valid until the next stop is made.</summary>
    public ref Place this[int place] => ref _places[place];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int First, int End) PlacesOf(int stop) => (_stops[stop].First, _stops[stop].End);

    public int NodeOf(int stop) => Graph.NodeOf(_stops[stop].Slot);

    public int LabelCount(int stop) => _stacks[_stops[stop].Stack].Depth;

    /// <summary>Whether two stops with labels have the same choices, whatever lies beneath their outermost label.</summary>
    public bool LookAlike(int one, int other) =>
        (NodeOf(one), _stops[one].Mark, _stacks[_stops[one].Stack].Label) ==
        (NodeOf(other), _stops[other].Mark, _stacks[_stops[other].Stack].Label);

    public int StartOf(int node) => _starts[node] == Unmade ? _starts[node] = Entering(Graph.Local(node)) : _starts[node];

    /// <summary>The stop of a packet that comes in with mark 0 and no labels.</summary>
    public int Entering(int inPort) => StopFor(inPort, 0, NoLabels);

    /// <summary>The stop that a place leads to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int place) => _places[place].Stop is var stop and not Unmade ? stop : MakeNext(place);

    /// <summary>Outermost first.</summary>
    public int[] LabelsOf(int stack)
    {
        var labels = new int[_stacks[stack].Depth];
        for (var index = 0; index < labels.Length; index++)
        {
            (labels[index], stack, _) = _stacks[stack];
        }

        return labels;
    }

    private static void Append<T>(ref T[] items, int count, T item)
    {
        if (count == items.Length)
        {
            Array.Resize(ref items, 2 * count);
        }

        items[count] = item;
    }

    private int MakeNext(int place)
    {
        var stop = StopFor(_places[place].InPort, _places[place].Mark, _places[place].Stack);
        return _places[place].Stop = stop;
    }

    private int StopFor(int inPort, int mark, int stack)
    {
        var node = Graph.NodeOf(inPort);
        if (stack == NoLabels ? _isOwner[node] : _stacks[stack].Depth > Choice.MostLabels)
        {
            return stack == NoLabels ? Arrival : Overflow;
        }

        var slot = _hasEntry[inPort] ? inPort : Graph.Wildcard(node);
        if (_stopOf.TryGetValue((slot, mark, stack), out var stop))
        {
            return stop;
        }

        var (first, (label, below, _)) = (_placeCount, _stacks[stack]);
        var choices = stack == NoLabels ? _tables.ChoicesFor(Graph, _sourceTable, slot, mark) : _tables.Labels?.Find(node, label);
        foreach (var choice in choices ?? [])
        {
            var (link, into) =
                choice.Arc == Choice.LookAgain ? (StateSpace.NoLink, slot) : (Graph.LinkOf(choice.Arc), choice.Arc);
            Place place = new(link, choice.IsTied, into, choice.Mark ?? mark, Pushed(choice.Push, below)) { Stop = Unmade };
            Append(ref _places, _placeCount++, place);
        }

        Append(ref _stops, Count, (slot, first, _placeCount, mark, stack));
        return _stopOf[(slot, mark, stack)] = Count++;
    }

    private int Pushed(int[] labels, int stack)
    {
        for (var index = labels.Length - 1; index >= 0; index--)
        {
            if (_stackOf.TryAdd((labels[index], stack), _stacks.Count))
            {
                _stacks.Add(_stacks.Count < MostStacks
                    ? (labels[index], stack, _stacks[stack].Depth + 1)
                    : throw new InputException(
                        $"The tables give one destination's packets over {MostStacks:N0} different label stacks."));
            }

            stack = _stackOf[(labels[index], stack)];
        }

        return stack;
    }

    /// <summary>One choice in a stop's list, with the packet as it is afterwards.</summary>
    /// <param name="Link"><see cref="StateSpace.NoLink"/> for a second lookup at the same node.</param>
    /// <param name="IsTied">Whether it is in one group with the place before it.</param>
    /// <param name="InPort">The arc, where it has a link.</param>
    /// <param name="Mark">The packet's mark.</param>
    /// <param name="Stack">Its labels, for <see cref="LabelsOf"/>.</param>
    internal record struct Place(int Link, bool IsTied, int InPort, int Mark, int Stack)
    {
        public int Stop { get; set; }
    }
}
