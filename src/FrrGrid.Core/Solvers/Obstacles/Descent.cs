using static FrrGrid.Tuning.Obstacles;

namespace FrrGrid.Solvers;

/// <summary>
/// Contracts chains, least troubled first, for as long as local search still fails. A failure may be bad luck, so the search
/// on the present remainder keeps getting time, and when it succeeds after all, the descent goes back a level.
/// </summary>
/// <param name="random">Orders chains of similar trouble.</param>
/// <param name="patience">Scales the time for each search.</param>
internal sealed class Descent(SeededRandom random, double patience)
{
    private readonly Stack<Level> _levels = new();
    private int _setbacks;

    /// <summary>The smallest that local search has not solved; null when the descent has come to nothing.</summary>
    public Remainder? Remainder => _levels.TryPeek(out var level) && _setbacks <= MostSetbacks ? level.Remainder : null;

    /// <summary>Starts from a remainder on which local search has already failed, with that trouble for each link.</summary>
    public void Begin(Remainder remainder, double[] trouble) => _levels.Push(new(remainder, null, trouble, []));

    /// <summary>Goes on from a remainder if local search fails on it.</summary>
    public bool TryEnter(Remainder remainder, Budget budget)
    {
        budget.Spend(40 * remainder.WholeLinkCount);
        var search = new LocalSearch(remainder.Problem, restarts: true);
        if (search.Solve(budget.Slice(StepsFor(remainder))).IsDecided)
        {
            return false;
        }

        var trouble = new double[remainder.WholeLinkCount];
        for (var link = 0; link < search.Trouble.Length; link++)
        {
            trouble[remainder.Minor.Links[link]] = search.Trouble[link];
        }

        var above = _levels.TryPeek(out var level) ? level : null;
        _levels.Push(new(remainder, search, trouble, [.. above?.Needed ?? []])
        {
            Share = Math.Min(LargestShareAtOnce, ShareGrowth * above?.Share ?? 1),
        });
        return true;
    }

    /// <summary>Tries to contract one batch of chains.</summary>
    /// <returns>False when every chain that is left has been found to be needed.</returns>
    public bool Step(Budget budget)
    {
        var level = _levels.Peek();
        var remainder = level.Remainder;
        var chains = remainder.Chains
            .Where(chain => !chain.Select(remainder.OuterLink).Any(level.Needed.Contains))
            .OrderBy(chain =>
                (1 + chain.Sum(arc => level.Trouble[remainder.OuterLink(arc)])) * Math.Exp(Jitter * random.NextDouble()))
            .ToArray();
        if (chains.Length == 0)
        {
            return false;
        }

        var before = budget.Steps;
        level.Batch = chains[..Math.Max(1, (int)(level.Share * chains.Length))];
        if (!TryEnter(remainder.Without(level.Batch, (long)random.NextBits()), budget))
        {
            level.GiveUpBatch();
            if (level.IsSolvedWithin(budget.Slice(budget.Steps - before)))
            {
                GoBack(budget);
            }
        }

        return true;
    }

    /// <summary>Gives local search on the present remainder more time.</summary>
    public SolverAnswer SearchOn(Budget budget) => _levels.Peek().Search?.Solve(budget) ?? SolverAnswer.GaveOut;

    /// <summary>Leaves a remainder that has a table after all.</summary>
    public void GoBack(Budget budget)
    {
        Level? level;
        do
        {
            _levels.Pop();
        }
        while (_levels.TryPeek(out level) && level.IsSolvedWithin(budget.Slice(StepsFor(level.Remainder))));

        level?.GiveUpBatch();
        _setbacks++;
    }

    private long StepsFor(Remainder remainder) =>
        (long)(patience * (LeastSearchSteps + (SearchStepsPerLink * remainder.Minor.Graph.LinkCount)));

    /// <param name="Remainder">What local search has failed on.</param>
    /// <param name="Search">That search, unless it belongs to the ladder.</param>
    /// <param name="Trouble">By link of the whole.</param>
    /// <param name="Needed">Links of the whole: contracting their chain alone made the rest solvable.</param>
    private sealed record Level(Remainder Remainder, LocalSearch? Search, double[] Trouble, HashSet<int> Needed)
    {
        /// <summary>How many of the other chains to contract next.</summary>
        public double Share { get; set; } = LargestShareAtOnce;

        /// <summary>The chains that were tried last.</summary>
        public int[][] Batch { get; set; } = [];

        public bool IsSolvedWithin(Budget budget) => Search?.Solve(budget).IsDecided == true;

        public void GiveUpBatch()
        {
            Share /= ShareShrinkage;
            Needed.UnionWith(Batch is [var chain] ? chain.Select(Remainder.OuterLink) : []);
        }
    }
}
