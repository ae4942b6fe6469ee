using System.Text.Json.Nodes;

namespace FrrGrid.Cli.Tests;

public class InspectTests
{
    // K3,3 with a tail, and a triangle apart from it.
    private static readonly Network Sample = Samples.Network("a-x a-y a-t b-x b-y b-t c-x c-y c-t t-m m-far p-q q-r r-p");

    [Fact]
    public async Task Inspect_reports_the_structure_and_what_it_allows()
    {
        using var scratch = new ScratchFolder();
        var file = scratch.Save("sample.json", Sample);

        // In a process of its own, so that the real standard output is seen to hold only the JSON.
        var json = JsonNode.Parse((await ProcessResult.OfFrrGridAsync("inspect", file, "--json")).Output)!;
        var text = await Tool.RunAsync(2, "inspect", scratch.PathOf("missing.gml"), file);

        Assert.Equal(["sample", "11", "14", "2", "0"], ((string[])["network", "nodes", "links", "components", "edgeConnectivity"])
            .Select(key => $"{json[key]}"));
        Assert.Equal([2, 2, 4, 2], ((string[])["bridges", "cutNodes", "blocks", "chains"])
            .Select(key => json[key]!.AsArray().Count));
        Assert.Equal(
            [("impossible", 8), ("possible", 3)],
            json["destinations"]!.AsArray().CountBy(judged => $"{judged!["perfect"]}")
                .Select(pair => (pair.Key, pair.Value)).Order());
        Assert.Contains("impossible for 8 destinations", text.Output, StringComparison.Ordinal);
    }
}
