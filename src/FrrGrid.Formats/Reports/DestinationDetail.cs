using System.IO.Compression;
using System.Text.Json;
using FrrGrid.Graphs;

namespace FrrGrid.Formats.Reports;

/// <summary>
/// One destination's result and tables as deflated JSON, which the report unpacks only when that destination is chosen.
/// </summary>
internal static class DestinationDetail
{
    public static byte[] Pack(Graph graph, DestinationResult result, DestinationTables? tables)
    {
        using var packed = new MemoryStream();
        using (var deflate = new DeflateStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        using (var json = new Utf8JsonWriter(deflate, JsonWriting.Options))
        {
            json.WriteStartObject();
            json.WritePropertyName("result");

            // The suspicious set is often most of the table, and the page shows only its size.
            ReportJson.WriteDestination(json, result with { Suspicious = null });
            json.WriteIfSet("suspiciousEntries", result.Suspicious?.Count);
            if (tables is not null)
            {
                var all = tables.Sources.Select(own => ((int?)own.Source, own.Table));
                json.WriteObjects("tables", tables.Shared is null ? all : all.Prepend((null, tables.Shared)), (json, table) =>
                {
                    json.WriteIfSet("source", table.Item1);
                    WriteEntries(json, graph, table.Item2);
                });
            }

            json.WriteEndObject();
        }

        return packed.ToArray();
    }

    /// <summary>
    /// Each entry is its slot less the one before, then its list as port numbers: small numbers that compress well.
    /// </summary>
    private static void WriteEntries(Utf8JsonWriter json, Graph graph, Table table)
    {
        json.WriteStartArray("entries");
        for (var index = 0; index < table.Slots.Length; index++)
        {
            json.WriteStartArray();
            json.WriteNumberValue(table.Slots[index] - (index == 0 ? 0 : table.Slots[index - 1]));
            foreach (var arc in table.ListAt(index))
            {
                json.WriteNumberValue(graph.Port(arc));
            }

            json.WriteEndArray();
        }

        json.WriteEndArray();
    }
}
