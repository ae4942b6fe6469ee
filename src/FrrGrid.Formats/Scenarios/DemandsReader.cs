using FrrGrid.Formats.Text;

namespace FrrGrid.Formats.Scenarios;

/// <summary>Demands as CSV: a source, and optionally a destination and a volume.</summary>
internal static class DemandsReader
{
    private static readonly string[] Source = ["source", "src", "from"];
    private static readonly string[] Destination = ["destination", "dest", "dst", "target", "to"];
    private static readonly string[] Volume = ["volume", "demand", "traffic"];

    /// <returns>The demands with nodes by id. Those of volume 0, which fill a traffic matrix, are left out.</returns>
    public static Demand[] Read(InputFile file, Network network)
    {
        HeadedRows table = new(file, keys => keys.Any(Source.Contains), "source,destination,volume");
        var (source, destination, volume) = (table.Column(Source), table.Column(Destination), table.Column(Volume));
        if (volume < 0)
        {
            file.Notice("no column is headed volume, so each demand counts as 1.");
        }

        var mark = Numbers.DecimalMark(table.Rows.Select(row => row[volume]));
        Demand[] demands =
        [
            .. table.Rows
                .Select(row =>
                    new Demand(Node(row, source), row[destination] is "" or "*" ? null : Node(row, destination), VolumeOf(row)))
                .Where(demand => demand.Volume > 0),
        ];
        return demands.Length > 0 ? demands : throw file.Error("every demand has the volume 0.");

        string Node(Row row, int column) => network.Nodes[table.Resolve(row, row[column], network.FindNode)].Id;

        double VolumeOf(Row row) => row[volume] switch
        {
            "" => 1,
            var text when Numbers.IsAmbiguous(text, mark) => throw file.Error(row.Line, Numbers.Ambiguity("volume", text)),
            var text => Numbers.Parse(text, mark ?? '.') is >= 0 and var number
                ? number
                : throw file.Error(row.Line, $"the volume {Words.Quote(text)} is not a number from 0 up."),
        };
    }
}
