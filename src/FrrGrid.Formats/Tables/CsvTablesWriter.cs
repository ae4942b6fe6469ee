using System.Text;

namespace FrrGrid.Formats.Tables;

/// <summary>Tables as CSV: an entry a row, and a column for each place in its priority list.</summary>
internal static class CsvTablesWriter
{
    /// <summary>Where the network of a CSV file is written, and looked for.</summary>
    public static string NetworkBeside(string csvPath) => Path.ChangeExtension(csvPath, ".network.json");

    public static void Write(TableSet tables, Stream stream)
    {
        var (network, graph) = (tables.Network, tables.Network.Graph);
        var nodes = network.Nodes.Select(node => CsvCell.Write(node.Id)).ToArray();
        var names = Enumerable.Range(0, graph.NodeCount).Select(network.DisplayName).ToArray();
        var ports = Enumerable.Range(0, graph.SlotCount).Select(slot => CsvCell.Write(network.PortName(slot))).ToArray();
        var order = new EntryOrder(graph);
        var places = tables.Tables.SelectMany(TableOrder.InFileOrder).Select(own => LongestList(own.Table)).Append(1).Max();

        // Excel needs the byte-order mark to see UTF-8; scripts are better off without it.
        var caveats = tables.Tables.SelectMany(own => own.Caveats);
        var isAscii = nodes.Concat(names).Concat(ports).Concat(caveats).All(text => Ascii.IsValid(text));
        using var writer = new StreamWriter(stream, new UTF8Encoding(!isAscii), leaveOpen: true) { NewLine = "\r\n" };
        var outColumns = string.Join(',', Enumerable.Range(1, places).Select(place => $"out{place}"));
        writer.WriteLine($"destination,source,node,in,{outColumns},comment,caveat");
        foreach (var destination in tables.Tables)
        {
            foreach (var caveat in destination.Caveats)
            {
                writer.WriteLine($"{nodes[destination.Destination]}{new string(',', places + 5)}{CsvCell.Write(caveat)}");
            }

            foreach (var (source, table) in destination.InFileOrder())
            {
                var owner = $"{nodes[destination.Destination]},{(source is { } own ? nodes[own] : "")}";
                if (table.Slots.Length == 0)
                {
                    writer.WriteLine($"{owner}{new string(',', places + 3)}no entries,");
                }

                foreach (var index in order.Of(table))
                {
                    var (slot, list) = (table.Slots[index], table.ListAt(index).ToArray());
                    var from = slot < graph.ArcCount ? $" from {names[graph.Tail(slot)]}" : "";
                    var choices = list.Length == 0 ? "drop" : string.Join(" then ", list.Select(arc => names[graph.Head(arc)]));
                    var outs = string.Concat(list.Select(arc => $",{ports[arc]}")) + new string(',', places - list.Length);
                    var comment = CsvCell.Write($"at {names[graph.NodeOf(slot)]}{from}: {choices}");
                    writer.WriteLine($"{owner},{nodes[graph.NodeOf(slot)]},{ports[slot]}{outs},{comment},");
                }
            }
        }
    }

    private static int LongestList(Table table) =>
        table.Ends.Zip(table.Ends.Prepend(0), (end, start) => end - start).Append(0).Max();
}
