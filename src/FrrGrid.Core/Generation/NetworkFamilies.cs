namespace FrrGrid.Generation;

/// <summary>The synthetic networks that failover schemes are usually compared on.</summary>
internal static class NetworkFamilies
{
    private const int MostNodes = 1_000_000;
    private const int MostLinks = 5_000_000;

    /// <summary>Each pair of nodes is joined with the given probability. The result may be disconnected.</summary>
    public static Network ErdosRenyi(int nodes, double probability, long seed)
    {
        Require(nodes >= 2, "An Erdős–Rényi network needs at least 2 nodes.");
        Require(probability is > 0 and <= 1, "The probability must be more than 0 and at most 1.");
        RequireSize(nodes, probability * nodes * (nodes - 1) / 2);
        var random = new SeededRandom(seed);
        List<(int A, int B)> links = [];

        // The gap to the next joined pair is geometric, so the time goes with the links and not with the pairs.
        var (low, logOfMiss) = (-1.0, Math.Min(Math.Log(1 - probability), -probability));
        for (var high = 1; high < nodes;)
        {
            low += 1 + Math.Floor(Math.Log(1 - random.NextDouble()) / logOfMiss);
            while (high < nodes && low >= high)
            {
                low -= high++;
            }

            if (high < nodes)
            {
                links.Add(((int)low, high));
            }
        }

        return Assemble($"erdos-renyi-{nodes}", Numbered(nodes), links);
    }

    /// <summary>A simple graph in which every node has the same degree, as the switches of Jellyfish do.</summary>
    public static Network RandomRegular(int nodes, int degree, long seed)
    {
        Require(degree >= 1 && degree < nodes, "The degree must be at least 1 and less than the number of nodes.");
        Require((long)nodes * degree % 2 == 0, "Each link has two ends, so the number of nodes or the degree must be even.");
        RequireSize(nodes, (double)nodes * degree / 2);
        var random = new SeededRandom(seed);

        // Pairing rarely succeeds in a dense graph, whose complement is sparse.
        var dense = 2 * degree >= nodes;
        HashSet<(int, int)>? drawn = null;
        while (drawn is null)
        {
            drawn = TryPairing(nodes, dense ? nodes - 1 - degree : degree, random);
        }

        return Assemble($"regular-{nodes}-{degree}", Numbered(nodes), dense ? Pairs(nodes).Except(drawn) : drawn.Order());
    }

    /// <summary>
    /// A ring of cliques of degree − 1 nodes, each node also joined to its like in the two neighbouring cliques.
    /// </summary>
    public static Network CliqueTorus(int degree, int cliques)
    {
        Require(degree >= 3 && cliques >= 3, "A clique-torus needs a degree of at least 3 and at least 3 cliques.");
        var size = degree - 1;
        RequireSize((double)size * cliques, (double)size * cliques * degree / 2);
        var count = size * cliques;
        var nodes = Enumerable.Range(0, count).Select(node =>
        {
            // The slant keeps a clique's links from lying on one line.
            var (radius, angle) = (size + (node % size), 2 * Math.PI * ((node / size) + (0.2 * (node % size % 2))) / cliques);
            return new Node($"{node}")
            {
                X = Math.Round(radius * Math.Cos(angle), 3),
                Y = Math.Round(radius * Math.Sin(angle), 3),
            };
        });
        var within = Enumerable.Range(0, cliques)
            .SelectMany(clique => Pairs(size).Select(pair => (pair.A + (clique * size), pair.B + (clique * size))));
        var around = Enumerable.Range(0, count).Select(node => (node, (node + size) % count));
        return Assemble($"clique-torus-{degree}-{cliques}", nodes, within.Concat(around));
    }

    public static Network Grid(int rows, int columns)
    {
        Require(
            rows >= 1 && columns >= 1 && (rows > 1 || columns > 1),
            "A grid needs at least one row, one column and two nodes.");
        RequireSize((double)rows * columns, 2.0 * rows * columns);
        var all = Enumerable.Range(0, rows * columns);
        var across = all.Where(node => node % columns > 0).Select(node => (node - 1, node));
        var down = all.Skip(columns).Select(node => (node - columns, node));
        var nodes = all.Select(node => new Node($"{node}") { X = node % columns, Y = rows - 1 - (node / columns) });
        return Assemble($"grid-{rows}x{columns}", nodes, across.Concat(down));
    }

    /// <summary>
    /// The switches of a three-level fat-tree: as many pods as a switch has ports, under (ports / 2)² core switches.
    /// </summary>
    public static Network FatTree(int ports)
    {
        Require(ports >= 2 && ports % 2 == 0, "A fat-tree needs an even number of ports, at least 2.");
        RequireSize(1.25 * ports * ports, Math.Pow(ports, 3) / 2);
        var half = ports / 2;
        var (cores, perLevel) = (half * half, ports * half);
        var level = Enumerable.Range(0, perLevel);
        var nodes = Enumerable.Range(0, cores).Select(core => Switch(core, $"core{core}", (2 * core) + 0.5, 2))
            .Concat(level.Select(at => Switch(cores + at, $"agg{at / half}-{at % half}", at, 1)))
            .Concat(level.Select(at => Switch(cores + perLevel + at, $"edge{at / half}-{at % half}", at, 0)));
        var links =
            from at in level
            from port in Enumerable.Range(0, half)
            from other in new[] { (at % half * half) + port, cores + perLevel + (at / half * half) + port }
            select (cores + at, other);
        return Assemble($"fat-tree-{ports}", nodes, links);

        Node Switch(int id, string label, double x, int height) =>
            new($"{id}") { Label = label, X = x, Y = height * perLevel / 4.0 };
    }

    /// <summary>
    /// Steger and Wormald: pair free ports at random, draw again those that clash, and give up if only clashes are left.
    /// </summary>
    private static HashSet<(int, int)>? TryPairing(int nodes, int degree, SeededRandom random)
    {
        HashSet<(int, int)> links = [];
        int[] ports = [.. Enumerable.Range(0, nodes * degree).Select(port => port % nodes)];
        while (ports.Length > 0)
        {
            random.Shuffle<int>(ports);
            var clashes = ports.Chunk(2).Where(pair => pair[0] == pair[1] || !links.Add((pair.Min(), pair.Max())));
            ports = [.. clashes.SelectMany(pair => pair)];
            int[] open = [.. ports.Distinct().Order()];
            if (open.Length > 0 && Pairs(open.Length).All(pair => links.Contains((open[pair.A], open[pair.B]))))
            {
                return null;
            }
        }

        return links;
    }

    private static IEnumerable<(int A, int B)> Pairs(int count) =>
        Enumerable.Range(0, count).SelectMany(a => Enumerable.Range(a + 1, count - a - 1).Select(b => (a, b)));

    private static IEnumerable<Node> Numbered(int count) => Enumerable.Range(0, count).Select(node => new Node($"{node}"));

    private static Network Assemble(string name, IEnumerable<Node> nodes, IEnumerable<(int A, int B)> links) =>
        new(name, nodes, links.Select((link, index) => new Link($"e{index}", $"{link.A}", $"{link.B}")));

    private static void RequireSize(double nodes, double links) => Require(
        nodes <= MostNodes && links <= MostLinks,
        $"That would be about {nodes:N0} nodes and {links:N0} links. The limits are {MostNodes:N0} and {MostLinks:N0}.");

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new InputException(message);
        }
    }
}
