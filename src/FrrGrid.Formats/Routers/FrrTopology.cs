using System.Net;
using System.Text.RegularExpressions;
using FrrGrid.Formats.Text;

namespace FrrGrid.Formats.Routers;

/// <summary>
/// The network behind routers' tables. A subnet that two routers are connected to is a link, one of a single router is
/// that router's own, and one of three or more is a shared LAN, which the model lacks.
/// </summary>
internal sealed partial class FrrTopology
{
    private readonly IReadOnlyList<FrrRouter> _routers;
    private readonly Action<string> _notice;
    private readonly List<(Port A, Port B)> _links = [];
    private readonly Dictionary<Port, int> _linkOfPort = [];
    private readonly Dictionary<Port, IPNetwork> _lanOfPort = [];
    private readonly Dictionary<IPNetwork, int> _ownerOfLoopback = [];
    private readonly ILookup<Port, NextHop> _hopsByPort;

    public FrrTopology(IReadOnlyList<FrrRouter> routers, Action<string> notice)
    {
        (_routers, _notice) = (routers, notice);
        OwnPrefixes = [.. routers.Select(_ => new List<IPNetwork>())];
        _hopsByPort = routers.SelectMany((router, index) => router.Routes.Where(route => !route.IsConnected)
                .SelectMany(route => route.NextHops.Concat(route.Backups))
                .Where(hop => hop is { Interface: not null, Gateway: not null })
                .Select(hop => (Port: new Port(index, hop.Interface!), Hop: hop)))
            .ToLookup(use => use.Port, use => use.Hop);
        var connected =
            from router in routers.Index()
            from route in router.Item.Routes
            where route.IsConnected && !route.Prefix.BaseAddress.IsIPv6LinkLocal
            from hop in route.Primaries
            where hop.Interface is not null
            select (route.Prefix, Port: new Port(router.Index, hop.Interface!));
        var subnets = connected.Distinct()
            .GroupBy(held => held.Prefix, held => held.Port)
            .OrderBy(subnet => (!subnet.Any(IsLoopback), subnet.Key.IsV6()))
            .ThenBy(subnet => Convert.ToHexString(subnet.Key.BaseAddress.GetAddressBytes()), StringComparer.Ordinal)
            .ThenBy(subnet => subnet.Key.PrefixLength);
        foreach (var subnet in subnets)
        {
            Classify(subnet.Key, [.. subnet]);
        }

        FindUnnumberedLinks();
        GiveAddressesToTheRest();
    }

    /// <summary>For each router, what is delivered there: loopbacks first.</summary>
    public List<IPNetwork>[] OwnPrefixes { get; }

    public IEnumerable<Link> Links => _links.Select((link, index) =>
        new Link($"e{index}", _routers[link.A.Router].Name, _routers[link.B.Router].Name)
        {
            PortA = link.A.Interface,
            PortB = link.B.Interface,
        });

    /// <summary>None on a port that is also on a shared LAN, since its next hops may lead to any router there.</summary>
    public int? LinkOf(int router, NextHop hop) =>
        LanOf(router, hop) is null && _linkOfPort.TryGetValue(new(router, hop.Interface ?? ""), out var link) ? link : null;

    public IPNetwork? LanOf(int router, NextHop hop) =>
        _lanOfPort.TryGetValue(new(router, hop.Interface ?? ""), out var lan) ? lan : null;

    private void Classify(IPNetwork subnet, Port[] ports)
    {
        var names = string.Join(", ", ports.Select(port => _routers[port.Router].Name).Distinct());
        if (Array.FindAll(ports, IsLoopback) is [_, ..] loopbacks)
        {
            if (loopbacks.All(port => port.Router == loopbacks[0].Router))
            {
                _ownerOfLoopback[subnet] = loopbacks[0].Router;
                OwnPrefixes[loopbacks[0].Router].Add(subnet);
            }
            else
            {
                _notice($"{subnet} is a loopback of {names}. An anycast address is not a destination here.");
            }
        }
        else if (ports.All(port => port.Router == ports[0].Router))
        {
            // A subnet with a gateway in it leads elsewhere, and one that nobody routes to is private.
            if (!ports.Any(_hopsByPort.Contains)
                && _routers.Any(router => router.RouteTo(subnet) is { IsConnected: false } route && route.Prefix == subnet))
            {
                OwnPrefixes[ports[0].Router].Add(subnet);
            }
        }
        else if (ports is [var a, var b]
            && !HasThirdParty(subnet, a, b)
            && _linkOfPort.GetValueOrDefault(a, -1) == _linkOfPort.GetValueOrDefault(b, -1))
        {
            if (AddLink(a, b) && !_hopsByPort.Contains(a) && !_hopsByPort.Contains(b))
            {
                _notice($"{subnet} joins {names} and counts as a link, though no route uses it.");
            }
        }
        else
        {
            Array.ForEach(ports, port => _lanOfPort[port] = subnet);
            _notice($"{subnet} at {names} is a shared LAN, which is not a link between two routers. It is left out.");
        }
    }

    /// <summary>Two gateways seen from one port mean that a router without a file is on the subnet too.</summary>
    private bool HasThirdParty(IPNetwork subnet, params Port[] ports) => ports.Any(port =>
        _hopsByPort[port].Select(hop => hop.Gateway!.Value.BaseAddress).Where(subnet.Contains).Distinct().Skip(1).Any());

    /// <summary>Over an unnumbered link the gateway is the neighbour's loopback. Parallel ones cannot be told apart.</summary>
    private void FindUnnumberedLinks()
    {
        var facing = _hopsByPort.Where(uses => !_linkOfPort.ContainsKey(uses.Key) && !_lanOfPort.ContainsKey(uses.Key))
            .Select(uses => (Port: uses.Key, Peers: uses.Select(PeerOf).Distinct().ToArray()))
            .Where(found => found.Peers is [>= 0])
            .ToLookup(found => (From: found.Port.Router, To: found.Peers[0]), found => found.Port);
        foreach (var ports in facing.Where(ports => ports.Key.From < ports.Key.To))
        {
            if (ports.ToArray() is [var a] && facing[(ports.Key.To, ports.Key.From)].ToArray() is [var b])
            {
                AddLink(a, b);
            }
        }

        int PeerOf(NextHop hop) => _ownerOfLoopback.GetValueOrDefault(hop.Gateway!.Value, -1);
    }

    /// <summary>A router without a prefix of its own is reached at the address by which a neighbour knows it.</summary>
    private void GiveAddressesToTheRest()
    {
        foreach (var (near, far) in _links.Concat(_links.Select(link => (link.B, link.A))))
        {
            if (OwnPrefixes[far.Router] is [] own
                && _hopsByPort[near].FirstOrDefault(hop => !hop.Gateway!.Value.BaseAddress.IsIPv6LinkLocal) is { } hop)
            {
                own.Add(hop.Gateway!.Value);
                _notice(
                    $"{_routers[far.Router].Name} has no loopback, " +
                    $"so its address {own[0]} on {Words.Quote(far.Interface)} is the destination.");
            }
        }
    }

    /// <returns>False when a port already has its link, as with a second subnet on one cable.</returns>
    private bool AddLink(Port a, Port b)
    {
        var isNew = !_linkOfPort.ContainsKey(a) && !_linkOfPort.ContainsKey(b);
        if (isNew)
        {
            _linkOfPort[a] = _linkOfPort[b] = _links.Count;
            _links.Add((a, b));
        }

        return isNew;
    }

    private static bool IsLoopback(Port port) => LoopbackName().IsMatch(port.Interface);

    [GeneratedRegex("^(lo|loop|loopback|dummy|dum)([^a-z]|$)", RegexOptions.IgnoreCase)]
    private static partial Regex LoopbackName();

    private readonly record struct Port(int Router, string Interface);
}
