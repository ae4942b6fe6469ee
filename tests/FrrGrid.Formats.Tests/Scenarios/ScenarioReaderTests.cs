using System.Text;
using FrrGrid.Formats.Scenarios;
using FrrGrid.Formats.Text;

namespace FrrGrid.Formats.Tests.Scenarios;

public class ScenarioReaderTests
{
    private const string Groups = "group,a,b\nduct,x,y\nbridge,z,x\nduct,y,z\n";
    private const string Demands = "source,destination,volume\nx,z,1.5\ny,,2\nz,x,0\n";
    private const string Formula = "c two clauses\np cnf 3 2\n1 -2 3 0\n-1\n2 0\n%\n0\n";

    private static readonly Network Triangle = Samples.Network("x-y y-z z-x");

    [Theory]
    [InlineData(Groups)]
    [InlineData("Our ducts\r\n\r\nLink;Note;SRLG\r\ne0;old;duct\r\ne2;;bridge\r\ne1;;duct\r\ne1;;duct\r\n")]
    [InlineData("group link\nduct x,y\nbridge e2\nduct e1\n")]
    public void Risk_groups_name_links_by_id_or_by_their_nodes(string text) => Assert.Equal(
        ["duct e0 e1", "bridge e2"],
        RiskGroupsReader.Read(File(text), Triangle).Select(group => $"{group.Name} {string.Join(' ', group.Links)}"));

    [Fact]
    public void Group_names_that_differ_only_in_case_or_punctuation_get_a_notice()
    {
        List<string> notices = [];
        Assert.Equal(2, RiskGroupsReader.Read(File("group,link\nduct,e0\nDuct.,e1", notices.Add), Triangle).Length);
        Assert.Contains("two groups", Assert.Single(notices));
    }

    [Theory]
    [InlineData(Demands)]
    [InlineData("Volume;From;To\n1,5;x;z\n2;y;*\n")]
    public void Demands_may_leave_the_destination_open(string text) =>
        Assert.Equal([new("x", "z", 1.5), new Demand("y", null, 2)], DemandsReader.Read(File(text), Triangle));

    [Fact]
    public void A_clause_may_span_lines_and_a_per_cent_sign_ends_the_formula() =>
        Assert.Equal([[1, -2, 3], [-1, 2]], DimacsReader.Read(File(Formula)).Clauses);

    [Theory]
    [InlineData(0, "duct,x,y", "in: no row names the columns")]
    [InlineData(0, "group,link\nduct,e0\nduct,e7", "in:3: sample has no link \"e7\"")]
    [InlineData(0, "group,link\nduct,x,y", "in:2: this row has more cells")]
    [InlineData(1, "source;volume\nx;1,250", "in:2: the volume \"1,250\" could be")]
    [InlineData(1, "source,volume\nx,-1", "in:2: the volume \"-1\" is not")]
    [InlineData(2, "p cnf 2 1\n1 3 0", "in:2: the literal 3 is beyond")]
    [InlineData(2, "p cnf 2 2\n1 2 0", "in: the header announces 2 clauses")]
    [InlineData(2, "1 2 0", "in:1: a formula starts with")]
    public void Errors_name_the_place_and_the_cause(int reader, string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Read(reader, text)).Message);

    [Fact]
    public void A_damaged_file_gives_a_result_or_a_clear_error()
    {
        const string Letters = ",;\"\n\t -0912exp#%";
        for (var seed = 0; seed < 3000; seed++)
        {
            var random = new SeededRandom(seed);
            var text = new[] { Groups, Demands, Formula }[seed % 3];
            for (var edits = 1 + random.Next(4); edits > 0; edits--)
            {
                var place = random.Next(text.Length);
                text =
                    text.Remove(place, random.Next(2)).Insert(place, new(Letters[random.Next(Letters.Length)], random.Next(3)));
            }

            Assert.True(Record.Exception(() => Read(seed % 3, text)) is null or InputException, text);
        }
    }

    private static object Read(int reader, string text) => reader switch
    {
        0 => RiskGroupsReader.Read(File(text), Triangle),
        1 => DemandsReader.Read(File(text), Triangle),
        _ => DimacsReader.Read(File(text)),
    };

    private static InputFile File(string text, Action<string>? notice = null) =>
        new(new MemoryStream(Encoding.UTF8.GetBytes(text)), "in", new() { Notice = notice });
}
