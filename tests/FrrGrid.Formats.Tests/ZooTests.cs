namespace FrrGrid.Formats.Tests;

public class ZooTests
{
    [SkippableFact]
    public void Every_zoo_network_has_its_published_counts_and_is_the_same_in_both_formats()
    {
        var zoo = Prerequisite.Shared("data/zoo");
        var rows = File.ReadLines(Path.Combine(zoo, "networks.tsv")).Skip(1).Select(line => line.Split('\t')).ToArray();
        Assert.Equal(276, rows.Length);
        foreach (var row in rows)
        {
            var gml = NetworkFile.Read(Path.Combine(zoo, "gml", $"{row[0]}.gml"));
            var graphMl = NetworkFile.Read(Path.Combine(zoo, "graphml", $"{row[0]}.graphml"));

            Assert.Equal($"{row[0]} {row[1]} {row[2]} {row[3]}", $"{gml.Name} {Reading.Counts(gml)}");
            Assert.Equal(Describe(gml), Describe(graphMl));
            Assert.All(gml.Links, link => Assert.Null(link.Weight));
        }
    }

    private static string Describe(Network network) => string.Join('\n', [
        .. network.Nodes.Select(node => $"{node.Id}|{node.Label?.Trim()}|{node.X}|{node.Y}"),
        .. network.Links.Select(link => $"{link.A},{link.B}").Order(StringComparer.Ordinal)]);
}
