using FrrGrid.Forwarding;
using static FrrGrid.Tuning.Bdd;

namespace FrrGrid.Solvers;

/// <summary>
/// SyRep's repair, a few holes at a time, for where one formula for all of them grows too large. The holes lie along one failing
/// walk. That delivery is required first, and then the known ones that pass a hole, heaviest first. One that no filling can
/// serve as well is left to fail, and weighs more next time.
/// </summary>
internal sealed class PiecewiseBdd : ISolver
{
    private readonly Problem _problem;
    private readonly Routing _routing, _start;
    private readonly SeededRandom _random;
    private readonly Oracle _oracle;
    private readonly DeliveryPool _pool;
    private readonly Luby _runs = new();
    private int _lossesInRun;

    public PiecewiseBdd(Problem problem)
    {
        (_problem, _random) = (problem.PassingOn(), new(problem.Seed));
        _routing = _problem.CompletedStart();
        (_start, _oracle) = (_routing.Clone(), new(problem, _routing, _random));
        _pool = new(_routing, _oracle.NeverFails, Tuning.Search.PoolSize(problem.Graph.LinkCount), null);
    }

    public SolverStage Stage => SolverStage.Bdd;

    public int LargestFormula { get; private set; }

    public SolverAnswer Solve(Budget budget)
    {
        while (budget.Spend(_pool.Steps + 1))
        {
            _pool.Steps = 0;
            if (_lossesInRun > LossesPerLinkInRun * _problem.Graph.LinkCount * _runs.Term)
            {
                _lossesInRun = 0;
                _runs.Advance();
                _routing.CopyFrom(_start);
                _pool.Clear();
            }

            if (_pool.Failing.Count > 0)
            {
                Mend(_pool.Failing[_random.Next(_pool.Failing.Count)], budget.Unsliced());
                continue;
            }

            var (solution, failures) = _oracle.Ask(FailuresPerRound, FailuresLookedAt, budget);
            if (solution is not null)
            {
                return new(solution);
            }

            failures.ForEach(_pool.Add);
        }

        return SolverAnswer.GaveOut;
    }

    private void Mend(int failing, Budget budget)
    {
        var walk = _pool.WalkOf(failing).ToArray();
        _random.Shuffle<int>(walk);
        int[] holes = [.. walk.Select(_routing.EntryOf).Distinct().Where(HasChoice).Take(1 + _random.Next(MostHolesInPiece))];
        SymbolicRouting symbolic = new(_problem, _routing, holes, budget);
        var (formula, fits, hasLost) = (symbolic.Valid(), symbolic.Within(NodesInPiece), false);
        var members = _pool.Passing(holes).OrderBy(member => (member != failing, -_pool[member].Weight, _random.NextBits()));
        foreach (var member in members.TakeWhile(_ => !budget.IsSpent))
        {
            if (symbolic.Require(formula, _pool[member].Delivery, null, fits) is { } narrowed && !narrowed.IsFalse())
            {
                formula = narrowed;
            }
            else if (member == failing || !_pool[member].IsFailing)
            {
                _pool.RaiseWeight(member);
                hasLost = true;
            }
        }

        LargestFormula = Math.Max(LargestFormula, symbolic.LargestFormula);
        symbolic.Fill(formula, _routing);
        _pool.Refresh();
        if (hasLost && ++_lossesInRun % Tuning.Search.RisesBetweenDecays == 0)
        {
            _pool.Decay();
        }
    }

    private bool HasChoice(int entry) =>
        _problem.Graph.Degree(_problem.Graph.NodeOf(entry)) > (_problem.FirstHopOf(entry) == Routing.End ? 1 : 2);
}
