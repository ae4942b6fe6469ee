using System.Text;
using FrrGrid.Formats.Text;

namespace FrrGrid.Formats.Tests;

/// <summary>What must hold for each reader alike.</summary>
public class EveryFormatTests
{
    public static TheoryData<string> Formats => [.. NetworkTexts.ByFormat.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Random_networks_survive_the_round_trip(string format)
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new SeededRandom(seed);
            var network = NetworkTexts.RandomNetwork(random, 2 + random.Next(20), 1 + random.Next(90));
            Assert.Equal(Ends(network), Ends(Reading.Network(NetworkTexts.ByFormat[format](network))));
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_damaged_file_gives_a_result_or_a_clear_error(string format) =>
        Mutations.AssertResultOrClearError(
            NetworkTexts.ByFormat[format](NetworkTexts.RandomNetwork(new(1), 4, 6)), bytes => Reading.Network(bytes));

    [Theory]
    [MemberData(nameof(Formats))]
    public void Encodings_byte_order_marks_and_line_ends_do_not_change_the_result(string format)
    {
        var network = NetworkTexts.RandomNetwork(new(2), 5, 8, "Zürich");
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1];
        foreach (var lineEnd in (string[])["\n", "\r\n", "\r", " \n\n"])
        {
            var text = NetworkTexts.ByFormat[format](network).Replace("\n", lineEnd);
            Assert.All(encodings, encoding => Assert.Equal(Ends(network), Ends(Reading.Network(encoding.GetBytes(text)))));
            Assert.All(encodings.Append(Encoding.UTF32), encoding =>
                Assert.Equal(Ends(network), Ends(Reading.Network([.. encoding.Preamble, .. encoding.GetBytes(text)]))));
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Weights_can_be_ignored(string format) => Assert.All(
        Reading.Network(NetworkTexts.ByFormat[format](NetworkTexts.RandomNetwork(new(3), 4, 6)),
            new() { WeightAttribute = "none" }).Links,
        link => Assert.Null(link.Weight));

    [Theory]
    [MemberData(nameof(Formats))]
    public void An_empty_network_is_an_error(string format) =>
        Assert.StartsWith("net:", Reading.Refusal(NetworkTexts.ByFormat[format](new("net", [], []))));

    [Fact]
    public void Written_GML_reads_back_as_the_same_network()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var network = Awkward.Network(new(seed));
            Reading.AssertSame(network, Reading.Network(NetworkTexts.ByFormat["GML"](network)));
        }

        Assert.Equal("a-b b-a", Reading.Links(Reading.Network(NetworkTexts.ByFormat["GML"](Samples.Network("a-b b-a")))));
    }

    [Fact]
    public void A_legacy_code_page_is_guessed_aloud_and_can_be_named()
    {
        var latin2 = InputFile.FindEncoding("windows-1250")!;
        var bytes = latin2.GetBytes("Łódź Kraków\n");
        List<string> notices = [];

        Assert.Equal("Kraków", Reading.Network(bytes, new() { Notice = notices.Add }).Nodes[1].Id);
        Assert.Contains("--encoding", Assert.Single(notices));
        Assert.Equal("Łódź-Kraków", Reading.Links(Reading.Network(bytes, new() { Encoding = latin2 })));
    }

    [Fact]
    public void One_stray_byte_does_not_make_UTF_8_a_legacy_code_page() =>
        Assert.Equal("Zürich-Genève", Reading.Links(Reading.Network([.. "Zürich Genève # "u8, 0xE9])));

    [Fact]
    public void A_damaged_tables_file_gives_a_result_or_a_clear_error() =>
        Mutations.AssertResultOrClearError(
            Reading.Json(Samples.Figure1), bytes => TablesFile.Read(new MemoryStream(bytes), "net"), 3000);

    private static IEnumerable<(string, string, double?)> Ends(Network network) =>
        network.Links.Select(link => (link.A, link.B, link.Weight));
}
