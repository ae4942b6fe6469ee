using System.IO.Compression;
using System.Text.Json;
using FrrGrid.Formats.Tables;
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
            json.WriteObjects("tables", tables?.InFileOrder(), (json, own) =>
            {
                json.WriteIfSet("source", own.Source);
                WriteEntries(json, graph, own.Table);
            });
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
