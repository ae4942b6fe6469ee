using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using FrrGrid.Formats.Text;
using FrrGrid.Graphs;

namespace FrrGrid.Formats.Tables;

/// <summary>
/// The "tables" list of a tables file. It has millions of entries, so reading one allocates nothing: a name is first
/// compared, as bytes, with the few that are likely there, and is decoded and looked up only if it is none of them.
/// </summary>
internal sealed class TableListReader(TableCollector collector, HashSet<string> selfLoops)
{
    private const int Missing = int.MinValue;
    private const int SelfLoop = -3;
    private const int MostLinksToScan = 24;

    private readonly Network _network = collector.Network;
    private readonly byte[][] _nodeIds = [.. collector.Network.Nodes.Select(node => Encoding.UTF8.GetBytes(node.Id))];
    private readonly byte[][] _linkIds = [.. collector.Network.Links.Select(link => Encoding.UTF8.GetBytes(link.Id))];
    private readonly List<int> _outLinks = [];
    private readonly bool _idsNeedNoEscapes = collector.Network.Nodes.Select(node => node.Id)
        .Concat(collector.Network.Links.Select(link => link.Id))
        .All(id => !id.Any(letter => letter is < ' ' or '"' or '\\'));

    private int _node;

    public TableSet Read(ref JsonCursor json)
    {
        while (json.NextItem())
        {
            ReadTable(ref json);
        }

        return collector.Build();
    }

    private void ReadTable(ref JsonCursor json)
    {
        json.ExpectObject("a table");
        var line = json.Line;
        int? destination = null, source = null;
        var hasEntries = false;
        List<string> caveats = [];
        while (json.NextValue(out var name))
        {
            switch (Words.Key(name))
            {
                case "destination":
                    destination = ReadNode(ref json);
                    break;
                case "source" when json.Token != JsonTokenType.Null:
                    source = ReadNode(ref json);
                    break;
                case "caveats":
                    caveats = json.Texts("\"caveats\"");
                    break;
                case "entries":
                    json.ExpectArray("\"entries\"");
                    hasEntries = true;
                    while (json.NextItem())
                    {
                        ReadEntry(ref json);
                        json.Pass(ReadAsWritten(json.Ahead));
                    }

                    break;
                default:
                    json.Skip();
                    break;
            }
        }

        if (destination is null || !hasEntries)
        {
            throw collector.File.Error(line, $"this table has no \"{(destination is null ? "destination" : "entries")}\".");
        }

        collector.EndTable(line, destination.Value, source);
        collector.AddCaveats(destination.Value, caveats);
    }

    private void ReadEntry(ref JsonCursor json)
    {
        json.ExpectObject("an entry");
        var (node, inPort, hasOut) = (Missing, Missing, false);
        while (json.NextProperty())
        {
            var key = json.Raw.SequenceEqual("node"u8) ? "node"
                : json.Raw.SequenceEqual("in"u8) ? "in"
                : json.Raw.SequenceEqual("out"u8) ? "out"
                : Words.Key(json.Text("a name"));
            json.Next();
            switch (key)
            {
                case "node":
                    node = _node = ReadNode(ref json);
                    break;
                case "in":
                    inPort = ReadPort(ref json);
                    break;
                case "out":
                    ReadOutLinks(ref json);
                    hasOut = true;
                    break;
                default:
                    json.Skip();
                    break;
            }
        }

        var problem = node == Missing || inPort == Missing || !hasOut ? "an entry needs \"node\", \"in\" and \"out\"."
            : inPort == SelfLoop ? null
            : collector.AddEntry(node, inPort, CollectionsMarshal.AsSpan(_outLinks));
        if (problem is not null)
        {
            throw json.Error(problem);
        }
    }

    private void ReadOutLinks(ref JsonCursor json)
    {
        json.ExpectArray("\"out\"");
        _outLinks.Clear();
        while (json.NextItem())
        {
            if (ReadPort(ref json) is var link and not SelfLoop)
            {
                _outLinks.Add(link >= 0 ? link : throw json.Error("\"out\" lists links; \"local\" and \"*\" are only in-ports."));
            }
        }
    }

    /// <summary>
    /// Reads entries for as long as they are laid out as <see cref="TablesWriter"/> does, without tokenising them.
    /// It stops at any other entry, a faulty one included, and leaves that to <see cref="ReadEntry"/>.
    /// </summary>
    /// <returns>How many bytes it read.</returns>
    private int ReadAsWritten(ReadOnlySpan<byte> bytes)
    {
        var rest = bytes;
        var length = 0;
        while (_idsNeedNoEscapes
            && Take(ref rest, ",\n      {\"node\": \""u8)
            && LikelyNode(TakeName(ref rest)) is var node and not Missing)
        {
            _node = node;
            var inPort = Take(ref rest, ", \"in\": \""u8) ? LikelyPort(TakeName(ref rest)) : Missing;
            if (inPort == Missing || !Take(ref rest, ", \"out\": ["u8) || !TakeOutLinks(ref rest)
                || collector.AddEntry(node, inPort, CollectionsMarshal.AsSpan(_outLinks)) is not null)
            {
                break;
            }

            length = bytes.Length - rest.Length;
        }

        return length;
    }

    private bool TakeOutLinks(ref ReadOnlySpan<byte> rest)
    {
        _outLinks.Clear();
        while (!Take(ref rest, "]}"u8))
        {
            var link = Take(ref rest, _outLinks.Count == 0 ? "\""u8 : ", \""u8) ? LikelyPort(TakeName(ref rest)) : Missing;
            if (link < 0)
            {
                return false;
            }

            _outLinks.Add(link);
        }

        return true;
    }

    private static bool Take(ref ReadOnlySpan<byte> rest, ReadOnlySpan<byte> expected)
    {
        var isThere = rest.StartsWith(expected);
        rest = isThere ? rest[expected.Length..] : rest;
        return isThere;
    }

    /// <summary>Takes up to and with the closing quote. Without one nothing is left, so the next step fails.</summary>
    private static ReadOnlySpan<byte> TakeName(scoped ref ReadOnlySpan<byte> rest)
    {
        var end = rest.IndexOf((byte)'"');
        var name = end < 0 ? rest : rest[..end];
        rest = end < 0 ? [] : rest[(end + 1)..];
        return name;
    }

    private int LikelyNode(ReadOnlySpan<byte> id)
    {
        for (var node = _node; node < Math.Min(_node + 2, _nodeIds.Length); node++)
        {
            if (id.SequenceEqual(_nodeIds[node]))
            {
                return node;
            }
        }

        return Missing;
    }

    private int LikelyPort(ReadOnlySpan<byte> id)
    {
        foreach (var arc in _network.Graph.Degree(_node) <= MostLinksToScan ? _network.Graph.Arcs(_node) : [])
        {
            if (id.SequenceEqual(_linkIds[Graph.LinkOf(arc)]))
            {
                return Graph.LinkOf(arc);
            }
        }

        return id.SequenceEqual("local"u8) ? TableCollector.LocalPort : id is [(byte)'*'] ? TableCollector.AnyPort : Missing;
    }

    private int ReadNode(ref JsonCursor json)
    {
        if (json.IsPlainString && LikelyNode(json.Raw) is var likely and not Missing)
        {
            return likely;
        }

        var id = json.Text("a node's id");
        return _network.TryGetNode(id, out var node) ? node : throw json.Error(collector.UnknownNode(id));
    }

    private int ReadPort(ref JsonCursor json)
    {
        if (json.IsPlainString && LikelyPort(json.Raw) is var likely and not Missing)
        {
            return likely;
        }

        return json.Text("a link's id") switch
        {
            Network.LocalPort => TableCollector.LocalPort,
            Network.AnyPort => TableCollector.AnyPort,
            var id when _network.TryGetLink(id, out var link) => link,
            var id => selfLoops.Contains(id) ? SelfLoop : throw json.Error(collector.UnknownLink(id)),
        };
    }
}
