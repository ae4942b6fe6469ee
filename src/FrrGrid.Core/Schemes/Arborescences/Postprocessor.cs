namespace FrrGrid.Schemes.Arborescences;

/// <summary>
/// Algorithm 2 of Foerster et al.: try every swap of two arcs that leave one node, keep those that improve the objective, and
/// repeat until none does. The score falls with each swap kept, so it ends.
/// </summary>
internal sealed class Postprocessor(ArborescenceSet set, IObjective objective, Budget budget)
{
    public int Swaps { get; private set; }

    /// <summary>Called after each swap that is kept.</summary>
    public Action? Improved { get; init; }

    /// <returns>False if the budget ran out while swaps might still have helped.</returns>
    public bool Run()
    {
        for (var before = -1; before < Swaps;)
        {
            before = Swaps;
            foreach (var (arc, other) in set.Nodes.SelectMany(ValidSwaps))
            {
                if (budget.IsSpent)
                {
                    return false;
                }

                var score = objective.Score;
                Swap(arc, other);
                if (objective.Score.CompareTo(score) < 0)
                {
                    Swaps++;
                    Improved?.Invoke();
                }
                else
                {
                    Swap(arc, other);
                }
            }
        }

        return true;
    }

    private IEnumerable<(int Arc, int Other)> ValidSwaps(int node)
    {
        for (var second = 1; second < set.Choices(node).Length; second++)
        {
            for (var first = 0; first < second; first++)
            {
                var (arc, other) = (set.Choices(node)[first], set.Choices(node)[second]);
                if (set.CanSwap(arc, other))
                {
                    yield return (arc, other);
                }
            }
        }
    }

    private void Swap(int arc, int other)
    {
        set.Swap(arc, other);
        budget.Spend(objective.Swapped(arc, other));
    }
}
