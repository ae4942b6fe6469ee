using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using static FrrGrid.Tuning.Search;

namespace FrrGrid.Solvers;

/// <summary>
/// Weighted local search. It picks a short failing walk and tries, at a few entries on it, to move another live link ahead of
/// the one chosen, or to give the packet another mark. When no move gains, the walk's weight rises. When the pool is clean, the
/// explorer refills it.
/// It proves nothing when it fails, but where its weights rose shows where the trouble is.
/// </summary>
internal sealed class LocalSearch : ISolver
{
    private readonly Graph _graph;
    private readonly Routing _routing;
    private readonly SeededRandom _random;
    private readonly DeliveryPool _pool;
    private readonly Oracle _oracle;
    private readonly StateSpace _states;

    // By entry, how many places at the front of its list must stay.
    private readonly int[] _kept;
    private readonly int[] _walk, _moves;
    private readonly long[] _gains;
    private readonly Routing _start;
    private readonly Luby _runs = new();
    private long _rises, _risesBeforeRun;

    public LocalSearch(Problem problem)
    {
        (_graph, _states) = (problem.Graph, problem.Start.States);
        _routing = problem.PassingOn().CompletedStart();
        (_start, _random) = (_routing.Clone(), new(problem.Seed));
        _oracle = new(problem, _routing, _random);
        _pool = new(_routing, _oracle.NeverFails, PoolSize(_graph.LinkCount), problem.MaxHops);
        _kept =
        [
            .. Enumerable.Range(0, _states.Count)
                .Select(entry => Math.Max(_routing.GroupAt(entry), problem.FirstHopOf(entry) == Routing.End ? 0 : 1)),
        ];
        _walk = new int[_states.Count];
        _moves = new int[_graph.LinkCount * _states.Marks];
        _gains = new long[_moves.Length];
        Trouble = new double[_graph.LinkCount];
    }

    public SolverStage Stage => SolverStage.Search;

    /// <summary>
    /// Whether it goes back to its start now and then. Most runs end soon, but some get into a trap that they never leave.
    /// </summary>
    public bool Restarts { get; init; }

    /// <summary>As it is now.</summary>
    public Routing Routing => _routing;

    /// <summary>By link: how much it took part in walks that no move could mend.</summary>
    public double[] Trouble { get; }

    /// <summary>How long it has been mending the same deliveries.</summary>
    public long StepsSinceClean { get; private set; }

    /// <summary>With a limit on hops: the longest shortest path that it has come across. No routing does better.</summary>
    public int FewestHops { get; private set; }

    /// <summary>Changes the problem's limit, keeping what the pool has learnt.</summary>
    public void LimitHops(int most)
    {
        _oracle.LimitHops(most);
        _pool.MaxHops = most;
        _pool.Refresh();
    }

    public SolverAnswer Solve(Budget budget)
    {
        while (budget.Spend(_pool.Steps + 1) && !(FewestHops > _pool.MaxHops))
        {
            (StepsSinceClean, _pool.Steps) = (_pool.Failing.Count > 0 ? StepsSinceClean + _pool.Steps : 0, 0);
            if (Restarts && _rises - _risesBeforeRun > RisesPerLinkInRun * _graph.LinkCount * _runs.Term)
            {
                _risesBeforeRun = _rises;
                _runs.Advance();
                _routing.CopyFrom(_start);
                _pool.Clear();
            }

            if (_pool.Failing.Count > 0)
            {
                var (a, b) = (_pool.Failing[_random.Next(_pool.Failing.Count)], _pool.Failing[_random.Next(_pool.Failing.Count)]);
                Mend(_pool[a].Length <= _pool[b].Length ? a : b);
                continue;
            }

            var (solution, failures) = _oracle.Ask(RefillSize, FailuresLookedAt, budget);
            if (solution is not null)
            {
                return new(solution);
            }

            failures.ForEach(_pool.Add);
            foreach (var failure in _pool.MaxHops is null ? [] : failures)
            {
                var left = HopCounts.To(_graph, _routing.Root, Flags.Of(_graph.LinkCount, failure.Failed));
                FewestHops = Math.Max(FewestHops, left[failure.Source]);
            }
        }

        return SolverAnswer.GaveOut;
    }

    /// <summary>
    /// A routing that loses packets in only a few scenarios of k failures: whenever the search is stuck, it gives up the hardest.
    /// </summary>
    /// <returns>Null if the budget ran out first.</returns>
    public static Routing? SolveNearly(Problem problem, Budget budget)
    {
        var (search, unit) = (new LocalSearch(problem), problem.StepUnit());
        for (var round = 0; !budget.IsSpent; round++)
        {
            if (search.Solve(budget.Slice(unit)).Solution is { } solution)
            {
                return solution;
            }

            var extra = round / RoundsPerExtraScenarioGivenUp;
            for (var dropped = 0; dropped <= extra && search._pool.DropHeaviest(problem.K) is { } failed; dropped++)
            {
                search._oracle.GiveUp(failed);
            }
        }

        return null;
    }

    /// <summary>Goes back to a routing, keeping what the pool has learnt, and keeps other first hops than before.</summary>
    public void Restart(Routing routing, IEnumerable<(int Entry, int Arc)> firstHops)
    {
        _routing.CopyFrom(routing);
        Array.Clear(_kept);
        foreach (var (entry, arc) in firstHops)
        {
            _routing.Promote(entry, arc, 0);
            _kept[entry] = 1;
        }

        _pool.Refresh();
    }

    private void Mend(int member)
    {
        var walk = _walk.AsSpan(0, _pool[member].Length);
        _pool.WalkOf(member).CopyTo(walk);
        _random.Shuffle(walk);
        var mendingOnly = _random.Next(100) < PercentMendingOnly;

        // Where no single move mends a walk, no weight can make one gain, and a move that loses must do.
        var takesLoss = !mendingOnly && _pool[member].Weight > RisesUntilStuck * WeightStep;
        var best = (Gain: long.MinValue, Entry: 0, Arc: 0, Rank: 0);
        for (var (index, tried) = (0, 0); index < walk.Length && tried < EntriesTried; index++)
        {
            var entry = _routing.EntryOf(walk[index]);
            var moves = ListMoves(entry, new(_pool[member].Delivery.Failed), out var rank);
            moves = mendingOnly && !moves.IsEmpty ? moves[.._pool.KeepMending(member, entry, moves)] : moves;
            if (moves.IsEmpty)
            {
                continue;
            }

            tried++;
            Array.Clear(_gains, 0, moves.Length);
            _pool.Score(entry, rank, moves, _gains, takesLoss ? best.Gain : Math.Max(best.Gain, 0));
            for (var move = 0; move < moves.Length; move++)
            {
                best = _gains[move] > best.Gain ? (_gains[move], entry, moves[move], rank) : best;
            }
        }

        if (best.Gain <= 0)
        {
            RaiseWeight(member, walk);
        }

        if (best.Gain > 0 || (takesLoss && best.Gain != long.MinValue) || (best.Gain == 0 && _random.Next(2) == 0))
        {
            _pool.Promote(best.Entry, best.Arc, best.Rank);
        }
    }

    private void RaiseWeight(int member, ReadOnlySpan<int> walk)
    {
        if (++_rises % RisesBetweenDecays == 0)
        {
            _pool.Decay();
        }

        _pool.RaiseWeight(member);
        foreach (var link in _pool[member].Delivery.Failed)
        {
            Trouble[link]++;
        }

        foreach (var state in walk)
        {
            if (_states.LinkInto(state) is var link and not StateSpace.NoLink)
            {
                Trouble[link] += 1.0 / walk.Length;
            }
        }
    }

    /// <summary>The other next states that the entry could take under these failures, and the rank of the one it does.</summary>
    private Span<int> ListMoves(int entry, FailedList failed, out int rank)
    {
        var list = _routing.List(entry);
        rank = _routing.Skipped(entry, failed);
        if (rank < _kept[entry] || (rank == 0 && _routing.PassesOn(entry)))
        {
            return [];
        }

        var count = 0;
        foreach (var next in list[rank..])
        {
            var marks = failed.Has(_states.LinkInto(next)) ? 0 : _routing.HasArrived(next) ? 1 : _states.Marks;
            for (var mark = 0; mark < marks; mark++)
            {
                if (_states.WithMark(next, mark) is var move && move != list[rank])
                {
                    _moves[count++] = move;
                }
            }
        }

        _random.Shuffle(_moves.AsSpan(0, count));
        return _moves.AsSpan(0, count);
    }
}
