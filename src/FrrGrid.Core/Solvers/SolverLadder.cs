using FrrGrid.Schemes;
using static FrrGrid.Tuning.Ladder;

namespace FrrGrid.Solvers;

/// <summary>
/// Takes the chosen solvers in turn. In a repair the BDD goes first, once, because it finds the fewest changes when it works at
/// all. Local search, SAT and the obstacle search alternate with growing budgets, since nobody knows beforehand whether there is
/// a table to find or a proof. Where header bits are allowed, a proof ends nothing, and marks soon take over.
/// </summary>
internal sealed class SolverLadder(Problem problem, SolverSettings settings)
{
    private const int MostDoublings = 24;

    private readonly long _unit = problem.StepUnit();
    private BddSolver? _bdd;
    private PiecewiseBdd? _pieces;
    private LocalSearch? _search;
    private SatSolver? _sat;
    private ObstacleSearch? _obstacles;
    private MarkSearch? _marks;
    private bool _needsMarks;
    private int _round;

    public SolverAnswer Answer { get; private set; } = SolverAnswer.GaveOut;

    /// <summary>The solver that ran last.</summary>
    public SolverStage Stage { get; private set; }

    /// <summary>Goes on until that many rounds are done, each twice as long as the one before.</summary>
    /// <returns>Whether there is an answer.</returns>
    public bool Climb(Budget budget, int rounds = int.MaxValue)
    {
        for (; _round < rounds && !Answer.IsDecided && !budget.IsSpent; _round++)
        {
            var before = budget.Steps;
            foreach (var (solver, units) in Turns())
            {
                Stage = solver.Stage;
                Answer = solver.Solve(budget.Slice((long)(units * _unit) << Math.Min(_round, MostDoublings)));
                if (Answer.Solution is { } solution && solver == _bdd && settings.WantsFewestChanges)
                {
                    Answer = new(_bdd.WithFewestChanges(solution, budget.Slice(UnitsForFewerChanges * _unit)));
                }

                if (Answer.Refutation is not null && problem.HeaderBits > 0)
                {
                    (Answer, _needsMarks) = (SolverAnswer.GaveOut, true);
                }

                if (Stage == SolverStage.Bdd)
                {
                    settings.OnBddTurn?.Invoke(Math.Max(_bdd?.LargestFormula ?? 0, _pieces?.LargestFormula ?? 0));
                }

                if (Answer.IsDecided || budget.IsSpent)
                {
                    break;
                }
            }

            if (budget.Steps == before)
            {
                break;
            }
        }

        return Answer.IsDecided;
    }

    private LocalSearch Search()
    {
        // For one source, a search either ends soon or is trapped by its start, so later rounds begin afresh from the heuristic.
        if (_round >= FirstRoundWithRestart && !problem.Start.IsOblivious &&
            problem.IsSource.Members().Count(node => node != problem.Root) == 1)
        {
            _search = new(problem with { Start = Heuristic.Route(problem.Graph, problem.Root), Seed = problem.Seed + _round });
        }

        var start = problem is { SecondStart: { } second, FirstHops: null } ? second : problem.Start;
        return _search ??= new(problem with { Start = start }, restarts: true);
    }

    private IEnumerable<(ISolver Solver, double Units)> Turns()
    {
        foreach (var turn in problem.HeaderBits > 0 && (_needsMarks || _round >= EarlyRounds) ? [] : PlainTurns())
        {
            yield return turn;
        }

        if (problem.HeaderBits > 0 && (_needsMarks || _round >= EarlyRounds - 1))
        {
            yield return (_marks ??= new(problem), Tuning.Marks.Turn);
        }
    }

    private IEnumerable<(ISolver Solver, double Units)> PlainTurns()
    {
        var (choice, isEarly) = (settings.Choice, _round < EarlyRounds);
        if (choice is SolverChoice.Auto or SolverChoice.Bdd && _round == 0 && settings.WantsFewestChanges)
        {
            yield return (_bdd ??= new(problem), BddTurn);
        }

        if (choice == SolverChoice.Bdd)
        {
            yield return (_pieces ??= new(problem), BddTurn);
        }

        if (choice == SolverChoice.Auto && _round == 0 && problem.FirstHops is not null)
        {
            yield return (Search(), SearchGlance);
            yield return (_sat ??= new(problem), SatGlance);
        }

        if (choice is SolverChoice.Auto or SolverChoice.Search)
        {
            yield return (Search(), isEarly ? EarlySearchTurn : Turn);
        }

        if (choice is SolverChoice.Auto or SolverChoice.Sat)
        {
            // SAT on the whole settles small problems, and large ones either early or hardly ever.
            var isPromising = problem.Graph.LinkCount <= MostLinksForPlainSat || choice == SolverChoice.Sat;
            var lateTurn = isPromising ? Turn : LongShotTurn;
            yield return (_sat ??= new(problem), isEarly ? EarlySatTurn : lateTurn);

            // Where first hops are only a wish, the ladder without them looks for obstacles.
            if (_round > 0 && problem is { Start.IsOblivious: false, HeaderBits: 0 } &&
                (problem.FirstHops is null || problem.MustKeepFirstHops))
            {
                yield return (_obstacles ??= new(problem, _search?.Trouble ?? new double[problem.Graph.LinkCount]), Turn);
            }
        }
    }
}
