using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Verification;

namespace FrrGrid.Solvers;

/// <summary>
/// Deliveries that have failed at some time, each with a weight, and for each entry the ones that pass it now.
/// Changing an entry can affect only those, so a move is scored without verifying.
/// </summary>
internal sealed class DeliveryPool
{
    private readonly Routing _routing;
    private readonly Graph _graph;
    private readonly int _words;
    private readonly ulong[] _passing;

    // The members whose weight has risen. They are scored first, since one of them often settles a move.
    private readonly ulong[] _isHeavy;
    private readonly Member[] _members;
    private readonly Strides _strides;
    private readonly long[] _visited;
    private readonly int[] _walk;
    private readonly List<int> _affected = [];
    private long _stamp;
    private int _count, _evictionCursor;

    public DeliveryPool(Routing routing, bool[]? neverFails, int capacity, int? maxHops)
    {
        (_routing, _graph, MaxHops) = (routing, routing.Graph, maxHops);
        _strides = new(routing, neverFails, countsHops: maxHops is not null);
        _words = (capacity + 63) / 64;
        _passing = new ulong[_words * routing.States.Count];
        _isHeavy = new ulong[_words];
        _members = new Member[64 * _words];
        _visited = new long[routing.States.Count];
        _walk = new int[routing.States.Count];
    }

    /// <summary>The members that are not delivered now.</summary>
    public List<int> Failing { get; } = [];

    /// <summary>A member that takes more hops fails. After a change, call <see cref="Refresh"/>.</summary>
    public int? MaxHops { get; set; }

    /// <summary>Work done since it was last reset.</summary>
    public long Steps { get; set; }

    public ref Member this[int member] => ref _members[member];

    /// <summary>When the pool is full, it replaces a member that has been delivered for a while and weighs little.</summary>
    public void Add(FailingDelivery delivery)
    {
        var member = _count < _members.Length ? _count++ : Evict();
        _members[member] = new() { Delivery = delivery, Weight = Tuning.Search.FirstWeight };
        Enter(member);
    }

    /// <summary>The states that a member passes, valid until the next call on the pool.</summary>
    public ReadOnlySpan<int> WalkOf(int member) => _walk.AsSpan(0, Walk(member, out _));

    /// <summary>The members that pass any of some entries.</summary>
    public IEnumerable<int> Passing(int[] entries) => Enumerable.Range(0, _count)
        .Where(member => Array.Exists(entries, entry => (_passing[(entry * _words) + (member / 64)] & (1UL << member)) != 0));

    /// <summary>Keeps, at the front, the arcs on which the entry would deliver a failing member, and counts them.</summary>
    public int KeepMending(int member, int entry, Span<int> arcs)
    {
        _strides.Hold(_members[member].Delivery, true);
        var (kept, hopsLeft) = (0, HopsLeftAt(entry, _members[member].Delivery));
        foreach (var arc in arcs)
        {
            if (Arrives(entry, arc, hopsLeft))
            {
                arcs[kept++] = arc;
            }
        }

        _strides.Hold(_members[member].Delivery, false);
        return kept;
    }

    /// <summary>A member's strides if the entry took the arc; <see cref="int.MaxValue"/> if it would not arrive.</summary>
    public int LengthWith(int member, int entry, int arc)
    {
        var (delivery, before) = (_members[member].Delivery, Steps);
        _strides.Hold(delivery, true);

        // Both count each stride as a step.
        HopsTo(entry, delivery);
        var length = Arrives(entry, arc, int.MaxValue) ? (int)(Steps - before) : int.MaxValue;
        _strides.Hold(delivery, false);
        return length;
    }

    /// <summary>
    /// Adds to each move's gain the weight that it would deliver, less the weight that it would lose.
    /// Gains come first, so a move can be dropped as soon as it falls below <paramref name="floor"/>.
    /// </summary>
    public void Score(int entry, int rank, ReadOnlySpan<int> arcs, Span<long> gains, long floor)
    {
        var row = _passing.AsSpan(entry * _words, (_count + 63) / 64);
        foreach (var member in Failing)
        {
            if ((row[member / 64] & (1UL << member)) != 0)
            {
                ScoreOn(ref _members[member], entry, rank, arcs, gains, long.MinValue);
            }
        }

        if (ScoreLosses(entry, rank, arcs, gains, floor, ofHeavy: true))
        {
            ScoreLosses(entry, rank, arcs, gains, floor, ofHeavy: false);
        }
    }

    public void RaiseWeight(int member)
    {
        _members[member].Weight += Tuning.Search.WeightStep;
        _isHeavy[member / 64] |= 1UL << member;
    }

    /// <summary>Changes the routing by <see cref="Routing.Promote"/>.</summary>
    public void Promote(int entry, int arc, int rank)
    {
        _affected.Clear();
        var row = _passing.AsSpan(entry * _words, _words);
        for (var word = 0; word < row.Length; word++)
        {
            for (var bits = row[word]; bits != 0; bits &= bits - 1)
            {
                var member = (64 * word) + (int)ulong.TrailingZeroCount(bits);
                if (rank == 0 || new FailedList(_members[member].Delivery.Failed).Has(_routing.Links[_routing.Start[entry]]))
                {
                    _affected.Add(member);
                }
            }
        }

        _affected.ForEach(Leave);
        _routing.Promote(entry, arc, rank);
        _strides.Reread(entry);
        _affected.ForEach(Enter);
    }

    /// <summary>Takes the heaviest scenario with this many failures away from all members.</summary>
    /// <returns>Its units; null if there is none.</returns>
    public int[]? DropHeaviest(int failures)
    {
        var members =
            Enumerable.Range(0, _count).Where(member => _members[member].Delivery.Scenario.Length == failures).ToArray();
        var failed = members.OrderByDescending(member => _members[member].Weight)
            .Select(member => _members[member].Delivery.Scenario).FirstOrDefault();
        foreach (var member in members.Where(member => _members[member].Delivery.Scenario.SequenceEqual(failed)))
        {
            Leave(member);
            _members[member] = new() { Delivery = new(_members[member].Delivery.Source, [], 0), Weight = 1 };
            Enter(member);
        }

        return failed;
    }

    /// <summary>Halves all weights, so that old trouble is forgotten.</summary>
    public void Decay(int halvings = 1)
    {
        Array.Clear(_isHeavy);
        for (var member = 0; member < _count; member++)
        {
            var weight = _members[member].Weight = ((_members[member].Weight - 1) >> halvings) + 1;
            _isHeavy[member / 64] |= weight > Tuning.Search.FirstWeight ? 1UL << member : 0;
        }
    }

    public void Clear()
    {
        (_count, _evictionCursor) = (0, 0);
        Array.Clear(_isHeavy);
        Refresh();
    }

    /// <summary>Walks every member again, after the routing was changed from outside.</summary>
    public void Refresh()
    {
        _strides.Reread();
        Array.Clear(_passing);
        Failing.Clear();
        for (var member = 0; member < _count; member++)
        {
            Enter(member);
        }
    }

    /// <returns>Whether any move may still reach the floor.</returns>
    private bool ScoreLosses(int entry, int rank, ReadOnlySpan<int> arcs, Span<long> gains, long floor, bool ofHeavy)
    {
        var row = _passing.AsSpan(entry * _words, (_count + 63) / 64);
        for (var word = 0; word < row.Length; word++)
        {
            for (var bits = row[word] & (ofHeavy ? _isHeavy[word] : ~_isHeavy[word]); bits != 0; bits &= bits - 1)
            {
                ref var member = ref _members[(64 * word) + (int)ulong.TrailingZeroCount(bits)];
                if (!member.IsFailing && !ScoreOn(ref member, entry, rank, arcs, gains, floor))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private bool ScoreOn(ref Member member, int entry, int rank, ReadOnlySpan<int> arcs, Span<long> gains, long floor)
    {
        var (failed, down) = (member.Delivery.Failed, _strides.Down);
        Steps++;
        if (rank > failed.Length || (rank > 0 && !new FailedList(failed).Has(_routing.Links[_routing.Start[entry]])))
        {
            return true;
        }

        _strides.Hold(member.Delivery, true);
        var (reached, isOpen) = (_routing.Skipped(entry, new FailedFlags(down)), false);
        var taken = _routing.NextStates[_routing.Start[entry] + reached];
        var hopsLeft = reached < rank ? 0 : HopsLeftAt(entry, member.Delivery);
        for (var move = 0; move < arcs.Length; move++)
        {
            var diverts = reached >= rank && !down[_routing.States.LinkInto(arcs[move])] && arcs[move] != taken;
            if (diverts && gains[move] >= floor && Arrives(entry, arcs[move], hopsLeft) == member.IsFailing)
            {
                gains[move] += member.IsFailing ? member.Weight : -member.Weight;
            }

            isOpen |= gains[move] >= floor;
        }

        _strides.Hold(member.Delivery, false);
        return isOpen;
    }

    private int Evict()
    {
        while (true)
        {
            var member = _evictionCursor++ % _count;
            _evictionCursor %= _count;
            if (!_members[member].IsFailing && (_members[member].Weight /= 2) == 0)
            {
                Leave(member);
                return member;
            }
        }
    }

    private void Enter(int member)
    {
        var length = Walk(member, out var delivered);
        Toggle(member, length, true);
        (_members[member].IsFailing, _members[member].Length) = (!delivered, length);
        if (!delivered)
        {
            Failing.Add(member);
        }
    }

    private void Leave(int member)
    {
        Toggle(member, Walk(member, out _), false);
        if (_members[member].IsFailing)
        {
            Failing.Remove(member);
        }
    }

    private void Toggle(int member, int length, bool passes)
    {
        foreach (var state in _walk.AsSpan(0, length))
        {
            ref var word = ref _passing[(_routing.EntryOf(state) * _words) + (member / 64)];
            word = passes ? word | (1UL << member) : word & ~(1UL << member);
        }
    }

    private int Walk(int member, out bool delivered)
    {
        var delivery = _members[member].Delivery;
        _strides.Hold(delivery, true);
        var (state, length, stamp) = (_graph.Local(delivery.Source), 0, ++_stamp);
        var (strides, start, visited, walk) = (_strides, _routing.Start, _visited, _walk);
        while (visited[state] != stamp && start[state] != Routing.Arrival)
        {
            visited[walk[length++] = state] = stamp;
            state = strides.From(state);
        }

        _strides.Hold(delivery, false);
        Steps += (2 * length) + 2;
        delivered = _visited[state] != stamp && !(length > MaxHops);
        return length;
    }

    /// <summary>For the member in hand, which passes the entry.</summary>
    private int HopsLeftAt(int entry, FailingDelivery delivery) =>
        MaxHops is { } most ? most - HopsTo(entry, delivery) : int.MaxValue;

    private int HopsTo(int entry, FailingDelivery delivery)
    {
        var (state, hops) = (_graph.Local(delivery.Source), 0);
        for (; _routing.Start[state] != _routing.Start[entry]; hops++)
        {
            state = _strides.From(state);
        }

        Steps += hops;
        return hops;
    }

    /// <summary>Whether a packet sent on <paramref name="arc"/> arrives without using <paramref name="entry"/> again.</summary>
    private bool Arrives(int entry, int arc, int hopsLeft)
    {
        var (strides, start, visited) = (_strides, _routing.Start, _visited);
        var (stamp, own, hops) = (++_stamp, start[entry], 1);
        for (arc = strides.Leap(arc); start[arc] is var place and not Routing.Arrival; hops++)
        {
            if (visited[arc] == stamp || place == own || hops >= hopsLeft)
            {
                Steps += hops;
                return false;
            }

            visited[arc] = stamp;
            arc = strides.From(arc);
        }

        Steps += hops;
        return hops <= hopsLeft;
    }

    public struct Member
    {
        public FailingDelivery Delivery;
        public int Weight;
        public int Length;
        public bool IsFailing;
    }
}
