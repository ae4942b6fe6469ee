using System.CommandLine;
using FrrGrid.Cli.Input;
using FrrGrid.Cli.Output;
using FrrGrid.Formats;
using FrrGrid.Formats.Reports;
using FrrGrid.Formats.Reports.Drawing;
using FrrGrid.Graphs;

namespace FrrGrid.Cli.Commands;

internal static class TraceCommand
{
    public static Command Create()
    {
        var file = InputOptions.TablesArgument();
        Option<string> source = new("--source")
        {
            Description = "Where the packet starts: an id or a label.",
            HelpName = "NODE",
            Required = true,
        };
        Option<string> destination = new("--dest") { Description = "Where it is going.", HelpName = "NODE", Required = true };
        var fail =
            CommonOptions.Repeated("--fail", "LINK", "A link that is down: its id, or its two nodes as A,B. May be repeated.");
        var svg = CommonOptions.Path("--svg", "FILE", "Draw the walk as an SVG picture.");
        var json = CommonOptions.Json();
        var input = new InputOptions();
        Command command = new("trace", "Follow one packet with some links down.") { file, source, destination, fail, svg, json };
        input.AddTo(command, readsTables: true);
        command.SetAction((parsed, _) =>
        {
            var path = parsed.GetRequiredValue(file);
            var svgPath = PathClaims.Of(parsed, path).Claim(parsed.GetValue(svg), "--svg");
            var tables = input.ReadTables(parsed, path);
            var network = tables.Network;
            var target = network.FindNode(parsed.GetRequiredValue(destination));
            var trace = new PacketTrace(
                network,
                tables.For(target) ?? throw new InputException(
                    $"{path} has no table for destination {network.DisplayName(target)}."),
                network.FindNode(parsed.GetRequiredValue(source)),
                [.. (parsed.GetValue(fail) ?? []).Select(network.FindLink).Distinct()]);
            if (svgPath is not null)
            {
                AtomicFile.Write(svgPath, stream => WalkSvg.Write(stream, trace));
            }

            Array.ForEach(trace.Tables.Caveats, Terminal.Notice);
            if (parsed.GetValue(json))
            {
                Terminal.JsonLine(trace.WriteJson);
            }
            else
            {
                Print(trace);
            }

            return Task.FromResult(trace.Walk.Outcome == WalkOutcome.Delivered ? ExitCode.Done : ExitCode.Violated);
        });
        return command;
    }

    private static void Print(PacketTrace trace)
    {
        var (network, graph) = (trace.Network, trace.Network.Graph);
        Terminal.Line($"{trace.Question}:");
        Terminal.Line($"  {network.Route(trace.Source, trace.Walk.Links)}");
        Terminal.Line();
        if (trace.Hops.Length > 0)
        {
            Terminal.Table(["Hop", "At", "From", "Takes", "Entry"], trace.Hops.Select((hop, index) => (string[])[
                $"{index + 1}",
                network.DisplayName(graph.NodeOf(hop.State)),
                graph.IsLocal(hop.State) ? Network.LocalPort : network.NeighbourName(Graph.Reverse(hop.State)),
                hop.Taken is { } arc ? network.Links[Graph.LinkOf(arc)].Id : "-",
                hop.List.Length == 0 ? "none" : string.Join(", ", hop.List.Select(arc => Describe(hop, arc)))]), indent: "  ");
            Terminal.Line();
        }

        Terminal.Line(trace.Answer, trace.Walk.Outcome == WalkOutcome.Delivered ? Tone.Good : Tone.Bad);

        string Describe(PacketTrace.Hop hop, int arc) =>
            arc == hop.Taken ? $"[{network.NeighbourName(arc)}]"
            : trace.Failed.Contains(Graph.LinkOf(arc)) ? $"{network.NeighbourName(arc)} (down)"
            : network.NeighbourName(arc);
    }
}
