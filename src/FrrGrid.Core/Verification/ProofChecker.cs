using FrrGrid.Graphs;
using FrrGrid.Sat;

namespace FrrGrid.Verification;

/// <summary>
/// The last word on "impossible". It replays every loop of a refutation, and asks SAT whether some table avoids them all.
/// It shares no encoding with the solvers: here variables order the links of each entry pair by pair.
/// </summary>
internal sealed class ProofChecker
{
    private const int MostTrimmingRounds = 4;

    private readonly Minor _minor;
    private readonly Graph _graph;
    private readonly bool _oblivious;
    private readonly int[]? _pins;
    private readonly Cdcl _solver = new();
    private readonly Dictionary<int, int[,]> _before = [];
    private readonly Dictionary<(int Entry, string Up), int[]> _chooses = [];

    private ProofChecker(Minor minor, bool oblivious, int[]? pins) =>
        (_minor, _graph, _oblivious, _pins) = (minor, minor.Graph, oblivious, pins);

    /// <returns>The refutation with only the loops that matter; null if it does not hold or the budget ran out.</returns>
    public static Refutation? Check(Graph graph, int root, int k, bool[] isSource, bool oblivious,
        Refutation refutation, Budget budget)
    {
        // A merged node can tell its in-ports apart and has no single first hop.
        if (refutation.Contracted.Length > 0 && (oblivious || refutation.Pins is not null))
        {
            return null;
        }

        var minor = refutation.MinorOf(graph);
        var sourceOfGroup = Enumerable.Range(0, graph.NodeCount).Where(node => isSource[node])
            .ToLookup(node => minor.GroupOf[node]);
        if (!refutation.Loops.All(loop =>
            loop.Failed.Length <= k && sourceOfGroup.Contains(minor.GroupOf[loop.Source]) && IsReal(minor, root, loop)))
        {
            return null;
        }

        Refutation? confirmed = null;
        var loops = refutation.Loops.Select(loop =>
            isSource[loop.Source] ? loop : loop with { Source = sourceOfGroup[minor.GroupOf[loop.Source]].First() });
        for (var round = 0; round < MostTrimmingRounds; round++)
        {
            Loop[] given = [.. loops.OrderBy(loop => (loop.Failed.Length, loop.Arcs.Length))];
            if (new ProofChecker(minor, oblivious, refutation.Pins).Core(given, budget) is not { } core)
            {
                break;
            }

            (confirmed, loops) = (refutation with { Loops = core }, core);
            if (core.Length > 0.97 * given.Length)
            {
                break;
            }
        }

        return confirmed;
    }

    private static bool IsReal(Minor minor, int outerRoot, Loop loop)
    {
        var (graph, root, node) = (minor.Graph, minor.GroupOf[outerRoot], minor.GroupOf[loop.Source]);
        int[] failed = [.. loop.Failed.Select(link => Graph.LinkOf(minor.InnerArc(2 * link)))];
        if (failed.Any(link => link < 0) || !Connectivity.Reach(graph, root, failed)[node])
        {
            return false;
        }

        foreach (var arc in loop.Arcs.Select(minor.InnerArc))
        {
            if (arc < 0 || node == root || graph.Tail(arc) != node || failed.Contains(Graph.LinkOf(arc)))
            {
                return false;
            }

            node = graph.Head(arc);
        }

        return loop.Arcs.Length > 0 && loop.Arcs.AsSpan(..^1).Contains(loop.Arcs[^1]);
    }

    private Loop[]? Core(Loop[] loops, Budget budget)
    {
        for (var tag = 0; tag < loops.Length; tag++)
        {
            var (loop, clause) = (loops[tag], new List<int>());
            var state = _graph.Local(_minor.GroupOf[loop.Source]);
            foreach (var arc in loop.Arcs.Select(_minor.InnerArc))
            {
                var node = _graph.NodeOf(state);
                var up = Array.FindAll(_graph.Arcs(node).ToArray(), other =>
                    !loop.Failed.Contains(_minor.Links[Graph.LinkOf(other)]));
                clause.Add(Chooses(_oblivious ? _graph.Local(node) : state, up)[Array.IndexOf(up, arc)] ^ 1);
                state = arc;
            }

            _solver.Add([.. clause], tag);
        }

        return _solver.Solve(budget) == SatAnswer.Unsatisfiable ? [.. _solver.Core().Select(tag => loops[tag])] : null;
    }

    /// <summary>For each arc that is up: the entry takes it.</summary>
    private int[] Chooses(int entry, int[] up)
    {
        var key = (entry, string.Join(',', up));
        if (_chooses.TryGetValue(key, out var literals))
        {
            return literals;
        }

        literals = _chooses[key] = [.. up.Select(_ => _solver.NewLiteral())];
        _solver.Add(literals);
        for (var chosen = 0; chosen < up.Length && !_minor.IsMerged[_graph.NodeOf(entry)]; chosen++)
        {
            foreach (var other in up.Where(other => other != up[chosen]))
            {
                _solver.Add([literals[chosen] ^ 1, Before(entry)[_graph.Port(up[chosen]), _graph.Port(other)]]);
            }
        }

        return literals;
    }

    /// <summary>For two ports: the entry lists the first ahead of the second.</summary>
    private int[,] Before(int entry)
    {
        if (_before.TryGetValue(entry, out var before))
        {
            return before;
        }

        var degree = _graph.Degree(_graph.NodeOf(entry));
        before = _before[entry] = new int[degree, degree];
        for (var c = 0; c < degree; c++)
        {
            for (var b = 0; b < c; b++)
            {
                before[c, b] = (before[b, c] = _solver.NewLiteral()) ^ 1;
                for (var a = 0; a < b; a++)
                {
                    _solver.Add([before[a, b], before[b, c], before[c, a]]);
                    _solver.Add([before[b, a], before[c, b], before[a, c]]);
                }
            }
        }

        if (_pins?[entry] is { } pin and not Routing.End)
        {
            foreach (var port in Enumerable.Range(0, degree).Where(port => port != _graph.Port(pin)))
            {
                _solver.Add([before[_graph.Port(pin), port]]);
            }
        }

        return before;
    }
}
