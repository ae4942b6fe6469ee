using FrrGrid.Graphs;
using FrrGrid.Verification;

namespace FrrGrid.Perfect;

/// <summary>One of the three ways in which a <see cref="Claw"/> can be made to circle. Paths are arcs.</summary>
/// <param name="Between">From one toe to another, avoiding the hub, the root and <paramref name="Exit"/>.</param>
/// <param name="Exit">From the third toe to the root, avoiding the hub.</param>
internal sealed record Detour(int[] Between, int[] Exit);

/// <summary>
/// The certificate of Theorem 8 (Bentert et al.): a hub and three neighbours, its toes, any two of which can be joined while
/// the third keeps a way to the root. The hub cannot tell these three networks apart, and loops in one of them.
/// Departing from the paper, the way to the root must avoid the hub too.
/// </summary>
/// <param name="Toes">Three arcs that leave the hub.</param>
/// <param name="Detours">The i-th joins the next two toes, in order, and leaves by the i-th.</param>
internal sealed record Claw(int[] Toes, Detour[] Detours)
{
    private const int MostTriplesPerHub = 120;

    /// <summary>Tries shortest paths only, so it may miss a claw.</summary>
    /// <param name="graph">A block.</param>
    /// <param name="root">Where packets go.</param>
    /// <param name="hubs">The nodes to try, in order.</param>
    /// <param name="budget">When to give up.</param>
    public static Claw? Find(Graph graph, int root, IEnumerable<int> hubs, Budget budget)
    {
        var paths = new PathFinder(graph, budget);
        foreach (var hub in hubs.Where(hub => hub != root).TakeWhile(_ => !budget.IsSpent))
        {
            var arcs = graph.Arcs(hub).ToArray().Where(arc => graph.Head(arc) != root).DistinctBy(graph.Head).ToArray();
            var triples =
                from c in Enumerable.Range(0, arcs.Length)
                from b in Enumerable.Range(0, c)
                from a in Enumerable.Range(0, b)
                select (int[])[arcs[a], arcs[b], arcs[c]];
            foreach (var toes in triples.Take(MostTriplesPerHub))
            {
                if (FindDetour(hub, toes, 0) is { } first && FindDetour(hub, toes, 1) is { } second &&
                    FindDetour(hub, toes, 2) is { } third && new Claw(toes, [first, second, third]) is var claw &&
                    claw.Holds(graph, root))
                {
                    return claw;
                }
            }
        }

        return null;

        Detour? FindDetour(int hub, int[] toes, int third)
        {
            var (w, u, v) = (graph.Head(toes[third]), graph.Head(toes[(third + 1) % 3]), graph.Head(toes[(third + 2) % 3]));
            if (paths.Shortest(u, v, [hub, w, root]) is not { } between)
            {
                return null;
            }

            if (paths.Shortest(w, root, [hub, u, .. between.Select(graph.Head)]) is { } exit)
            {
                return new(between, exit);
            }

            return paths.Shortest(w, root, [hub, u, v]) is { } first &&
                paths.Shortest(u, v, [hub, w, .. first.Select(graph.Head)]) is { } second
                ? new(second, first)
                : null;
        }
    }

    /// <summary>Checks the theorem's premise from the paths alone.</summary>
    public bool Holds(Graph graph, int root) => Toes.Length == 3 && Detours.Length == 3 && Enumerable.Range(0, 3).All(third =>
    {
        var (between, exit) = Detours[third];
        int[] ring = [Toes[(third + 1) % 3], .. between, Graph.Reverse(Toes[(third + 2) % 3])];
        int[] walk = [.. ring, Toes[third], .. exit];
        return between.Length > 0 && exit.Length > 0 && graph.Head(walk[^1]) == root &&
            graph.Tail(walk[0]) == graph.Head(ring[^1]) &&
            walk.Zip(walk.Skip(1)).All(pair => graph.Head(pair.First) == graph.Tail(pair.Second)) &&
            walk.DistinctBy(graph.Head).Count() == walk.Length;
    });

    /// <summary>The theorem's proof as loops, so that it can be checked and saved like any other.</summary>
    public Refutation ToRefutation(Graph graph)
    {
        List<Loop> loops = [];
        for (var third = 0; third < 3; third++)
        {
            int[] forward = [Toes[(third + 1) % 3], .. Detours[third].Between, Graph.Reverse(Toes[(third + 2) % 3])];
            int[] backward = [.. Enumerable.Reverse(forward).Select(Graph.Reverse)];
            var failed = LinksAt(graph, forward.Select(graph.Head), except: [.. forward, Toes[third]]);
            foreach (var (ring, other) in (ReadOnlySpan<(int[], int[])>)[(forward, backward), (backward, forward)])
            {
                // A node on the ring must pass packets on: its predecessor may have no other link.
                loops.AddRange(Enumerable.Range(0, ring.Length - 1).Select(place => new Loop(
                    graph.Tail(ring[place]),
                    LinksAt(graph, [graph.Tail(ring[place]), graph.Head(ring[place])], except: [ring[place], ring[place + 1]]),
                    [ring[place], Graph.Reverse(ring[place]), ring[place]])));

                // Then the hub must not send them round the same way again, nor to and fro.
                var hub = graph.Tail(ring[0]);
                loops.Add(new(hub, failed, [.. ring, ring[0]]));
                loops.Add(new(hub, failed, [.. ring, .. other, ring[0]]));
                loops.Add(new(hub, failed, [.. ring, .. other, other[0]]));

                // Nor packets that start on the ring.
                var (source, rest) = (graph.Head(forward[0]), ring == forward ? forward[1..] : backward[^1..]);
                loops.Add(new(source, failed, [.. rest, .. ring]));
                loops.Add(new(source, failed, [.. rest, .. other, .. ring]));
                loops.Add(new(source, failed, [.. rest, .. other, other[0]]));
            }
        }

        return new([], [.. loops.Select(CutAtFirstRepeat)]) { Claw = this };
    }

    public string Explain(Network network, Block block)
    {
        var (hub, toes) = (Name(block.Graph.Tail(Toes[0])), Array.ConvertAll(Toes, arc => Name(block.Graph.Head(arc))));
        return $"Any two of {toes[0]}, {toes[1]} and {toes[2]} can be left joined in a ring with {hub} while only the third " +
            $"leads on, and {hub} cannot tell which.";

        string Name(int node) => network.DisplayName(block.Nodes[node]);
    }

    /// <summary>The links of these nodes, without those of some arcs.</summary>
    public static int[] LinksAt(Graph graph, IEnumerable<int> nodes, int[] except) =>
        [.. nodes.SelectMany(node => graph.Arcs(node).ToArray()).Select(Graph.LinkOf)
            .Except(except.Select(Graph.LinkOf)).Order()];

    private static Loop CutAtFirstRepeat(Loop loop)
    {
        HashSet<int> seen = [];
        return loop with { Arcs = loop.Arcs[..(loop.Arcs.TakeWhile(seen.Add).Count() + 1)] };
    }
}
