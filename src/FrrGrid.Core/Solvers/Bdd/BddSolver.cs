using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Verification;

namespace FrrGrid.Solvers;

/// <summary>
/// SyRep's repair (section III-C) with gradual holes: at least one on each failing walk, and more when they have no filling.
/// Each round requires the known failing deliveries, takes the filling that changes fewest entries, and verifies it.
/// When the formula grows too large, the last filling is kept and the holes start afresh.
/// </summary>
internal sealed class BddSolver : ISolver
{
    private readonly Problem _problem;
    private readonly Graph _graph;
    private readonly Routing _base, _current;
    private readonly SeededRandom _random;
    private readonly FailureSampler _sampler;
    private readonly List<FailingDelivery> _known = [];
    private readonly SortedSet<(int Node, int Entry)> _holes = [];
    private int _mostNodes = Tuning.Bdd.FirstNodeLimit;
    private bool _exhausted;

    public BddSolver(Problem problem)
    {
        (_problem, _graph, _random) = (problem, problem.Graph, new(problem.Seed));
        _base = problem.StartWithFirstHops();
        _current = _base.Clone();
        _sampler = new(problem, _current, _random);
    }

    public SolverStage Stage => SolverStage.Bdd;

    public int LargestFormula { get; private set; }

    public SolverAnswer Solve(Budget budget)
    {
        while (!_exhausted && !budget.IsSpent)
        {
            if (Refine(null, budget))
            {
                return new(_current.Clone());
            }

            if (!budget.IsSpent)
            {
                _base.CopyFrom(_current);
                _holes.Clear();
                _mostNodes = Math.Min(Tuning.Bdd.MostNodes, _mostNodes + (_mostNodes / Tuning.Bdd.NodeLimitGrowthDivisor));
            }
        }

        return SolverAnswer.GaveOut;
    }

    /// <summary>
    /// After a solution: opens all entries on the start's failing walks, and asks for fewer changes until there is no way.
    /// </summary>
    public Routing WithFewestChanges(Routing solution, Budget budget)
    {
        _base.CopyFrom(_problem.Start);
        _current.CopyFrom(_base);
        var suspicious = _known.SelectMany(FailingWalk).Where(HasChoice).Distinct().OrderBy(_base.PassesOn);
        _holes.UnionWith(
            suspicious.Take(Tuning.Bdd.MostHolesToTryForFewerChanges).Select(entry => (_graph.NodeOf(entry), entry)));
        _mostNodes = Tuning.Bdd.MostNodes;
        while (_base.Entries().Count(entry => !solution.List(entry).SequenceEqual(_base.List(entry))) is var changes and > 1 &&
            Refine(changes - 1, budget))
        {
            solution = _current.Clone();
        }

        return solution;
    }

    /// <returns>Whether the current routing has become resilient.</returns>
    private bool Refine(int? mostChanges, Budget budget)
    {
        while (true)
        {
            var symbolic = new SymbolicRouting(_problem, _base, _holes.Select(hole => hole.Entry), budget);
            var formula = symbolic.Valid();
            formula = mostChanges is { } most ? symbolic.And(formula, symbolic.AtMostChanges(most)) : formula;
            HashSet<int> passedByAll = [], passedByLast = [];
            for (var required = 0; !formula.IsFalse(); required++)
            {
                if (required == _known.Count)
                {
                    symbolic.Fill(formula, _current);
                    var failures = _sampler.Sample(Tuning.Bdd.FailuresPerRound, Tuning.Bdd.FailuresLookedAt, budget);
                    if (failures is null or [])
                    {
                        return failures is not null;
                    }

                    _known.AddRange(failures);
                    if (mostChanges is null && OpenHolesOn(failures))
                    {
                        break;
                    }
                }

                passedByLast.Clear();
                var narrowed = symbolic.Require(formula, _known[required], passedByLast, symbolic.Within(_mostNodes));
                LargestFormula = Math.Max(LargestFormula, symbolic.LargestFormula);
                if (narrowed is null)
                {
                    return false;
                }

                formula = narrowed;
                passedByAll.UnionWith(passedByLast);
            }

            if (formula.IsFalse() && (mostChanges is not null || !Widen(passedByLast, passedByAll)))
            {
                return false;
            }
        }
    }

    /// <summary>Opens, for each walk without a hole, its entry that most of these walks share.</summary>
    private bool OpenHolesOn(List<FailingDelivery> failures)
    {
        var walks = failures.Select(failure => FailingWalk(failure).Where(HasChoice).ToArray()).ToArray();
        var before = _holes.Count;
        foreach (var walk in walks.Where(walk =>
            walk.Length > 0 && !walk.Any(entry => _holes.Contains((_graph.NodeOf(entry), entry)))))
        {
            Open(walk.OrderBy(_base.PassesOn).ThenByDescending(entry => walks.Count(other => other.Contains(entry)))
                .ThenBy(_ => _random.NextBits()), 1);
        }

        return _holes.Count > before;
    }

    private bool Widen(HashSet<int> passedByLast, HashSet<int> passedByAll)
    {
        var candidates = passedByAll.Where(HasChoice).Order()
            .OrderBy(entry => (_base.PassesOn(entry), !passedByLast.Contains(entry), _random.NextBits()))
            .ToArray();
        Open(candidates, candidates.Length > 1 && !_base.PassesOn(candidates[1]) ? 2 : 1);
        _exhausted = candidates.Length == 0;
        return !_exhausted;
    }

    private void Open(IEnumerable<int> entries, int count) =>
        _holes.UnionWith(entries.Take(count).Select(entry => (_graph.NodeOf(entry), entry)));

    /// <summary>The entries that a packet passes in the current routing; none if it arrives.</summary>
    private List<int> FailingWalk(FailingDelivery delivery)
    {
        var down = Flags.Of(_graph.LinkCount, delivery.Failed);
        List<int> entries = [];
        var state = _graph.Local(delivery.Source);
        for (; state != Routing.End && !entries.Contains(_current.EntryOf(state)); state = _current.Step(state, down))
        {
            if (_current.HasArrived(state))
            {
                return [];
            }

            entries.Add(_current.EntryOf(state));
        }

        return entries;
    }

    private bool HasChoice(int entry) =>
        _base.List(entry).Length < _graph.Degree(_graph.NodeOf(entry)) || _problem.LeavesChoiceAt(entry);
}
