using FrrGrid.Graphs;

namespace FrrGrid.Verification;

/// <summary>
/// The priority list of every state, laid out for walking: the list of state s begins at <c>Arcs[Start[s]]</c> and runs
/// to <see cref="End"/>. States that share an entry share its storage.
/// </summary>
internal sealed class Routing
{
    public const int End = -1;

    private Routing(Graph graph, int root, bool oblivious, int[] start, int[] arcs) =>
        (Graph, Root, IsOblivious, Start, Arcs) = (graph, root, oblivious, start, arcs);

    public Graph Graph { get; }

    /// <summary>Where packets are delivered: the destination, or within a block its node nearest to the destination.</summary>
    public int Root { get; }

    /// <summary>Whether all states of a node share one entry.</summary>
    public bool IsOblivious { get; }

    public int[] Start { get; }

    public int[] Arcs { get; }

    /// <summary>What packets from one source see. For reading only: its lists have no room to grow.</summary>
    public static Routing Of(Graph graph, DestinationTables tables, Table? sourceTable = null)
    {
        var start = new int[graph.StateCount];
        var arcs = new int[1 + Size(tables.Shared) + Size(sourceTable)];
        var used = 1;
        arcs[0] = End;
        foreach (var table in (ReadOnlySpan<Table>)[tables.Shared ?? Table.Empty, sourceTable ?? Table.Empty])
        {
            // Wildcards have the highest slots, so going backwards lets each later entry win as it should.
            for (var index = table.Slots.Length - 1; index >= 0; index--)
            {
                var (slot, node) = (table.Slots[index], graph.NodeOf(table.Slots[index]));
                start[slot < graph.StateCount ? slot : graph.Local(node)] = used;
                foreach (var arc in slot < graph.StateCount ? [] : graph.Arcs(node))
                {
                    start[Graph.Reverse(arc)] = used;
                }

                table.ListAt(index).CopyTo(arcs.AsSpan(used));
                used += table.ListAt(index).Length;
                arcs[used++] = End;
            }
        }

        return new(graph, tables.Destination, false, start, arcs);

        static int Size(Table? table) => table is null ? 0 : table.Arcs.Length + table.Slots.Length;
    }

    /// <summary>Empty lists, each with room for all the links of its node.</summary>
    public static Routing Blank(Graph graph, int root, bool oblivious = false)
    {
        var start = new int[graph.StateCount];
        var used = 0;
        for (var state = graph.StateCount - 1; state >= 0; state--)
        {
            var node = graph.NodeOf(state);
            var shares = (oblivious || node == root) && !graph.IsLocal(state);
            start[state] = shares ? start[graph.Local(node)] : used;
            used = checked(used + (shares ? 0 : graph.Degree(node) + 1));
        }

        var arcs = new int[used];
        Array.Fill(arcs, End);
        return new(graph, root, oblivious, start, arcs);
    }

    /// <summary>A copy that <see cref="Set"/> may change. Made oblivious, each node keeps the list of its own packets.</summary>
    public Routing Editable(bool oblivious)
    {
        var copy = Blank(Graph, Root, oblivious);
        foreach (var entry in copy.Entries())
        {
            copy.Set(entry, List(entry));
        }

        return copy;
    }

    /// <summary>A block's part, editable: its own entries, without the links that leave it.</summary>
    public Routing Within(Block block, int root)
    {
        var part = Blank(block.Graph, root, IsOblivious);
        foreach (var entry in part.Entries())
        {
            part.Set(entry, [.. List(block.OuterState(Graph, entry)).ToArray().Select(block.InnerArc).Where(arc => arc >= 0)]);
        }

        return part;
    }

    public Routing Clone() => new(Graph, Root, IsOblivious, Start, [.. Arcs]);

    /// <summary>Takes over the lists of a <see cref="Clone"/>.</summary>
    public void CopyFrom(Routing clone) => clone.Arcs.CopyTo(Arcs, 0);

    /// <summary>The state that stands for the entry which <paramref name="state"/> uses.</summary>
    public int EntryOf(int state) => IsOblivious ? Graph.Local(Graph.NodeOf(state)) : state;

    public IEnumerable<int> Entries() =>
        Enumerable.Range(0, Graph.StateCount).Where(state => EntryOf(state) == state && Graph.NodeOf(state) != Root);

    public int First(int state) => Arcs[Start[state]];

    public ReadOnlySpan<int> List(int state)
    {
        var rest = Arcs.AsSpan(Start[state]);
        return rest[..rest.IndexOf(End)];
    }

    /// <summary>Whether a state at a node of two links takes the other link, and turns back only if that is down.</summary>
    public bool PassesOn(int state) =>
        Graph.Degree(Graph.NodeOf(state)) == 2 && List(state) is [_, var last] && last == Graph.Reverse(state) && !IsOblivious;

    /// <summary>The first arc whose link is not down, or <see cref="End"/>.</summary>
    public int Next(int state, bool[] down)
    {
        var position = Start[state];
        while (Arcs[position] is var arc && arc != End && down[Graph.LinkOf(arc)])
        {
            position++;
        }

        return Arcs[position];
    }

    /// <summary>Whether a packet in this state reaches the root. Plain, and slow when it does not.</summary>
    public bool Arrives(int state, bool[] down)
    {
        for (var hops = 0; hops <= Graph.StateCount && state != End; hops++, state = Next(state, down))
        {
            if (Graph.NodeOf(state) == Root)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Replaces a list. Only the first mention of a link counts, so repeats are left out.</summary>
    public void Set(int state, ReadOnlySpan<int> list)
    {
        var target = Arcs.AsSpan(Start[state]);
        var length = 0;
        foreach (var arc in list)
        {
            if (!target[..length].Contains(arc))
            {
                target[length++] = arc;
            }
        }

        target[length] = End;
    }

    /// <summary>Moves an arc, listed or not, to a place no later than its present one.</summary>
    public void Promote(int state, int arc, int place)
    {
        var position = Start[state] + place;
        var carried = arc;
        do
        {
            (Arcs[position], carried) = (carried, Arcs[position]);
            position++;
        }
        while (carried != arc && carried != End);

        if (carried == End)
        {
            Arcs[position] = End;
        }
    }
}
