namespace FrrGrid.Formats.Tests;

/// <summary>Random networks and tables whose names hold whatever a format must escape.</summary>
internal static class Awkward
{
    private static readonly string[] Pieces =
        ["r", "Zürich", "東京", "😀", "a b", "\"", "'", ",", ";", "=1+", "-", "@", "&amp;", "<x>",
            "\\", "#", "[", "}", ":", "../", "%", "*", "\tq", "\nq"];

    public static string Name(SeededRandom random, int number) =>
        $"{Pieces[random.Next(Pieces.Length)]}{Pieces[random.Next(Pieces.Length)]}{number}";

    public static Network Network(SeededRandom random)
    {
        var plain = Samples.RandomNetwork(random, 2 + random.Next(8), 1 + random.Next(14));
        var ids = plain.Nodes.Index().ToDictionary(node => node.Item.Id, node => Name(random, node.Index));
        return new(
            "net",
            plain.Nodes.Select((node, index) => new Node(ids[node.Id])
            {
                Label = random.Next(2) == 0 ? null : Name(random, 0),
                X = index - 2.5,
                Y = random.Next(1000) / 8.0,
                Prefixes = random.Next(2) == 0 ? [] : [$"10.0.{index}.0/24", $"2001:db8:{index + 1}::/48"],
            }),
            plain.Links.Select((link, index) => new Link(Name(random, index), ids[link.A], ids[link.B])
            {
                Weight = (1 + random.Next(400)) / 4.0,
                PortA = Name(random, 2 * index),
                PortB = Name(random, (2 * index) + 1),
            }));
    }

    public static TableSet Tables(SeededRandom random, Network network) => new(
        network,
        Enumerable.Range(0, network.Nodes.Count).Where(node => node == 0 || random.Next(2) == 0).Select(destination =>
            Samples.RandomTables(random, network.Graph, destination) with
            {
                Caveats = random.Next(3) == 0 ? [Name(random, 0), "Assumed."] : []
            }));
}
