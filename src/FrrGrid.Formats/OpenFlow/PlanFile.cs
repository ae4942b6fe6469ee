using System.Text;
using FrrGrid.Formats.Text;

namespace FrrGrid.Formats.OpenFlow;

/// <summary>
/// A <see cref="SwitchPlan"/> as JSON: the nodes and links of a tables file, with switch names and port numbers added.
/// </summary>
internal static class PlanFile
{
    public const string FileName = "plan.json";
    public const string Format = "frrgrid-openflow-plan";
    private const int Version = 1;

    public static void Write(SwitchPlan plan, Stream stream)
    {
        var nodes = plan.Network.Nodes.Select((node, index) => NetworkJson.Of(
            node, ("switch", NetworkJson.Quoted(plan.Switches[index])), ("hostPort", $"{plan.HostPorts[index]}")));
        var links = plan.Network.Links.Select((link, index) => NetworkJson.Of(
            link, ("numberA", $"{plan.Ports[2 * index]}"), ("numberB", $"{plan.Ports[(2 * index) + 1]}")));
        stream.Write(Encoding.UTF8.GetBytes(
            $"{{\n  \"format\": \"{Format}\",\n  \"version\": {Version},\n" +
            $"  \"nodes\": [\n    {string.Join(",\n    ", nodes)}\n  ],\n" +
            $"  \"links\": [\n    {string.Join(",\n    ", links)}\n  ]\n}}\n"));
    }

    public static bool IsPlan(string path, NetworkReadOptions options) =>
        InputFile.Read(path, options, file => file.OwnFormat == Format);

    public static SwitchPlan Read(string path, NetworkReadOptions options)
    {
        var network = NetworkFile.Read(path, options with { Arcs = ArcPairing.Separate });
        var plan = new SwitchPlan(
            network, new string[network.Nodes.Count], new int[network.Nodes.Count], new int[network.Graph.ArcCount]);
        return InputFile.Read(path, options with { Notice = null }, file => Fill(plan, file));
    }

    private static SwitchPlan Fill(SwitchPlan plan, InputFile file)
    {
        HashSet<(int Node, int Port)> ports = [];
        HashSet<string> switches = new(StringComparer.OrdinalIgnoreCase);
        var json = file.IsJson ? new JsonCursor(file) : throw NotAPlan(file);
        var (format, version) = ("", 0);
        while (json.NextValue(out var name))
        {
            var key = Words.Key(name);
            (format, version) = (key == "format" ? json.Text(key) : format, key == "version" ? json.Integer(key) : version);
            for (var index = 0; key is "nodes" or "links" && json.NextItem(); index++)
            {
                var (line, fields) = (json.Line, ReadScalars(ref json));
                if (key == "nodes")
                {
                    plan.HostPorts[index] = Port(index, fields, "hostPort", line);
                    var own = fields.GetValueOrDefault("switch", "");
                    plan.Switches[index] = SwitchPlan.IsSafeName(own) && switches.Add(own) ? own : throw file.Error(
                        line, "\"switch\" must be a name of its own, made of letters, digits, dots, hyphens and underscores.");
                }
                else if (fields.TryGetValue("id", out var id) && plan.Network.TryGetLink(id, out var link))
                {
                    var (a, b) = plan.Network.Graph.Ends(link);
                    plan.Ports[2 * link] = Port(a, fields, "numberA", line);
                    plan.Ports[(2 * link) + 1] = Port(b, fields, "numberB", line);
                }
            }

            json.Skip();
        }

        return format != Format ? throw NotAPlan(file)
            : version != Version ? throw file.Error($"the plan has version {version}, and this FrrGrid reads version {Version}.")
            : plan.Ports.Contains(0) ? throw file.Error("each link of a plan needs an \"id\" of its own.")
            : plan;

        int Port(int node, Dictionary<string, string> fields, string name, long line) =>
            SwitchPlan.Number(fields.GetValueOrDefault(name)) is > 0 and var port && ports.Add((node, port))
                ? port
                : throw file.Error(
                    line,
                    $"\"{name}\" must be a number from 1 to {SwitchPlan.HighestPort} " +
                    $"that no other port of {plan.Network.DisplayName(node)} has.");
    }

    private static Dictionary<string, string> ReadScalars(ref JsonCursor json)
    {
        Dictionary<string, string> fields = new(StringComparer.OrdinalIgnoreCase);
        while (json.NextValue(out var name))
        {
            fields[name] = json.IsScalar ? json.Text(name) : "";
            json.Skip();
        }

        return fields;
    }

    private static InputException NotAPlan(InputFile file) =>
        file.Error($"this is not a plan. \"frrgrid export openflow\" writes one as {FileName}.");
}
