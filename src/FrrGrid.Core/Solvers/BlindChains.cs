using FrrGrid.Forwarding;
using FrrGrid.Graphs;

namespace FrrGrid.Solvers;

/// <summary>
/// A chain of three or more links has a link whose failure neither end can see: the packet just comes back. A node that does
/// see a failure on such a chain can act as if the packet had come back. So solvers need fail only one inner link of each,
/// which leaves far fewer scenarios and list places to get right, and <see cref="Complete"/> fills in the rest.
/// </summary>
internal sealed class BlindChains
{
    private readonly Graph _graph;
    private readonly bool[] _entersChain;

    private BlindChains(Graph graph, FailureUnits? units, List<int[]> chains)
    {
        _graph = graph;
        _entersChain = new bool[graph.ArcCount];
        Spared = new bool[units.CountIn(graph)];
        foreach (var chain in chains)
        {
            _entersChain[chain[0]] = _entersChain[Graph.Reverse(chain[^1])] = true;
            var links = Array.ConvertAll(chain, Graph.LinkOf);
            foreach (var unit in links.SelectMany(link => units.UnitsOf(in link).ToArray()))
            {
                var taken = units.LinksOf([unit]);
                Spared[unit] |= taken.All(links.Contains) && !taken.SequenceEqual([links[1]]);
            }
        }

        NeverFails = units is null
            ? Spared
            : [.. Enumerable.Range(0, graph.LinkCount).Select(link => units.Holding(link).All(unit => Spared[unit]))];
    }

    /// <summary>By unit: it need not fail.</summary>
    public bool[] Spared { get; }

    /// <summary>By link.</summary>
    public bool[] NeverFails { get; }

    /// <returns>Null where the argument does not apply, or there is no such chain.</returns>
    public static BlindChains? Of(Problem problem)
    {
        var applies = problem.K != Requirement.AnyNumber && problem.HasAlikeChains();
        var chains = applies
            ? Chains.Of(problem.Graph, problem.Root).FindAll(chain => chain.Length >= 3 && !IsPinnedToTurnBack(chain))
            : [];
        return chains.Count == 0 ? null : new(problem.Graph, problem.Units, chains);

        bool IsPinnedToTurnBack(int[] chain) =>
            chain[..^1].Concat(chain[1..].Select(Graph.Reverse)).Any(state => problem.FirstHopOf(state) == Graph.Reverse(state));
    }

    /// <summary>Those that take some link down and are not spared, ascending.</summary>
    public static int[] UnitsThatMatter(Problem problem)
    {
        var (spared, units) = (Of(problem)?.Spared, problem.Units);
        return [.. Enumerable.Range(0, units.CountIn(problem.Graph))
            .Where(unit => spared?[unit] != true && units?.Links[unit] is not [])];
    }

    /// <summary>An entry's list, which after a chain goes on as the list of packets that come back from that chain.</summary>
    public static int[] AsIfBounced(Routing routing, int entry, Func<int, bool> entersChain)
    {
        List<int> list = [];
        for (var rest = routing.List(entry); !rest.IsEmpty && !(entersChain(rest[0]) && list.Contains(rest[0]));)
        {
            list.Add(rest[0]);
            rest = entersChain(rest[0]) ? routing.List(Graph.Reverse(rest[0])) : rest[1..];
        }

        return [.. list, .. routing.List(entry)];
    }

    public Routing Complete(Routing routing)
    {
        var completed = routing.Clone();
        foreach (var entry in routing.Entries().Where(entry => _graph.Degree(_graph.NodeOf(entry)) > 2))
        {
            completed.Set(entry, AsIfBounced(routing, entry, arc => _entersChain[arc]));
        }

        return completed;
    }
}
