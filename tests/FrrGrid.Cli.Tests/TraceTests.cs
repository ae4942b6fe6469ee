using System.Xml.Linq;

namespace FrrGrid.Cli.Tests;

public sealed class TraceTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", 0, "Delivered in 1 hop.")]
    [InlineData("e1", 0, "Delivered in 2 hops.")]
    [InlineData("v3,d e2", 1, "Loops for ever: hops 2 to 4 repeat.")]
    [InlineData("e1 e3 e6", 1, "Dropped at v3, where no link of the entry is up. The source is cut off")]
    public async Task Trace_says_how_the_walk_ends(string failed, int exit, string answer)
    {
        var flags = failed.Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(link => new[] { "--fail", link });

        var run = await Tool.RunAsync(
            exit, ["trace", _folder.Save("figure.json", Samples.Figure1), "--source", "v3", "--dest", "d", .. flags]);

        Assert.Contains(answer, run.Output);
    }

    [Fact]
    public async Task Trace_gives_the_walk_as_json_and_as_a_picture_in_which_markup_stays_text()
    {
        var plain = Samples.Figure1.Network;
        var named = new Network(
            "named", plain.Nodes.Select(node => node with { Label = node.Id == "v4" ? "<script>&\u0001" : null }), plain.Links);
        var (tables, picture) =
            (_folder.Save("named.json", new TableSet(named, Samples.Figure1.Tables)), _folder.PathOf("walk.svg"));

        var run = await Tool.RunAsync(
            1, "trace", tables, "--source", "v3", "--dest", "d", "--fail", "e1", "--fail", "e2", "--json", "--svg", picture);

        var trace = run.Reports().Single();
        Assert.Equal(("loop", """["e6","e4","e3","e6"]"""), (trace.Text("outcome"), trace.Text("path")));
        Assert.Equal("""{"node":"v3","in":"local","out":["e1","e6","e3"],"taken":"e6"}""", trace.Items("hops")[0].GetRawText());
        var texts =
            XDocument.Load(picture).Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value);
        Assert.Superset(new HashSet<string> { "from v3", "to d", "1, 4", "2", "3", "<script>&\ufffd" }, texts.ToHashSet());
    }
}
