using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Verification;
using static FrrGrid.Tuning.Search;

namespace FrrGrid.Solvers;

/// <summary>
/// Weighted local search. It picks a short failing walk and tries, at a few entries on it, to move another live link ahead of
/// the one chosen, or to give the packet another mark. When no move gains, the walk's weight rises, which shows where the
/// trouble is.
/// </summary>
internal sealed class LocalSearch : PoolSearch
{
    private readonly Graph _graph;
    private readonly StateSpace _states;

    // By entry, how many places at the front of its list must stay.
    private readonly int[] _kept;
    private readonly int[] _walk, _moves;
    private readonly long[] _gains;

    public LocalSearch(Problem problem, bool restarts = false)
        : base(problem, restarts)
    {
        (_graph, _states) = (problem.Graph, problem.Start.States);
        _kept =
        [
            .. Enumerable.Range(0, _states.Count)
                .Select(entry => Math.Max(Routing.GroupAt(entry), problem.FirstHopOf(entry) == Routing.End ? 0 : 1)),
        ];
        _walk = new int[_states.Count];
        _moves = new int[_graph.LinkCount * _states.Marks];
        _gains = new long[_moves.Length];
        Trouble = new double[_graph.LinkCount];
    }

    public override SolverStage Stage => SolverStage.Search;

    /// <summary>By link: how much it took part in walks that no move could mend.</summary>
    public double[] Trouble { get; }

    /// <summary>Changes the limit of a problem that has one, keeping what the pool has learnt.</summary>
    public void LimitHops(int most)
    {
        Oracle.LimitHops(most);
        Pool.MaxHops = most;
        Pool.Refresh();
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
            for (var dropped = 0; dropped <= extra && search.Pool.DropHeaviest(problem.K) is { } failed; dropped++)
            {
                search.Oracle.GiveUp(failed);
            }
        }

        return null;
    }

    /// <summary>Goes back to a routing, keeping what the pool has learnt, and keeps other first hops than before.</summary>
    public void Restart(Routing routing, IEnumerable<(int Entry, int Arc)> firstHops)
    {
        Routing.CopyFrom(routing);
        Array.Clear(_kept);
        foreach (var (entry, arc) in firstHops)
        {
            Routing.Promote(entry, arc, 0);
            _kept[entry] = 1;
        }

        Pool.Refresh();
    }

    protected override bool IsHopeless(FailingDelivery delivery) => Pool.MaxHops is { } most &&
        HopCounts.To(_graph, Routing.Root, Flags.Of(_graph.LinkCount, delivery.Failed))[delivery.Source] > most;

    protected override bool TryMend(Budget budget)
    {
        var (a, b) = (Pool.Failing[Random.Next(Pool.Failing.Count)], Pool.Failing[Random.Next(Pool.Failing.Count)]);
        var member = Pool[a].Length <= Pool[b].Length ? a : b;
        var walk = _walk.AsSpan(0, Pool[member].Length);
        Pool.WalkOf(member).CopyTo(walk);
        Random.Shuffle(walk);
        var mendingOnly = Random.Next(100) < PercentMendingOnly;

        // Where no single move mends a walk, no weight can make one gain, and a move that loses must do.
        var takesLoss = !mendingOnly && Pool[member].Weight > RisesUntilStuck * WeightStep;
        var best = BestMove(member, walk, mendingOnly, takesLoss ? long.MinValue : 0);
        if (best.Gain <= 0)
        {
            RaiseWeight(member, walk);
        }

        if (best.Gain > 0 || (takesLoss && best.Gain != long.MinValue) || (best.Gain == 0 && Random.Next(2) == 0))
        {
            Pool.Promote(best.Entry, best.Arc, best.Rank);
        }

        return best.Gain > 0;
    }

    private (long Gain, int Entry, int Arc, int Rank) BestMove(int member, ReadOnlySpan<int> walk, bool mendingOnly, long floor)
    {
        var (best, leastHarm) = ((Gain: long.MinValue, Entry: 0, Arc: 0, Rank: 0), 0);
        for (var (index, tried) = (0, 0); index < walk.Length && tried < EntriesTried; index++)
        {
            var entry = Routing.EntryOf(walk[index]);
            var moves = ListMoves(entry, new(Pool[member].Delivery.Failed), out var rank);
            moves = mendingOnly && !moves.IsEmpty ? moves[..Pool.KeepMending(member, entry, moves)] : moves;
            if (moves.IsEmpty)
            {
                continue;
            }

            tried++;
            Array.Clear(_gains, 0, moves.Length);
            Pool.Score(entry, rank, moves, _gains, Math.Max(best.Gain, floor));
            for (var move = 0; move < moves.Length; move++)
            {
                if (_gains[move] is var gain && gain >= best.Gain && Harm(gain, entry, moves[move], rank) is var harm &&
                    (gain > best.Gain || harm < leastHarm))
                {
                    (best, leastHarm) = ((gain, entry, moves[move], rank), harm);
                }
            }
        }

        return best;

        // Between equal gains: a long walk meets more failures, and a change early in a list disturbs more packets. Being so
        // choosy also leads into traps, which only restarts get out of.
        int Harm(long gain, int entry, int arc, int rank) =>
            !Restarts ? 0 : gain > 0 ? Pool.LengthWith(member, entry, arc) : -rank;
    }

    private void RaiseWeight(int member, ReadOnlySpan<int> walk)
    {
        Pool.RaiseWeight(member);
        foreach (var link in Pool[member].Delivery.Failed)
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
        var list = Routing.List(entry);
        rank = Routing.Skipped(entry, failed);
        if (rank < _kept[entry] || (rank == 0 && Routing.PassesOn(entry)))
        {
            return [];
        }

        var count = 0;
        foreach (var next in list[rank..])
        {
            var marks = failed.Has(_states.LinkInto(next)) ? 0 : Routing.HasArrived(next) ? 1 : _states.Marks;
            for (var mark = 0; mark < marks; mark++)
            {
                if (_states.WithMark(next, mark) is var move && move != list[rank])
                {
                    _moves[count++] = move;
                }
            }
        }

        Random.Shuffle(_moves.AsSpan(0, count));
        return _moves.AsSpan(0, count);
    }
}
