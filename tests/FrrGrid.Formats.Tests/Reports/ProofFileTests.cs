using System.Text.Json;
using FrrGrid.Formats.Reports;

namespace FrrGrid.Formats.Tests.Reports;

public sealed class ProofFileTests
{
    [Fact]
    public void Plain_names_give_the_documented_file_name() =>
        Assert.Equal("core-v1.2.r_7.proof.json", ProofFile.FileName(new("core-v1.2", [new("r_7")], []), "r_7"));

    [Fact]
    public void File_names_stay_in_their_folder_and_never_collide()
    {
        string[] ids =
            ["a/b", "a_b", "a\\b", "../x", "", "R1", "r1", "b.c", "c", "Zürich", "Zörich", new('x', 400), new('x', 401)];

        var names = new[] { "a", "a.b", "..", "-rf" }
            .SelectMany(name => ids.Select(id => ProofFile.FileName(new(name, ids.Select(other => new Node(other)), []), id)))
            .ToArray();

        Assert.Distinct(names, StringComparer.OrdinalIgnoreCase);
        Assert.All(names, name => Assert.Matches(@"^\w[\w.~-]{1,200}$", name));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Assumptions_are_written_only_where_the_proof_makes_them(bool assumes)
    {
        using var stream = new MemoryStream();
        Proof proof = new() { K = 1, Destination = "a", Block = ["e0"], Contracted = [], Walks = [] };

        ProofFile.Write(stream, Samples.Network("a-b"),
            assumes ? proof with { Primary = [new("b", "local", "e0")], Oblivious = true } : proof);

        var file = JsonElement.Parse(stream.ToArray());
        Assert.Equal((assumes, assumes), (file.TryGetProperty("primary", out _), file.TryGetProperty("oblivious", out _)));
    }
}
