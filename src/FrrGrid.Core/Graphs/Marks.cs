namespace FrrGrid.Graphs;

/// <summary>A set of links, nodes or states, kept as one flag for each.</summary>
internal static class Marks
{
    public static void Set(this bool[] marks, ReadOnlySpan<int> members, bool value)
    {
        foreach (var member in members)
        {
            marks[member] = value;
        }
    }

    public static bool[] Of(int count, IEnumerable<int> members)
    {
        var marks = new bool[count];
        foreach (var member in members)
        {
            marks[member] = true;
        }

        return marks;
    }

    /// <summary>Ascending.</summary>
    public static int[] Members(this bool[] marks)
    {
        var members = new int[marks.AsSpan().Count(true)];
        for (var (member, count) = (0, 0); count < members.Length; member++)
        {
            members[count] = member;
            count += marks[member] ? 1 : 0;
        }

        return members;
    }
}
