using static FrrGrid.Tuning.Obstacles;

namespace FrrGrid.Solvers;

/// <summary>
/// Looks for a small minor that has no table. SAT on a large block must rule out every way round it one by one; with the
/// irrelevant part contracted, few ways are left. Each <see cref="Descent"/> finds a candidate, and SAT judges it.
/// </summary>
/// <param name="problem">Its first hops are ignored: an obstacle holds for all tables.</param>
/// <param name="firstTrouble">By link, from local search on the whole problem; may go on changing.</param>
internal sealed class ObstacleSearch(Problem problem, double[] firstTrouble) : ISolver
{
    private readonly SeededRandom _random = new(problem.Seed, 1);
    private readonly Remainder _whole = new(problem, new bool[problem.Graph.LinkCount], problem.Seed);

    // By shape, because descents often end in the same one.
    private readonly Dictionary<ulong, RemainderProver> _provers = [];
    private Descent? _descent;
    private int _starts, _descents;

    public SolverStage Stage => SolverStage.Sat;

    private double Patience => 1 + (_descents / DescentsToDoublePatience);

    public SolverAnswer Solve(Budget budget)
    {
        // A search that is cut short would count as a failure, so each runs to its own limit.
        var unsliced = budget.Unsliced();
        while (budget.Spend(1))
        {
            if (_descent?.Remainder is not { } remainder)
            {
                Begin(_descent = new(_random, Patience), unsliced);
                _descents += _descent.Remainder is null ? 0 : 1;
            }
            else if (!_descent.Step(unsliced))
            {
                var answer = Judge(remainder, unsliced);
                if (answer.Refutation is not null)
                {
                    return answer;
                }

                if (answer.Solution is null)
                {
                    _descent = null;
                }

                _descent?.GoBack(unsliced);
            }
        }

        return SolverAnswer.GaveOut;
    }

    /// <summary>
    /// First come the obstacles of other roots, each as it is and then with the chains around this root. On a large block, local
    /// search fails for lack of time and its trouble says little, so most descents start from a window around some node.
    /// </summary>
    private void Begin(Descent descent, Budget budget)
    {
        var (hints, start, size) = (problem.Hints, _starts++, _whole.Chains.Count);
        var turn = (start - (2 * hints.Length)) % StartsInCycle;
        if (start < 2 * hints.Length)
        {
            var hint = hints[start % hints.Length];
            var hinted = _whole.Chains.Where(chain => chain.Select(_whole.OuterLink).Any(hint.Contains));
            var nearby = start < hints.Length ? [] : _whole.ChainsAround(_whole.Problem.Root, _random).Take(TypicalObstacle);
            Keep(hinted.Concat(nearby));
        }
        else if (size < FewestForWindows || (turn == 1 && size <= MostForWhole))
        {
            descent.Begin(_whole, firstTrouble);
        }
        else
        {
            var centre = turn == 0 ? _whole.Problem.Root : _random.Next(_whole.Minor.Graph.NodeCount);
            Keep(_whole.ChainsAround(centre, _random).Take(SmallestWindow + _random.Next(SmallestWindow)));
        }

        void Keep(IEnumerable<int[]> chains) =>
            descent.TryEnter(_whole.Without(_whole.Chains.Except(chains), (long)_random.NextBits()), budget);
    }

    private SolverAnswer Judge(Remainder remainder, Budget budget)
    {
        if (RuleScanner.ScenarioCount(remainder.Problem) > MostScenarios)
        {
            return SolverAnswer.GaveOut;
        }

        var shape = remainder.Shape();
        if (!_provers.TryGetValue(shape, out var prover))
        {
            _provers[shape] = prover = new(remainder);
        }

        var answer = prover.Solve(Share(ScreeningSteps, PromisePerExtraChain));
        if (!answer.IsDecided && !prover.IsScreened)
        {
            answer = _descent!.SearchOn(Share(ConfirmingSteps, 1));
            answer = answer.IsDecided ? answer : prover.Solve(Share(StepsWhenConfirmed, PromiseWhenConfirmed));
        }

        return !answer.IsDecided && prover.IsScreened ? prover.Solve(budget.Slice(ProvingSteps)) : answer;

        Budget Share(long steps, double perExtraChain) => budget.Slice(
            (long)(Patience * steps * Math.Pow(perExtraChain, Math.Max(0, remainder.Chains.Count - TypicalObstacle))));
    }
}
