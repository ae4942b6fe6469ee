using System.Text;
using System.Text.Json;
using FrrGrid.Formats.Routers;
using FrrGrid.Formats.Text;

namespace FrrGrid.Formats.Tests;

public class FrrImportTests
{
    private readonly List<string> _notices = [];

    [SkippableFact]
    public async Task Real_LFA_output_gives_its_network_its_weights_and_its_unprotected_routes()
    {
        var tables = FrrImport.Read(Prerequisite.Shared("data/routers/frr-isis-lfa"), new());
        var results = (await LocalJobs.RunAsync(JobRequest.Verify(tables, new() { K = 1 })))
            .Select(outcome => outcome.Result)
            .ToArray();

        Assert.Equal("6 8 1", Reading.Counts(tables.Network));
        Assert.Equal(
            "r1-r2=10 r1-r3=10 r2-r3=10 r2-r4=10 r3-r4=10 r3-r6=25 r4-r5=10 r5-r6=10",
            string.Join(' ', tables.Network.Links.Select(link => $"{link.A}-{link.B}={link.Weight}")));
        Assert.Equal(
            ["r4 to r5", "r5 to r2", "r5 to r4", "r5 to r6"],
            results.SelectMany(result => result.Witnesses.Where(witness => witness.Path.Count == 0)
                    .Select(witness => $"{witness.Source} to {result.Destination}"))
                .Order());
        Assert.Equal(
            ["r1", "r3"], results.Where(result => result.Verdict == Verdict.Resilient).Select(result => result.Destination));
        Assert.StartsWith("192.0.2.1/32 at r4: equal-cost next hops have no order", Assert.Single(results[0].Notes));
    }

    [SkippableFact]
    public void Real_TI_LFA_output_names_each_tunnel_and_keeps_the_plain_backups()
    {
        var tables = FrrImport.Read(Prerequisite.Shared("data/routers/frr-isis-tilfa"), new() { Notice = _notices.Add });

        Assert.Equal(
            ["192.0.2.2/32 at r5", "192.0.2.4/32 at r5", "192.0.2.5/32 at r4", "192.0.2.6/32 at r5"],
            _notices.Where(notice => notice.Contains("tunnel")).Select(notice => notice.Split(": ")[1]));
        Assert.Equal("r2 r3", Neighbours(tables, "r4", "r2"));
        Assert.Equal("r5", Neighbours(tables, "r4", "r5"));
    }

    [Fact]
    public void Routes_over_a_shared_LAN_are_left_out_by_name_and_their_backups_with_them()
    {
        var tables = Triangle(
            a: [Connected("10.9.0.0/24", "lan"), Route("1.0.0.3/32", [Hop("lan", "10.9.0.3", backup: 0)], Hop("b", "10.0.1.2"))],
            b: [Connected("10.9.0.0/24", "lan")], c: [Connected("10.9.0.0/24", "lan")]);

        Assert.Equal(3, tables.Network.Links.Count);
        Assert.Equal("", Neighbours(tables, "a", "c"));
        Assert.Contains(
            tables.Tables[2].Caveats,
            caveat => caveat.StartsWith("1.0.0.3/32 at a: a next hop over the shared LAN 10.9.0.0/24", StringComparison.Ordinal));
        Assert.Contains(_notices, notice => notice.Contains("10.9.0.0/24 at a, b, c is a shared LAN"));
    }

    [Fact]
    public void A_port_with_subnets_to_two_routers_does_not_send_the_packets_for_one_to_the_other()
    {
        var tables = Triangle(
            a: [Connected("10.9.0.0/30", "b"), Route("1.0.0.3/32", [Hop("b", "10.9.0.2")])],
            c: [Connected("10.9.0.0/30", "spare")]);

        Assert.Equal("", Neighbours(tables, "a", "c"));
        Assert.Contains(tables.Tables[2].Caveats, caveat => caveat.Contains("at a: a next hop over the shared LAN 10.9.0.0/30"));
    }

    [Fact]
    public void A_part_of_a_prefix_that_is_routed_otherwise_is_a_caveat()
    {
        var tables = Triangle(
            a: [Route("0.0.0.0/0", [Hop("c", "10.0.2.3")]), Route("1.0.3.128/25", [Hop("b", "10.0.1.2")])],
            c: [Connected("1.0.3.0/24", "lo")]);

        Assert.Contains(tables.Tables[2].Caveats, caveat => caveat.Contains("1.0.3.128/25 at a: routed otherwise"));
    }

    [Fact]
    public void A_router_is_read_even_if_a_port_is_named_like_this_products_files() =>
        Assert.Equal(3, Triangle(a: [Connected("10.9.0.0/24", "frrgrid-lab")]).Network.Nodes.Count);

    [Fact]
    public void A_subnet_with_a_gateway_that_has_no_file_is_no_link()
    {
        var tables = Triangle(a: [Route("1.0.0.2/32", [Hop("b", "10.0.1.2")]), Route("1.0.0.9/32", [Hop("b", "10.0.1.9")])]);

        Assert.Equal("a:c-c:a b:c-c:b", Reading.Links(tables.Network));
    }

    [Fact]
    public void The_longest_selected_match_is_used_and_a_missing_route_is_a_caveat()
    {
        object[] oneIsDown = [Hop("c", "10.0.2.3"), Hop("b", "10.0.1.2", active: false)];
        var tables = Triangle(a: [Route("0.0.0.0/0", [Hop("b", "10.0.1.2")]), Route("1.0.0.3/32", oneIsDown)]);

        Assert.Equal("b", Neighbours(tables, "a", "b"));
        Assert.Equal("c", Neighbours(tables, "a", "c"));
        Assert.Equal(["1.0.0.3/32 at b: there is no route."], tables.Tables[2].Caveats);
    }

    [Theory]
    [InlineData(new[] { 3 }, "c b")]
    [InlineData(new[] { 16003 }, "c b")]
    [InlineData(new[] { 16002 }, "c")]
    [InlineData(new[] { 16002, 16003 }, "c")]
    public void A_backup_is_kept_only_if_its_label_is_the_prefix_itself(int[] labels, string list)
    {
        var tables = Triangle(
            a: [Route("1.0.0.3/32", [Hop("c", "10.0.2.3", backup: 0)], Hop("b", "10.0.1.2", labels: labels))],
            b: [Route("1.0.0.3/32", [Hop("c", "10.0.3.3", labels: [16003])])]);

        Assert.Equal(list, Neighbours(tables, "a", "c"));
    }

    [Fact]
    public void A_second_prefix_that_is_routed_otherwise_is_a_caveat()
    {
        var tables = Triangle(
            a: [Route("1.0.0.3/32", [Hop("c", "10.0.2.3")]), Route("1.0.3.0/24", [Hop("b", "10.0.1.2")])],
            c: [Connected("1.0.3.0/24", "hosts")]);

        Assert.Equal(["1.0.0.3/32", "1.0.3.0/24"], tables.Network.Nodes[2].Prefixes);
        Assert.Contains(
            tables.Tables[2].Caveats, caveat => caveat.StartsWith("1.0.3.0/24 at a: routed otherwise", StringComparison.Ordinal));
    }

    [Fact]
    public void Unnumbered_links_prompts_and_VRF_lists_are_read()
    {
        var a = Json(Connected("1.0.0.1/32", "lo"), Route("1.0.0.2/32", [Hop("swp1", "1.0.0.2")]));
        var b = Json(Connected("1.0.0.2/32", "lo"), Route("1.0.0.1/32", [Hop("swp2", "1.0.0.1")]));

        var tables = Import(("a", $"a# show ip route json\n{a}\na# "), ("b", $"{{\"red\": {{}}, \"default\": {b}}}"));

        Assert.Equal("a:swp1-b:swp2", Reading.Links(tables.Network));
        Assert.Equal("a", Neighbours(tables, "b", "a"));
    }

    [Fact]
    public void A_router_without_a_loopback_is_reached_at_its_link_address()
    {
        var tables = Import(
            ("a", Json(Connected("10.0.1.0/24", "b"), Route("0.0.0.0/0", [Hop("b", "10.0.1.2")]))),
            ("b", Json(Connected("10.0.1.0/24", "a"), Route("0.0.0.0/0", [Hop("a", "10.0.1.1")]))));

        Assert.Equal(["10.0.1.2/32"], tables.Network.Nodes[1].Prefixes);
        Assert.Equal("b", Neighbours(tables, "a", "b"));
    }

    [Theory]
    [InlineData("Codes: K - kernel route", "net-a: this is not JSON")]
    [InlineData("{\"routerId\": \"1.0.0.1\"}", "net-a:1: \"routerId\" is not an IP prefix")]
    [InlineData("{}", "net-a: there are no connected routes")]
    [InlineData(
        "{\"1.0.0.0/8\": [{\"nexthops\": [{\"backupIndex\": [2]}]}]}", "net-a:1: a \"backupIndex\" of 1.0.0.0/8 points outside")]
    public void Other_output_is_refused_with_its_cause(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Import(("net-a", text))).Message);

    [Fact]
    public void Damaged_output_gives_a_result_or_a_clear_error()
    {
        var files = Directory.GetFiles(Path.Combine(Prerequisite.RepositoryRoot, "examples", "routers")).Order().ToArray();
        var others = files[1..].Select(file => InputFile.Read(file, null, FrrRouter.Read)!).ToArray();

        Mutations.AssertResultOrClearError(
            File.ReadAllText(files[0]),
            bytes => FrrImport.Of("net", [FrrRouter.Read(new(new MemoryStream(bytes), "net", null))!, .. others], null));
    }

    private static string Neighbours(TableSet tables, string node, string destination)
    {
        var (network, graph) = (tables.Network, tables.Network.Graph);
        var list = tables.For(network.FindNode(destination))!.PriorityList(graph, null, graph.Local(network.FindNode(node)));
        return string.Join(' ', list.ToArray().Select(arc => network.Nodes[graph.Head(arc)].Id));
    }

    private static object Hop(string interfaceName, string ip, int? backup = null, int[]? labels = null, bool active = true) =>
        new { ip, interfaceName, active, labels = labels ?? [], backupIndex = backup is { } index ? new[] { index } : [] };

    private static (string, object) Route(string prefix, object[] nexthops, params object[] backupNexthops) =>
        (prefix, new { protocol = "static", selected = true, nexthops, backupNexthops });

    private static (string, object) Connected(string prefix, string interfaceName) =>
        (prefix, new { protocol = "connected", selected = true, nexthops = new[] { new { interfaceName, active = true } } });

    private static string Json(params (string Prefix, object Route)[] routes) =>
        JsonSerializer.Serialize(routes.ToDictionary(route => route.Prefix, route => new[] { route.Route }));

    /// <summary>Three routers whose ports are named after the neighbour, with further routes.</summary>
    private TableSet Triangle((string, object)[] a, (string, object)[]? b = null, (string, object)[]? c = null) => Import(
        ("a", Json([Connected("1.0.0.1/32", "lo"), Connected("10.0.1.0/24", "b"), Connected("10.0.2.0/24", "c"), .. a])),
        ("b", Json([Connected("1.0.0.2/32", "lo"), Connected("10.0.1.0/24", "a"), Connected("10.0.3.0/24", "c"), .. b ?? []])),
        ("c", Json([Connected("1.0.0.3/32", "lo"), Connected("10.0.2.0/24", "a"), Connected("10.0.3.0/24", "b"), .. c ?? []])));

    private TableSet Import(params (string Name, string Text)[] files) => FrrImport.Of(
        "net",
        [.. files.Select(file => FrrRouter.Read(new(new MemoryStream(Encoding.UTF8.GetBytes(file.Text)), file.Name, null))!)],
        _notices.Add);
}
