using System.Text;
using FrrGrid.Formats.Tables;
using FrrGrid.Graphs;
using static FrrGrid.Formats.NetworkJson;

namespace FrrGrid.Formats;

/// <summary>
/// Writes a tables file a destination at a time, an entry a line. Each name is encoded once, so an entry is only copied
/// together. The stream stays open.
/// </summary>
internal sealed class TablesWriter
{
    private readonly Stream _stream;
    private readonly Network _network;
    private readonly EntryOrder _order;
    private readonly byte[][] _entryStarts;
    private readonly byte[][] _linkIds;
    private readonly byte[] _buffer = new byte[1 << 16];
    private int _filled;
    private bool _hasTable;

    public TablesWriter(Stream stream, Network network)
    {
        (_stream, _network, _order) = (stream, network, new(network.Graph));
        _linkIds = [.. network.Links.Select(link => Encoding.UTF8.GetBytes(Quoted(link.Id)))];
        _entryStarts = new byte[network.Graph.SlotCount][];
        Append($"{{\n  \"format\": \"{TablesFile.Format}\",\n  \"version\": {TablesFile.Version},\n");
        AppendList("nodes", network.Nodes.Select(node => Of(node)));
        AppendList("links", network.Links.Select(link => Of(link)));
        Append("  \"tables\": ["u8);
    }

    public void Write(DestinationTables tables)
    {
        foreach (var (index, (source, table)) in tables.InFileOrder().Index())
        {
            WriteTable(tables.Destination, source, table, index == 0 ? tables.Caveats : []);
        }
    }

    public void Finish()
    {
        Append(_hasTable ? "\n  ]\n}\n"u8 : "]\n}\n"u8);
        Drain();
        _stream.Flush();
    }

    private void WriteTable(int destination, int? source, Table table, string[] caveats)
    {
        Append($"{(_hasTable ? "," : "")}\n    {{\"destination\": {Quoted(_network.Nodes[destination].Id)}, ");
        _hasTable = true;
        if (source is { } own)
        {
            Append($"\"source\": {Quoted(_network.Nodes[own].Id)}, ");
        }

        if (caveats.Length > 0)
        {
            Append($"\"caveats\": [\n      {string.Join(",\n      ", caveats.Select(Quoted))}\n    ], ");
        }

        Append("\"entries\": ["u8);
        var skipComma = 1;
        foreach (var index in _order.Of(table))
        {
            Append((_entryStarts[table.Slots[index]] ??= EntryStart(table.Slots[index])).AsSpan(skipComma));
            skipComma = 0;
            var list = table.ListAt(index);
            for (var place = 0; place < list.Length; place++)
            {
                Append(place > 0 ? ", "u8 : []);
                Append(_linkIds[Graph.LinkOf(list[place])]);
            }

            Append("]}"u8);
        }

        Append("\n    ]}"u8);
    }

    private byte[] EntryStart(int slot) => Encoding.UTF8.GetBytes(
        $",\n      {{\"node\": {Quoted(_network.Nodes[_network.Graph.NodeOf(slot)].Id)}, " +
        $"\"in\": {Quoted(_network.PortName(slot))}, \"out\": [");

    private void AppendList(string name, IEnumerable<string> items)
    {
        Append($"  \"{name}\": [");
        foreach (var (index, item) in items.Index())
        {
            Append($"{(index > 0 ? "," : "")}\n    {item}");
        }

        Append("\n  ],\n"u8);
    }

    private void Append(string text) => Append(Encoding.UTF8.GetBytes(text));

    private void Append(ReadOnlySpan<byte> bytes)
    {
        if (bytes.TryCopyTo(_buffer.AsSpan(_filled)))
        {
            _filled += bytes.Length;
        }
        else
        {
            Drain();
            _stream.Write(bytes);
        }
    }

    private void Drain()
    {
        _stream.Write(_buffer, 0, _filled);
        _filled = 0;
    }
}
