using FrrGrid.Graphs;

namespace FrrGrid.Verification;

/// <summary>
/// One packet's journey, found by reading the tables hop by hop. The plain definition that faster code is tested against.
/// </summary>
/// <param name="Outcome">How it ends.</param>
/// <param name="States">The source's local state, then each arc taken. A loop ends with the first arc that repeats.</param>
internal sealed record PacketWalk(WalkOutcome Outcome, int[] States)
{
    public IEnumerable<int> Links => States.Skip(1).Select(Graph.LinkOf);

    public static PacketWalk Follow(Graph graph, DestinationTables tables, int source, IReadOnlyCollection<int> failedLinks)
    {
        var sourceTable = tables.TableOf(source);
        List<int> states = [graph.Local(source)];
        HashSet<int> seen = [];
        while (graph.NodeOf(states[^1]) != tables.Destination)
        {
            if (!seen.Add(states[^1]))
            {
                return new(WalkOutcome.Loop, [.. states]);
            }

            var list = tables.PriorityList(graph, sourceTable, states[^1]);
            while (!list.IsEmpty && failedLinks.Contains(Graph.LinkOf(list[0])))
            {
                list = list[1..];
            }

            if (list.IsEmpty)
            {
                return new(WalkOutcome.Drop, [.. states]);
            }

            states.Add(list[0]);
        }

        return new(WalkOutcome.Delivered, [.. states]);
    }
}
