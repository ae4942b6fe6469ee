using FrrGrid.Formats;

namespace FrrGrid.Cli.Tests;

public sealed class JobCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_example_gets_tables_that_exhaustive_verification_accepts()
    {
        var tables = _folder.PathOf("tables.json");

        var synth = await Tool.RunAsync(0, "synth", Tool.Example("backbone.gml"), "-k", "2", "--timeout", "120", "--out", tables);
        var verify = await Tool.RunAsync(0, "verify", tables, "-k", "2", "--exhaustive", "--json");

        Assert.Contains("18 of 18 destinations resilient", synth.Output);
        Assert.Equal(Enumerable.Repeat("0", 18),
            verify.Reports().Single().Items("destinations").Select(item => item.Text("failingPairs")));
    }

    [Fact]
    public async Task An_impossible_destination_gets_an_explanation_a_proof_and_its_best_tables()
    {
        var (tables, proofs) = (_folder.PathOf("tables.json"), _folder.PathOf("proofs"));

        var run = await Tool.RunAsync(
            1, "synth", Tool.Example("valleys.gml"), "-k", "2", "--dest", "Harbour", "--timeout", "120",
            "--out", tables, "--proofs", proofs);

        Assert.Matches(
            @"To Harbour: impossible; the tables hold with up to 1 failed link[\s\S]*Midtown[\s\S]*--match-source", run.Output);
        Assert.Equal(["valleys.0.proof.json"], _folder.Names("proofs"));
        await Tool.RunAsync(0, "verify", tables, "-k", "1");
    }

    [Fact]
    public async Task Verifying_figure_1_reports_three_failing_pairs_and_six_suspicious_entries()
    {
        var run =
            await Tool.RunAsync(1, "verify", _folder.Save("figure.json", Samples.Figure1), "-k", "2", "--exhaustive", "--json");

        var report = run.Reports().Single();
        var destination = report.Items("destinations").Single();
        Assert.Equal(["frrgrid-report", "1", "figure", "2"],
            new[] { "format", "version", "network", "k" }.Select(name => report.Text(name)));
        Assert.True(report.GetProperty("seconds").GetDouble() > 0);
        Assert.Equal(("violated", "3", 6),
            (destination.Text("verdict"), destination.Text("failingPairs"), destination.Items("suspicious").Length));
        Assert.Contains(
            """{"source":"v3","failed":["e1","e2"],"outcome":"loop","path":["e6","e4","e3","e6"]}""",
            destination.Items("witnesses").Select(witness => witness.GetRawText()));
    }

    [Fact]
    public async Task A_failing_path_is_printed_by_node_name_and_a_label_cannot_drive_the_terminal()
    {
        var plain = Samples.Figure1.Network;
        var named = new Network(
            "named", plain.Nodes.Select(node => node with { Label = node.Id == "v4" ? "\e[2J\nGraz" : null }), plain.Links);

        var run = await Tool.RunAsync(
            1, "verify", _folder.Save("named.json", new TableSet(named, Samples.Figure1.Tables)), "-k", "2", "--source", "v3");

        Assert.Contains(@"v3 → \u001b[2J\u000aGraz → v1 → v3", run.Output);
        Assert.DoesNotContain('\e', run.Output);
    }

    [Fact]
    public async Task Repair_prints_a_diff_and_without_out_leaves_the_input_alone()
    {
        var tables = _folder.Save("figure.json", Samples.Figure1);
        var before = File.ReadAllText(tables);

        var run = await Tool.RunAsync(0, "repair", tables, "-k", "2");

        Assert.Matches(@"1 entry changed\s+At v\d, .*:\s+- .*\s+\+ ", run.Output);
        Assert.Contains("No tables were written", run.Output);
        Assert.Equal(before, File.ReadAllText(tables));
        Assert.Equal(["figure.json"], _folder.Names());
    }

    [Fact]
    public async Task Repairing_one_destination_in_place_keeps_the_others_and_their_order()
    {
        var figure = Samples.Figure1;
        DestinationTables[] others =
            [.. new[] { 1, 2 }.Select(node => Samples.RandomTables(new(node), figure.Network.Graph, node))];
        var path = _folder.Save("three.json", new TableSet(figure.Network, [others[0], figure.Tables[0], others[1]]));

        var run = await Tool.RunAsync(0, "repair", path, "-k", "2", "--dest", "d", "--out", path, "--json");

        var written = TablesFile.Read(path);
        Assert.Equal("1", run.Reports().Single().Items("destinations").Single().Text("changedEntries"));
        Assert.Equal(["v1", "d", "v2"], written.Destinations);
        Assert.All(others, other => Assert.Equal(other.Shared, written.For(other.Destination)!.Shared));
        Assert.NotEqual(figure.Tables[0].Shared, written.Tables[1].Shared);
    }

    [Fact]
    public async Task Repairing_one_destination_onto_a_new_network_carries_the_others_over()
    {
        var figure = Samples.Figure1;
        var other = Samples.Tables(figure.Network, "v1", "v3 * e3 e6; v4 * e4 e6").Tables[0];
        var path = _folder.Save("old.json", new TableSet(figure.Network, [figure.Tables[0], other]));
        var smaller = _folder.Save(
            "new.json", new Network("new", figure.Network.Nodes.Reverse(), figure.Network.Links.Where(link => link.Id != "e3")));

        await Tool.RunAsync(
            0, "repair", path, "-k", "1", "--dest", "d", "--network", smaller, "--out", _folder.PathOf("out.json"));
        var trace = await Tool.RunAsync(0, "trace", _folder.PathOf("out.json"), "--source", "v3", "--dest", "v1");

        Assert.Contains("v3 → v4 → v1", trace.Output);
    }
}
