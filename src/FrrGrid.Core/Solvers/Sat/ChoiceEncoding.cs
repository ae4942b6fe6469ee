using System.Runtime.InteropServices;
using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Proofs;
using FrrGrid.Sat;

namespace FrrGrid.Solvers;

/// <summary>
/// Tables as a formula. A <b>choice</b> is the link that one entry takes when a given set of its node's links is down;
/// its variables are made when a walk first meets it. Choices form a priority list exactly when a link chosen among many
/// is also chosen among fewer. A merged node is spared that rule, since the nodes inside it could act in any way.
/// </summary>
internal sealed class ChoiceEncoding(Problem problem, Routing routing, bool[]? isMerged, Cdcl solver)
{
    private readonly Graph _graph = problem.Graph;
    private readonly List<Choice>?[] _choices = new List<Choice>?[problem.Graph.InPortCount];
    private readonly List<int> _entries = [];
    private readonly List<int> _clause = [];
    private readonly int[] _seen = new int[problem.Graph.LinkCount];
    private long _steps;

    /// <summary>Adds the clause "not all the choices of this walk".</summary>
    /// <returns>The steps that it took. The clauses for a node of very many links grow with their square.</returns>
    public long Forbid(Loop loop, int tag)
    {
        _steps = 16 * loop.Arcs.Length;
        _clause.Clear();
        var state = _graph.Local(loop.Source);
        foreach (var arc in loop.Arcs)
        {
            if (IsChoice(state, arc, loop.Failed))
            {
                var entry = routing.EntryOf(state);
                var down = FailedAt(_graph.NodeOf(state), loop.Failed);
                _clause.Add((Find(entry, down) ?? Create(entry, down.ToArray(), arc)).LiteralOf(arc) ^ 1);
                CreatePrefixes(entry, loop.Failed);
            }

            state = arc;
        }

        solver.Add(CollectionsMarshal.AsSpan(_clause), tag);
        return _steps;
    }

    /// <summary>Whether a table could have taken another arc than this one.</summary>
    public bool IsChoice(int state, int arc, ReadOnlySpan<int> failed)
    {
        var node = _graph.NodeOf(state);
        var isKept = problem.FirstHopOf(routing.EntryOf(state)) == arc && isMerged?[node] != true;
        return !isKept && FailedAt(node, failed).Length + 1 < _graph.Degree(node);
    }

    /// <summary>Writes the solver's model into the routing, as far as each list has variables.</summary>
    public void Decode(Budget budget)
    {
        foreach (var entry in _entries)
        {
            var rank = 0;
            while (Find(entry, SortedPrefix(entry, rank)) is { } choice)
            {
                routing.Promote(entry, choice.Chosen(solver), rank++);
            }

            budget.Spend(4 * (rank + 1));
        }
    }

    /// <summary>The arc that the model takes. It departs from the routing only at a merged node that sees a failure.</summary>
    public int Step(int state, ReadOnlySpan<int> failed, bool[] down)
    {
        var node = _graph.NodeOf(state);
        return isMerged?[node] == true && FailedAt(node, failed) is { IsEmpty: false } here && Find(state, here) is { } choice
            ? choice.Chosen(solver)
            : routing.Step(state, down);
    }

    private ReadOnlySpan<int> FailedAt(int node, ReadOnlySpan<int> failed)
    {
        var count = 0;
        foreach (var link in failed)
        {
            if (_graph.Touches(link, node))
            {
                _seen[count++] = link;
            }
        }

        return _seen.AsSpan(0, count);
    }

    private ReadOnlySpan<int> SortedPrefix(int entry, int length)
    {
        var links = _seen.AsSpan(0, length);
        for (var rank = 0; rank < length; rank++)
        {
            links[rank] = routing.Links[routing.Start[entry] + rank];
        }

        links.Sort();
        return links;
    }

    private Choice? Find(int entry, ReadOnlySpan<int> down)
    {
        foreach (var choice in CollectionsMarshal.AsSpan(_choices[entry]))
        {
            if (down.SequenceEqual(choice.Down))
            {
                return choice;
            }
        }

        return null;
    }

    /// <summary>
    /// Gives variables to each place of the list that a packet reads, so that <see cref="Decode"/> reaches them.
    /// </summary>
    private void CreatePrefixes(int entry, int[] failed)
    {
        var list = routing.List(entry);
        for (var rank = 0; rank + 1 < list.Length && (rank == 0 || failed.Contains(Graph.LinkOf(list[rank - 1]))); rank++)
        {
            if (SortedPrefix(entry, rank) is var down && Find(entry, down) is null)
            {
                Create(entry, down.ToArray(), list[rank]);
            }
        }
    }

    private Choice Create(int entry, int[] down, int preferred)
    {
        var node = _graph.NodeOf(entry);
        var arcs = _graph.Arcs(node).ToArray().Where(arc => !down.Contains(Graph.LinkOf(arc))).ToArray();
        var choice = new Choice(down, arcs, ExactlyOne(arcs.Length, Array.IndexOf(arcs, preferred)));
        if (arcs.Contains(problem.FirstHopOf(entry)))
        {
            solver.Add([choice.LiteralOf(problem.FirstHopOf(entry))]);
        }

        if (_choices[entry] is null)
        {
            _entries.Add(entry);
        }

        var siblings = _choices[entry] ??= [];
        foreach (var sibling in isMerged?[node] == true ? [] : siblings)
        {
            var (more, fewer) = sibling.Down.Length < down.Length ? (sibling, choice) : (choice, sibling);
            foreach (var arc in more.Down.All(fewer.Down.Contains) ? fewer.Arcs : [])
            {
                solver.Add([more.LiteralOf(arc) ^ 1, fewer.LiteralOf(arc)]);
            }
        }

        siblings.Add(choice);
        return choice;
    }

    private int[] ExactlyOne(int count, int preferred)
    {
        if (count == 2)
        {
            var literal = solver.NewLiteral(preferred == 0);
            return [literal, literal ^ 1];
        }

        var literals = Enumerable.Range(0, count).Select(index => solver.NewLiteral(index == preferred)).ToArray();
        solver.Add(literals);
        _steps += count > Tuning.Sat.MostLinksOfAUsualNode ? count * count : 0;
        for (var second = 1; second < count; second++)
        {
            for (var first = 0; first < second; first++)
            {
                solver.Add([literals[first] ^ 1, literals[second] ^ 1]);
            }
        }

        return literals;
    }

    private sealed record Choice(int[] Down, int[] Arcs, int[] Literals)
    {
        public int LiteralOf(int arc) => Literals[Array.IndexOf(Arcs, arc)];

        public int Chosen(Cdcl solver)
        {
            var index = 0;
            while (index + 1 < Arcs.Length && !solver.Holds(Literals[index]))
            {
                index++;
            }

            return Arcs[index];
        }
    }
}
