using System.Runtime.InteropServices;
using FrrGrid.Formats.Text;
using FrrGrid.Graphs;

namespace FrrGrid.Formats.Tables;

/// <summary>Checks entries as a file gives them and gathers them into tables, one table at a time, reusing its buffers.</summary>
internal sealed class TableCollector(Network network, InputFile file)
{
    public const int LocalPort = -1;
    public const int AnyPort = -2;

    private readonly Graph _graph = network.Graph;
    private readonly (int Start, int End, bool IsSet)[] _entryOfSlot = new (int, int, bool)[network.Graph.SlotCount];
    private readonly int[] _lastListOfLink = new int[network.Graph.LinkCount];
    private readonly List<int> _slots = [];
    private readonly List<int> _arcs = [];
    private readonly OrderedDictionary<int, Gathered> _destinations = [];
    private int _listNumber;

    public Network Network => network;

    public InputFile File => file;

    /// <summary>
    /// Adds to the current table. <paramref name="inPort"/> is a link, <see cref="LocalPort"/> or <see cref="AnyPort"/>.
    /// </summary>
    /// <returns>What is wrong with the entry, if anything. The caller knows the line.</returns>
    public string? AddEntry(int node, int inPort, ReadOnlySpan<int> outLinks)
    {
        if (inPort >= 0 && !_graph.Touches(inPort, node))
        {
            return NotAt(node, inPort, "in-port");
        }

        var slot = inPort switch
        {
            LocalPort => _graph.Local(node),
            AnyPort => _graph.Wildcard(node),
            _ => Graph.Reverse(_graph.ArcFrom(node, inPort)),
        };
        if (_entryOfSlot[slot].IsSet)
        {
            var port = Words.Quote(network.PortName(slot));
            return $"this table already has an entry for node {NodeName(node)} and in-port {port}.";
        }

        var start = _arcs.Count;
        _listNumber++;
        foreach (var link in outLinks)
        {
            if (!_graph.Touches(link, node))
            {
                return NotAt(node, link, "out-link");
            }

            // A link's second place in a list is never reached.
            if (_lastListOfLink[link] != _listNumber)
            {
                _lastListOfLink[link] = _listNumber;
                _arcs.Add(_graph.ArcFrom(node, link));
            }
        }

        _entryOfSlot[slot] = (start, _arcs.Count, true);
        _slots.Add(slot);
        return null;
    }

    public void EndTable(long line, int destination, int? source)
    {
        if (source == destination)
        {
            throw file.Error(line, $"this table's source is its destination, {NodeName(destination)}.");
        }

        if (!For(destination).Tables.TryAdd(source ?? Gathered.Shared, TakeTable()))
        {
            var forSource = source is { } own ? $" for source {NodeName(own)}" : "";
            throw file.Error(line, $"destination {NodeName(destination)} already has a table{forSource}.");
        }
    }

    public void AddCaveats(int destination, IEnumerable<string> caveats) => For(destination).Caveats.AddRange(caveats);

    public TableSet Build() =>
        new(network, _destinations.Where(pair => pair.Value.Tables.Count > 0).Select(pair => pair.Value.Build(pair.Key)));

    public string UnknownNode(string id) =>
        $"there is no node {Words.Quote(id)} in the network." + Spelling.Suggest(id, network.Nodes.Select(node => node.Id));

    public string UnknownLink(string id) =>
        $"there is no link {Words.Quote(id)} in the network." +
        Spelling.Suggest(id, network.Links.Select(link => link.Id).Prepend(Network.LocalPort));

    private Gathered For(int destination)
    {
        if (!_destinations.TryGetValue(destination, out var gathered))
        {
            _destinations[destination] = gathered = new();
        }

        return gathered;
    }

    private Table TakeTable()
    {
        var (slots, ends, arcs) = (AscendingSlots(), new int[_slots.Count], new int[_arcs.Count]);
        var filled = 0;
        for (var index = 0; index < slots.Length; index++)
        {
            ref var entry = ref _entryOfSlot[slots[index]];
            foreach (var arc in CollectionsMarshal.AsSpan(_arcs)[entry.Start..entry.End])
            {
                arcs[filled++] = arc;
            }

            (ends[index], entry) = (filled, default);
        }

        _slots.Clear();
        _arcs.Clear();
        return new(slots, ends, arcs);
    }

    /// <summary>A full table is quicker to scan than to sort.</summary>
    private int[] AscendingSlots()
    {
        var slots = _slots.ToArray();
        if (slots.Length < _entryOfSlot.Length / 16)
        {
            Array.Sort(slots);
            return slots;
        }

        for (int slot = 0, count = 0; count < slots.Length; slot++)
        {
            slots[count] = slot;
            count += _entryOfSlot[slot].IsSet ? 1 : 0;
        }

        return slots;
    }

    private string NotAt(int node, int link, string role) =>
        $"the {role} {Words.Quote(network.Links[link].Id)} joins {Words.Quote(network.Links[link].A)} and " +
        $"{Words.Quote(network.Links[link].B)}, so node {NodeName(node)} cannot use it. Its links are: " +
        $"{Words.Some([.. _graph.Arcs(node).ToArray().Select(network.PortName)])}.";

    private string NodeName(int node) => Words.Quote(network.Nodes[node].Id);

    private sealed class Gathered
    {
        public const int Shared = -1;

        public SortedDictionary<int, Table> Tables { get; } = [];

        public List<string> Caveats { get; } = [];

        public DestinationTables Build(int destination)
        {
            var sources = Tables.Where(own => own.Key != Shared).Select(own => new SourceTable(own.Key, own.Value));
            return new(destination, Tables.GetValueOrDefault(Shared), [.. sources]) { Caveats = [.. Caveats.Distinct()] };
        }
    }
}
