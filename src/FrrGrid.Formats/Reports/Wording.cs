using FrrGrid.Formats.Text;
using FrrGrid.Graphs;

namespace FrrGrid.Formats.Reports;

/// <summary>Links, paths and failures in the words of someone who knows the nodes by name.</summary>
internal static class Wording
{
    public static string NodeName(this Network network, string id) =>
        network.TryGetNode(id, out var node) ? network.DisplayName(node) : id;

    /// <summary>Its two ends, and its id where another link joins them too.</summary>
    public static string LinkName(this Network network, int link)
    {
        var (a, b) = network.Graph.Ends(link);
        return $"{network.DisplayName(a)}–{network.DisplayName(b)}{TwinSuffix(network, 2 * link)}";
    }

    /// <summary>A link as seen from one end: by the neighbour that it leads to.</summary>
    public static string NeighbourName(this Network network, int arc) =>
        network.DisplayName(network.Graph.Head(arc)) + TwinSuffix(network, arc);

    /// <summary>Likewise by id, or as it is where a repair names a link that was removed.</summary>
    public static string NeighbourName(this Network network, int node, string linkId) =>
        network.TryGetLink(linkId, out var link) && network.Graph.Touches(link, node)
            ? network.NeighbourName(network.Graph.ArcFrom(node, link))
            : linkId;

    /// <summary>Such as "A → B → A".</summary>
    public static string Route(this Network network, int source, IEnumerable<int> links)
    {
        List<string> stops = [network.DisplayName(source)];
        var node = source;
        foreach (var link in links)
        {
            var arc = network.Graph.ArcFrom(node, link);
            stops.Add(network.NeighbourName(arc));
            node = network.Graph.Head(arc);
        }

        return string.Join(" → ", stops);
    }

    /// <summary>Such as "with A–B and B–C down".</summary>
    public static string WithFailed(this Network network, IEnumerable<int> links) =>
        links.Select(network.LinkName).ToArray() switch
        {
            [] => "with all links up",
            [var only] => $"with {only} down",
            [.. var first, var last] => $"with {string.Join(", ", first)} and {last} down",
        };

    public static string UpTo(int k) => k switch
    {
        JobOptions.AllFailures => "any number of failed links",
        0 => "no failed links",
        _ => $"up to {Words.Count(k, "failed link")}",
    };

    public static string Entries(long count, string kind = "") => $"{count:N0} {kind}{(count == 1 ? "entry" : "entries")}";

    public static string AndMore(int count, string noun) =>
        $"… and {Words.Count(count, $"more {noun}")}; --verbose prints all.";

    public static List<string> Wrap(string text, int width)
    {
        List<string> lines = [];
        foreach (var word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && lines[^1].Length + word.Length < width)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    private static string TwinSuffix(Network network, int arc)
    {
        var graph = network.Graph;
        return graph.Arcs(graph.Tail(arc)).ToArray().Count(other => graph.Head(other) == graph.Head(arc)) > 1
            ? $" ({network.Links[Graph.LinkOf(arc)].Id})"
            : "";
    }
}
