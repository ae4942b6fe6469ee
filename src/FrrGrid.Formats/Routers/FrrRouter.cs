using System.Net;
using System.Text;
using System.Text.Json;
using FrrGrid.Formats.Text;

namespace FrrGrid.Formats.Routers;

/// <summary>One way out of a router. A blackhole has no interface.</summary>
/// <param name="Interface">The port's name.</param>
/// <param name="Gateway">The neighbour's address, as a host prefix.</param>
/// <param name="Labels">The MPLS labels pushed, outermost first.</param>
/// <param name="IsEncapsulated">Whether it adds an SRv6 header.</param>
/// <param name="Backups">Positions in the route's backups.</param>
/// <param name="IsUsable">False when it is inactive, or only stands for the resolved next hops that follow it.</param>
internal sealed record NextHop(
    string? Interface, IPNetwork? Gateway, int[] Labels, bool IsEncapsulated, int[] Backups, bool IsUsable);

internal sealed record Route(
    IPNetwork Prefix, string Protocol, double Metric, bool IsSelected, NextHop[] NextHops, NextHop[] Backups)
{
    public bool IsConnected => Protocol == "connected";

    public IEnumerable<NextHop> Primaries => NextHops.Where(hop => hop.IsUsable);
}

/// <summary>What FRRouting's <c>show ip route json</c> printed on one router.</summary>
internal sealed class FrrRouter
{
    private readonly PrefixMap<Route> _selected = new();
    private readonly List<Route> _routes = [];

    private FrrRouter(string name) => Name = name;

    public string Name { get; }

    public IReadOnlyList<Route> Routes => _routes;

    /// <returns>Null for a file that this product wrote, such as an earlier import's result.</returns>
    public static FrrRouter? Read(InputFile file)
    {
        if (file.OwnFormat is not null)
        {
            return null;
        }

        // A captured terminal has prompts before and after the JSON.
        var text = file.ReadText();
        var (start, end) = (text.IndexOf('{'), text.LastIndexOf('}') + 1);
        if (start < 0)
        {
            throw file.Error("this is not JSON. Save the output of: vtysh -c \"show ip route json\"");
        }

        var bytes = new MemoryStream(Encoding.UTF8.GetBytes(end > start ? text[start..end] : text[start..]));
        var json = new JsonCursor(file, bytes, 1 + text.AsSpan(0, start).Count('\n'));
        var router = new FrrRouter(Path.GetFileNameWithoutExtension(file.Name));
        router.ReadTable(ref json, file, mayListVrfs: true);
        json.ExpectEnd();
        return router._routes.Exists(route => route.IsConnected)
            ? router
            : throw file.Error(
                "there are no connected routes, which give the router's links. Save the whole of \"show ip route json\".");
    }

    /// <summary>The selected route with the longest match.</summary>
    public Route? RouteTo(IPNetwork prefix) => _selected.Covering(prefix).FirstOrDefault();

    private void ReadTable(ref JsonCursor json, InputFile file, bool mayListVrfs)
    {
        while (json.NextValue(out var key))
        {
            if (Prefixes.Parse(key) is { } prefix)
            {
                json.ExpectArray("a prefix's routes");
                while (json.NextItem())
                {
                    Add(ReadRoute(ref json, prefix));
                }
            }
            else if (!mayListVrfs || json.Token != JsonTokenType.StartObject)
            {
                throw json.Error($"{Words.Quote(key)} is not an IP prefix, so this is not the output of \"show ip route json\".");
            }
            else if (key == "default")
            {
                ReadTable(ref json, file, mayListVrfs: false);
            }
            else
            {
                file.Notice($"ignored the VRF {Words.Quote(key)}; only the default one is read.");
                json.Skip();
            }
        }
    }

    private void Add(Route route)
    {
        _routes.Add(route);
        if (route.IsSelected)
        {
            _selected.Add(route.Prefix, route);
        }
    }

    private static Route ReadRoute(ref JsonCursor json, IPNetwork prefix)
    {
        json.ExpectObject("a route");
        Route route = new(prefix, "", 0, false, [], []);
        while (json.NextValue(out var key))
        {
            route = key switch
            {
                "protocol" => route with { Protocol = json.Text(key) },
                "metric" => route with { Metric = Numbers.Parse(json.Text(key), '.') ?? 0 },
                "selected" => route with { IsSelected = json.Token == JsonTokenType.True },
                "nexthops" => route with { NextHops = ReadNextHops(ref json) },
                "backupNexthops" => route with { Backups = ReadNextHops(ref json) },
                _ => route,
            };
            json.Skip();
        }

        return route.NextHops.SelectMany(hop => hop.Backups).All(index => index >= 0 && index < route.Backups.Length)
            ? route
            : throw json.Error($"a \"backupIndex\" of {prefix} points outside its \"backupNexthops\".");
    }

    private static NextHop[] ReadNextHops(ref JsonCursor json)
    {
        json.ExpectArray("the next hops");
        List<NextHop> hops = [];
        while (json.NextItem())
        {
            json.ExpectObject("a next hop");
            NextHop hop = new(null, null, [], false, [], false);
            var isStandIn = false;
            while (json.NextValue(out var key))
            {
                isStandIn |= key is "recursive" or "duplicate" && json.Token == JsonTokenType.True;
                hop = key switch
                {
                    "interfaceName" => hop with { Interface = json.Text(key) },
                    "ip" => hop with { Gateway = Prefixes.Parse(json.Text(key)) },
                    "labels" => hop with { Labels = ReadIntegers(ref json, key) },
                    "seg6" => hop with { IsEncapsulated = true },
                    "backupIndex" => hop with { Backups = ReadIntegers(ref json, key) },
                    "active" => hop with { IsUsable = json.Token == JsonTokenType.True },
                    _ => hop,
                };
                json.Skip();
            }

            hops.Add(isStandIn ? hop with { IsUsable = false } : hop);
        }

        return [.. hops];
    }

    private static int[] ReadIntegers(ref JsonCursor json, string key)
    {
        if (json.Token == JsonTokenType.Number)
        {
            return [json.Integer(key)];
        }

        json.ExpectArray(key);
        List<int> numbers = [];
        while (json.NextItem())
        {
            numbers.Add(json.Integer(key));
        }

        return [.. numbers];
    }
}
