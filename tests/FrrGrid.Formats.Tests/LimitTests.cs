namespace FrrGrid.Formats.Tests;

public class LimitTests
{
    [Theory]
    [InlineData("graph [ ", "a [ ")]
    [InlineData("graph ", "{ ")]
    [InlineData("<graphml>", "<a>")]
    [InlineData("<graphml>", "<graph><node id='a'>")]
    [InlineData("{\"graph\": ", "[")]
    [InlineData("{\"nodes\": [{\"id\": ", "[")]
    [InlineData("topology:\n  nodes: ", "[")]
    public void Deep_nesting_is_refused(string start, string opener) =>
        Assert.Contains("nested more than 100 levels", Reading.Refusal(start + string.Concat(Enumerable.Repeat(opener, 5_000))));

    [Fact]
    public void An_XML_entity_is_neither_expanded_nor_fetched()
    {
        using var scratch = new ScratchFolder();
        var other = new Uri(scratch.Write("other.txt", "text of another file"));
        foreach (var entity in (string[])[$"SYSTEM \"{other}\"", "\"text\""])
        {
            Assert.Contains("entities are not expanded", Reading.Refusal(
                $"<!DOCTYPE graphml [<!ENTITY e {entity}>]>" +
                "<graphml><graph><node id='a'><data key='label'>&e;</data></node></graph></graphml>"));
        }
    }

    [Fact]
    public void A_document_type_is_ignored() =>
        Assert.Single(
            Reading.Network("<!DOCTYPE graphml SYSTEM \"absent.dtd\"><graphml><graph><node id='a'/></graph></graphml>").Nodes);

    [Fact]
    public void YAML_aliases_cannot_multiply_or_form_a_cycle()
    {
        var levels = Enumerable.Range(1, 40).Select(level => $"l{level}: &l{level} [*l{level - 1}, *l{level - 1}]\n");

        Assert.Contains("aliases add more than", Reading.Refusal($"l0: &l0 x\n{string.Concat(levels)}topology:\n  nodes: *l40"));
        Assert.Contains("no finished anchor", Reading.Refusal("topology: &t\n  nodes: *t"));
    }

    [Fact]
    public void A_product_of_DOT_subgraphs_is_refused_before_it_is_made()
    {
        var side = string.Join(' ', Enumerable.Range(0, 2000));

        Assert.Contains("more than 2,000,000 links", Reading.Refusal($"graph {{ {{{side}}} -- {{{side}}} }}"));
    }

    [Fact]
    public void An_oversized_file_is_refused_unread()
    {
        using var scratch = new ScratchFolder();
        using var file = File.Open(scratch.Write("big.txt", string.Concat(Enumerable.Repeat("x y\n", 2000))), FileMode.Open);
        file.SetLength(InputLimits.FileBytes + 10_000L);

        Assert.Contains("larger than 256 MB", Assert.Throws<InputException>(() => NetworkFile.Read(file, "big.txt")).Message);
        Assert.InRange(file.Position, 0, 10_000);
    }

    [Fact]
    public void An_overlong_name_is_refused() =>
        Assert.Contains("longer than 1,000 characters", Reading.Refusal($"x {new string('y', 1001)}"));
}
