namespace FrrGrid;

/// <summary>
/// 1, 1, 2, 1, 1, 2, 4, …: how long to let each run go before a restart, when nothing is known of the time that success takes.
/// </summary>
internal sealed class Luby
{
    private long _count = 1;

    public long Term { get; private set; } = 1;

    /// <summary>Knuth's "reluctant doubling".</summary>
    public long Advance()
    {
        (_count, Term) = (_count & -_count) == Term ? (_count + 1, 1) : (_count, 2 * Term);
        return Term;
    }
}
