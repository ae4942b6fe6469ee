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

    private int ReadNode(ref JsonCursor json)
    {
        for (var likely = _node; json.IsPlainString && likely < Math.Min(_node + 2, _nodeIds.Length); likely++)
        {
            if (json.Raw.SequenceEqual(_nodeIds[likely]))
            {
                return likely;
            }
        }

        var id = json.Text("a node's id");
        return _network.TryGetNode(id, out var node) ? node : throw json.Error(collector.UnknownNode(id));
    }

    private int ReadPort(ref JsonCursor json)
    {
        if (json.IsPlainString && _network.Graph.Degree(_node) <= MostLinksToScan)
        {
            var raw = json.Raw;
            foreach (var arc in _network.Graph.Arcs(_node))
            {
                if (raw.SequenceEqual(_linkIds[Graph.LinkOf(arc)]))
                {
                    return Graph.LinkOf(arc);
                }
            }

            if (raw.SequenceEqual("local"u8))
            {
                return TableCollector.LocalPort;
            }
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
