using FrrGrid.Forwarding;
using FrrGrid.Verification;
using static FrrGrid.Tuning.Search;

namespace FrrGrid.Solvers;

/// <summary>
/// Mends one failing delivery of a pool at a time, and has the oracle refill the pool when it is clean. It proves nothing when it
/// fails.
/// </summary>
internal abstract class PoolSearch : ISolver
{
    private readonly Restarter? _restarter;
    private long _setbacks;

    protected PoolSearch(Problem problem, bool restarts)
    {
        (Routing, Random) = (problem.PassingOn().CompletedStart(), new(problem.Seed));
        Oracle = new(problem, Routing, Random);
        Pool = new(Routing, Oracle.NeverFails, PoolSize(problem.Graph.LinkCount), problem.MaxHops);
        _restarter = restarts ? new(Routing, Pool) : null;
    }

    public abstract SolverStage Stage { get; }

    /// <summary>As it is now.</summary>
    public Routing Routing { get; }

    /// <summary>How long it has been mending the same deliveries.</summary>
    public long StepsSinceClean { get; private set; }

    protected bool Restarts => _restarter is not null;

    protected SeededRandom Random { get; }

    protected Oracle Oracle { get; }

    protected DeliveryPool Pool { get; }

    public SolverAnswer Solve(Budget budget)
    {
        while (budget.Spend(Pool.Steps + 1))
        {
            (StepsSinceClean, Pool.Steps) = (Pool.Failing.Count > 0 ? StepsSinceClean + Pool.Steps : 0, 0);
            if (Pool.Failing.Count > 0)
            {
                Mend(budget);
                continue;
            }

            var (solution, failures) = Oracle.Ask(RefillSize, FailuresLookedAt, budget);
            if (solution is not null)
            {
                return new(solution);
            }

            failures.ForEach(Pool.Add);
            if (failures.Exists(IsHopeless))
            {
                break;
            }
        }

        return SolverAnswer.GaveOut;
    }

    /// <summary>Works on one of the failing members.</summary>
    /// <returns>Whether that went without a setback, which raises a weight.</returns>
    protected abstract bool TryMend(Budget budget);

    /// <summary>Whether no routing can serve a delivery.</summary>
    protected virtual bool IsHopeless(FailingDelivery delivery) => false;

    private void Mend(Budget budget)
    {
        if (!TryMend(budget) && ++_setbacks % RisesBetweenDecays == 0)
        {
            Pool.Decay();
        }

        if (Pool.Failing.Count > 0)
        {
            _restarter?.RestartIfStuck(_setbacks);
        }
    }
}
