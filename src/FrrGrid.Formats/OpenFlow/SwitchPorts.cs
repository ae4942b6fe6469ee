using FrrGrid.Formats.Text;

namespace FrrGrid.Formats.OpenFlow;

/// <summary>A switch's port, equal however a dump names it: the arc that leaves by it, or else its number or name.</summary>
internal readonly record struct Port(int? Arc, string? Name = null);

/// <summary>
/// Tells which link a dump means by a port. Dumps give numbers or names, and a plan or topology may know either.
/// </summary>
internal sealed class SwitchPorts
{
    private readonly Dictionary<string, int> _arcOfPort = [];
    private readonly SwitchRules _rules;

    public SwitchPorts(SwitchPlan plan, int node, SwitchRules rules)
    {
        _rules = rules;
        foreach (var arc in plan.Network.Graph.Arcs(node))
        {
            // What the switch itself says about a name outranks the plan.
            var name = plan.Network.PortAtTail(arc);
            if (name is not null && rules.PortNumbers.ContainsKey(name))
            {
                _arcOfPort[Canonical(name)] = arc;
                continue;
            }

            if (plan.Ports[arc] > 0)
            {
                _arcOfPort.TryAdd($"{plan.Ports[arc]}", arc);
            }

            if (name is not null && SwitchPlan.Number(name) == 0)
            {
                _arcOfPort.TryAdd(name, arc);
            }
        }

        var inPorts = rules.Flows.Select(flow => flow.InPort)
            .OfType<string>()
            .Select(Canonical)
            .Distinct()
            .Where(port => ArcOf(port) is null)
            .ToArray();
        var planned = $"{plan.HostPorts[node]}";
        string[] hostPorts = plan.HostPorts[node] > 0 && inPorts.All(port => SwitchPlan.Number(port) > 0)
            ? [planned]
            : inPorts.Length > 0 ? [.. inPorts.OrderBy(port => port != planned)] : ["LOCAL"];
        HostPorts = Array.ConvertAll(hostPorts, port => new Port(null, port));
        CheckSomeLinkIsKnown(plan, node);
    }

    /// <summary>The ports on which a packet can start here.</summary>
    public Port[] HostPorts { get; }

    public Port? Find(string? port) => port is null ? null : ArcOf(port) is { } arc ? new(arc) : new(null, Canonical(port));

    private int? ArcOf(string port) => _arcOfPort.TryGetValue(Canonical(port), out var arc) ? arc : null;

    private string Canonical(string port) => _rules.PortNumbers.TryGetValue(port, out var number) ? $"{number}" : port;

    private void CheckSomeLinkIsKnown(SwitchPlan plan, int node)
    {
        var watched = _rules.Groups.Values.SelectMany(same => same)
            .SelectMany(group => group.Buckets.Select(bucket => (group.Place, Port: bucket.WatchPort ?? bucket.Actions.Output)));
        var used = _rules.Flows.Select(flow => (flow.Place, Port: flow.Actions.Output))
            .Concat(watched)
            .Where(use => use.Port is not (null or Actions.InPort))
            .ToArray();

        // A switch that only delivers uses one port, and that is no link.
        var forwards = _rules.Groups.Count > 0 || used.DistinctBy(use => Canonical(use.Port!)).Count() > 1;
        if (forwards && used is [.., var last] && used.All(use => ArcOf(use.Port!) is null))
        {
            throw last.Place.Error(
                $"neither port {Words.Quote(last.Port)} nor any other here is a link of {plan.Network.DisplayName(node)}, " +
                $"whose known ports are: {(_arcOfPort.Count > 0 ? Words.Some(_arcOfPort.Keys) : "none")}. " +
                $"To match names with numbers, save the output of \"ovs-ofctl show\" as {plan.Switches[node]}.show.txt.");
        }
    }
}
