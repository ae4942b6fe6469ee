using FrrGrid.Graphs;
using FrrGrid.Verification;

namespace FrrGrid.Repair;

/// <summary>
/// SAT on a remainder whose merged nodes may follow any local rule. It first has nodes of two links pass packets on, which is
/// much quicker, and then proves the same without that. A solution only shows that this remainder is no obstacle.
/// </summary>
internal sealed class RemainderProver : ISolver
{
    private readonly Remainder _remainder;
    private readonly bool[] _isFree;
    private SatSolver _solver;
    private Attempt? _solved;

    public RemainderProver(Remainder remainder)
    {
        var (problem, graph) = (remainder.Problem, remainder.Minor.Graph);
        var neverFails = BlindChains.Of(problem)?.NeverFails ?? new bool[graph.LinkCount];

        // Being merged gives a node more freedom only where it has a real choice after seeing a failure.
        _isFree =
        [
            .. remainder.Minor.IsMerged.Select((merged, node) =>
                merged && graph.Degree(node) > 2 && graph.Arcs(node).ToArray().Any(arc => !neverFails[Graph.LinkOf(arc)])),
        ];
        (_remainder, _solver) = (remainder, new(problem.PassingOn(), _isFree));
    }

    public SolverStage Stage => SolverStage.Sat;

    /// <summary>Whether only the second step is left, which seldom fails.</summary>
    public bool IsScreened { get; private set; }

    public Attempt Solve(Budget budget)
    {
        var attempt = _solved ?? _solver.Solve(budget);
        if (attempt.Refutation is not { } refutation)
        {
            _solved = attempt.IsDecided ? attempt : null;
            return attempt;
        }

        if (IsScreened)
        {
            return new(Refutation: _remainder.Lift(refutation));
        }

        (IsScreened, _solver) = (true, new SatSolver(_remainder.Problem, _isFree).Forbidding(refutation.Loops));
        return Solve(budget);
    }
}
