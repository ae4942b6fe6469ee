namespace FrrGrid.Evaluation;

/// <summary>
/// Sums over the runs of one scheme at one rate. They are integers, so the order of adding them does not matter.
/// </summary>
internal record struct Tally(long Runs, long Connected, long Delivered, long Hops, long Stretch, int WorstStretch, long Load)
{
    public static Tally operator +(Tally a, Tally b) => new(
        a.Runs + b.Runs,
        a.Connected + b.Connected,
        a.Delivered + b.Delivered,
        a.Hops + b.Hops,
        a.Stretch + b.Stretch,
        Math.Max(a.WorstStretch, b.WorstStretch),
        a.Load + b.Load);

    /// <summary>
    /// One run without its load. A negative count of hops means that the source is cut off, or the packet lost.
    /// </summary>
    public static Tally OfRun(int shortest, int hops) =>
        hops < 0 ? new(1, shortest < 0 ? 0 : 1, 0, 0, 0, 0, 0) : new(1, 1, 1, hops, hops - shortest, hops - shortest, 0);
}

/// <summary>How one scheme did at one rate.</summary>
/// <param name="Scheme">The contender's name.</param>
/// <param name="Rate">As the failure model reads it.</param>
/// <param name="Tally">The sums over all runs.</param>
/// <param name="Entries">The mean size of one destination's tables.</param>
internal sealed record SchemeResult(string Scheme, double Rate, Tally Tally, double Entries)
{
    // The normal quantile for 95% confidence.
    private const double Z = 1.959963984540054;

    public double Delivered => (double)Tally.Delivered / Tally.Runs;

    /// <summary>Wilson's score interval, which stays sound at shares near 0 and 1.</summary>
    public (double Low, double High) Interval
    {
        get
        {
            var pull = Z * Z / Tally.Runs;
            var spread = Math.Sqrt((pull * Delivered * (1 - Delivered)) + (pull * pull / 4));
            var centre = Delivered + (pull / 2);
            var (low, high) = ((centre - spread) / (1 + pull), (centre + spread) / (1 + pull));
            return (Math.Clamp(low, 0, Delivered), Math.Clamp(high, Delivered, 1));
        }
    }

    /// <summary>The share of runs that any scheme could have delivered.</summary>
    public double Connected => (double)Tally.Connected / Tally.Runs;

    /// <summary>The mean over delivered packets; null without any.</summary>
    public double? Hops => Tally.Delivered == 0 ? null : (double)Tally.Hops / Tally.Delivered;

    /// <summary>The mean number of hops beyond the shortest path that was left.</summary>
    public double? Stretch => Tally.Delivered == 0 ? null : (double)Tally.Stretch / Tally.Delivered;

    public int? WorstStretch => Tally.Delivered == 0 ? null : Tally.WorstStretch;

    /// <summary>The mean number of packets on the busiest link, when each of the destination's senders sends one.</summary>
    public double Load => (double)Tally.Load / Tally.Runs;
}
