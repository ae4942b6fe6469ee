namespace FrrGrid.Formats.Tests;

/// <summary>Files as other tools and people saved them.</summary>
public class SampleFileTests
{
    [SkippableFact]
    public void Every_sample_has_its_expected_counts_whatever_its_name()
    {
        var folder = Prerequisite.Shared("data/formats");
        var rows = File.ReadLines(Path.Combine(folder, "expected.tsv")).Skip(1).Select(line => line.Split('\t')).ToArray();

        Assert.NotEmpty(rows);
        Assert.All(rows, row => Assert.Equal(
            $"{row[0]} {row[1]} {row[2]} {row[3]}",
            $"{row[0]} {Reading.Counts(Reading.Network(File.ReadAllBytes(Path.Combine(folder, row[0]))))}"));
    }

    [SkippableFact]
    public void Labels_coordinates_weights_and_ports_are_kept()
    {
        Assert.Equal("Router A", Read("graphml/yed-multias.graphml").Nodes[0].Label);
        Assert.InRange(Read("graphml/yed-multias.graphml").Nodes[0].Y!.Value, -154, -153);
        Assert.Equal("gnb", Read("gml/igraph-topo-7.gml").Nodes[0].Label);
        Assert.Equal(1, Read("gml/gephi-test.gml").Links[0].Weight);
        Assert.Equal(6.04, Read("sndlib-xml/germany50.xml").Nodes[0].X);
        Assert.Equal(54.2, Read("sndlib-native/polska.txt").Nodes[0].Y);
        Assert.Equal(18.6, Read("nodelink-json/edges-polska.json").Nodes[0].X);
        Assert.Null(Read("repetita/rf3967_real_hard.graph").Nodes[0].X);
        Assert.StartsWith("San+Jose,+CA471-Santa+Clara,+CA444=450 ", Reading.Links(Read("repetita/rf3967_real_hard.graph")));
        Assert.StartsWith(
            "Townsville,+Australia4282-Brisbane,+Australia1800=2 ", Reading.Links(Read("rocketfuel/1221.weights.intra")));
        Assert.StartsWith("str-msn2700-01:Ethernet0-str-7260-10:Ethernet1 ", Reading.Links(Read("csv/sonic_lab_links.csv")));
        Assert.EndsWith(" internet:eth0-oob-mgmt-switch:swp15", Reading.Links(Read("dot/cldemo-topology.dot")));
        Assert.Equal(
            "l1:eth1-l2:some1 l1:eth2-l2:eth2 l1:eth3-l2:eth3", Reading.Links(Read("containerlab/01-linux-nodes.clab.yml")));
    }

    [SkippableFact]
    public void A_length_is_a_weight_only_on_request()
    {
        var path = Prerequisite.Shared("data/sndlib/polska.gml");

        Assert.Null(NetworkFile.Read(path).Links[^1].Weight);
        Assert.Equal(144.76, NetworkFile.Read(path, new() { WeightAttribute = "dist" }).Links[^1].Weight);
    }

    private static Network Read(string path) => NetworkFile.Read(Prerequisite.Shared($"data/formats/{path}"));
}
