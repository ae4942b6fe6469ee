namespace FrrGrid.Verification;

/// <summary>All sets of at most k links.</summary>
internal static class Scenarios
{
    /// <summary>As a double, since it outgrows any integer; it stops at <see cref="double.MaxValue"/>.</summary>
    public static double Count(int linkCount, int k)
    {
        var (total, ofSize) = (1.0, 1.0);
        for (var size = 1; size <= Math.Min(k, linkCount); size++)
        {
            ofSize = ofSize * (linkCount - size + 1) / size;
            total += ofSize;
        }

        return Math.Min(total, double.MaxValue);
    }

    /// <summary>
    /// Visits the sets of a slice, smallest first, each ascending. Sets that differ only in their last link form a run,
    /// and runs are dealt out by rank.
    /// </summary>
    /// <returns>False as soon as <paramref name="visit"/> does.</returns>
    public static bool ForEach(int linkCount, int k, Slice slice, Func<ReadOnlySpan<int>, bool> visit)
    {
        if (slice.Index == 0 && !visit([]))
        {
            return false;
        }

        var rank = 0L;
        for (var size = 1; size <= Math.Min(k, linkCount); size++)
        {
            var links = Enumerable.Range(0, size).ToArray();
            do
            {
                for (var mine = ++rank % slice.Count == slice.Index; mine && links[^1] < linkCount; links[^1]++)
                {
                    if (!visit(links))
                    {
                        return false;
                    }
                }
            }
            while (AdvanceRun(links, linkCount));
        }

        return true;
    }

    private static bool AdvanceRun(int[] links, int linkCount)
    {
        var place = links.Length - 2;
        while (place >= 0 && links[place] == linkCount - links.Length + place)
        {
            place--;
        }

        if (place < 0)
        {
            return false;
        }

        for (var next = links[place] + 1; place < links.Length; place++)
        {
            links[place] = next++;
        }

        return true;
    }
}
