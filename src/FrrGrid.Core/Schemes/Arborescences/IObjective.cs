namespace FrrGrid.Schemes.Arborescences;

/// <summary>Compared field by field; lower is better. Integers, so that undoing a swap restores it exactly.</summary>
/// <param name="Lost">Demands that are connected but not delivered. No gain elsewhere makes up for one.</param>
/// <param name="Value">The objective proper.</param>
/// <param name="TieBreak">A sum that can fall while a maximum stays, which leads the search across plateaus.</param>
internal readonly record struct Score(int Lost, long Value, Int128 TieBreak)
{
    public int CompareTo(Score other) => (Lost, Value, TieBreak).CompareTo((other.Lost, other.Value, other.TieBreak));
}

/// <summary>A measure of one <see cref="ArborescenceSet"/> that keeps up with its swaps.</summary>
internal interface IObjective
{
    Score Score { get; }

    /// <summary>What is measured, for a sentence such as "The greatest depth went from 9 to 7".</summary>
    string Subject { get; }

    /// <summary>The present value, for that sentence.</summary>
    string Reading { get; }

    /// <summary>Catches up with a swap of two arcs, looking only at what it can have changed.</summary>
    /// <returns>The steps that took.</returns>
    long Swapped(int arc, int other);

    /// <summary>Whether a swap that would close a cycle is known to lower the value, and so worth clearing the way for.</summary>
    bool Wants(int arc, int other) => false;
}
