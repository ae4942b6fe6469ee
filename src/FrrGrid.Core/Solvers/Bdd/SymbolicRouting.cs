using System.Numerics;
using DecisionDiagrams;
using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Verification;

namespace FrrGrid.Solvers;

/// <summary>
/// A routing with holes, as BDDs (SyRep, section III-A). A hole has one variable for "it changes", then a link's number for
/// each place of its new list that can be reached. Departing from the paper, failures are concrete: one formula a delivery.
/// </summary>
internal sealed class SymbolicRouting
{
    private const int Delivered = -1;
    private const int Lost = -2;
    private const int Sent = -3;

    private readonly DDManager<BDDNode> _bdd;
    private readonly Routing _fixed;
    private readonly Graph _graph;
    private readonly Dictionary<int, Hole> _holes = [];
    private readonly bool[] _down;
    private readonly Budget _budget;

    /// <param name="problem">Gives k and the first hops.</param>
    /// <param name="routing">The lists outside the holes, and in holes that do not change.</param>
    /// <param name="holes">Entries; neighbours should be near each other, since this is the order of the variables.</param>
    /// <param name="budget">Charged for every operation.</param>
    public SymbolicRouting(Problem problem, Routing routing, IEnumerable<int> holes, Budget budget)
    {
        (_bdd, _fixed, _graph, _budget) = (Store.Manager, routing, problem.Graph, budget);
        _down = new bool[_graph.LinkCount];
        foreach (var entry in holes)
        {
            var degree = _graph.Degree(_graph.NodeOf(entry));
            var places = Math.Min(problem.Units.MostDownAt(_graph, _graph.NodeOf(entry), problem.K), degree - 2) + 1;
            int[] arcs = [.. routing.List(entry).ToArray().Union(_graph.Arcs(_graph.NodeOf(entry)).ToArray())];
            Hole hole = new(entry, arcs, VariableCount, places, problem.FirstHopOf(entry));
            _holes.Add(entry, hole);
            VariableCount += 1 + (hole.Places * hole.Bits);
        }
    }

    public BddStore Store { get; } = BddStore.OfThread();

    public int VariableCount { get; }

    /// <summary>The most nodes that a formula has had.</summary>
    public int LargestFormula { get; private set; }

    public IEnumerable<Hole> Holes => _holes.Values;

    public bool IsHole(int entry) => _holes.ContainsKey(entry);

    /// <summary>Each new list names links of its node and keeps its first hop. A link named twice only wastes a place.</summary>
    public DD Valid() => Holes.Reverse().Aggregate(_bdd.True(), (all, hole) =>
    {
        var valid = hole.FirstHop == Routing.End ? _bdd.True() : Holds(hole, 0, hole.FirstHop);
        for (var place = 0; place < hole.Places; place++)
        {
            valid = _bdd.And(valid, hole.Arcs.Select(arc => Holds(hole, place, arc)).Aggregate(_bdd.Or));
        }

        return _bdd.And(all, _bdd.Implies(Changes(hole), valid));
    });

    public DD AtMostChanges(int count)
    {
        var within = Enumerable.Repeat(_bdd.True(), count + 1).ToArray();
        foreach (var hole in Holes.Reverse())
        {
            within = [.. within.Select((rest, left) =>
                _bdd.Ite(Changes(hole), left == 0 ? _bdd.False() : within[left - 1], rest))];
        }

        return within[count];
    }

    public DD And(DD a, DD b) => _bdd.And(a, b);

    /// <summary>
    /// Narrows a formula to the fillings that deliver one packet. That is the paper's least fixed point, but its iterates count
    /// hops and grow far larger than the result. So the holes that the packet can reach are bypassed one by one instead.
    /// </summary>
    /// <param name="formula">What is known so far.</param>
    /// <param name="delivery">The source and the failed links.</param>
    /// <param name="passed">Receives the entries outside the holes that the packet may pass.</param>
    /// <param name="fits">Whether to go on with a formula.</param>
    /// <returns>Null when a formula outgrows the limit or the budget.</returns>
    public DD? Require(DD formula, FailingDelivery delivery, HashSet<int>? passed, Func<DD, bool> fits)
    {
        var leads = LeadsOf(delivery, passed);
        foreach (var hole in leads.Keys.Where(IsHole).OrderByDescending(entry => _holes[entry].Variable))
        {
            leads.Remove(hole, out var onward);
            foreach (var earlier in leads.Values)
            {
                if (earlier.Remove(hole, out var comes) && !Bypass(earlier, comes, onward!.Where(lead => lead.Key != hole), fits))
                {
                    return null;
                }
            }
        }

        var narrowed = _bdd.And(formula, leads[Sent].GetValueOrDefault(Delivered, _bdd.False()));
        return narrowed.Equals(formula) || fits(narrowed) ? narrowed : null;
    }

    /// <summary>Writes the filling that changes fewest holes into a clone of the routing.</summary>
    public void Fill(DD formula, Routing target)
    {
        var costly = Holes.Select(hole => hole.Variable).ToHashSet();
        var model = Store.CheapestModel(formula, costly.Contains);
        _budget.Spend(3 * Tuning.Bdd.StepsPerNode * Store.Size(formula));
        target.CopyFrom(_fixed);
        foreach (var hole in Holes.Where(hole => model.Contains(hole.Variable)))
        {
            var head = Enumerable.Range(0, hole.Places).Select(place => hole.ArcAt(place, model));
            target.Set(hole.Entry, [.. head, .. hole.Arcs]);
        }
    }

    public Func<DD, bool> Within(int mostNodes) => formula =>
    {
        var size = Store.Size(formula);
        LargestFormula = Math.Max(LargestFormula, size);
        return _budget.Spend(Tuning.Bdd.StepsPerNode * size) && size <= mostNodes;
    };

    /// <summary>The hole's new list has the arc in that place.</summary>
    public DD Holds(Hole hole, int place, int arc)
    {
        if (!hole.Formulas.TryGetValue((place, arc), out var holds))
        {
            var number = Array.IndexOf(hole.Arcs, arc);
            _budget.Spend(2 * Tuning.Bdd.StepsPerOperation * hole.Bits);
            holds = hole.Formulas[(place, arc)] = Enumerable.Range(0, hole.Bits)
                .Select(bit => ((number >> bit) & 1) == 1 ? Bit(hole, place, bit) : _bdd.Not(Bit(hole, place, bit)))
                .Aggregate(_bdd.And);
        }

        return holds;
    }

    /// <summary>For the source and each hole that its packet can reach: where it may be decided next, and when.</summary>
    private Dictionary<int, Dictionary<int, DD>> LeadsOf(FailingDelivery delivery, HashSet<int>? passed)
    {
        _down.Set(delivery.Failed, true);
        Dictionary<int, Dictionary<int, DD>> leads = [];
        for (Queue<int> reached = new([Sent]); reached.TryDequeue(out var from);)
        {
            if (from != Delivered && leads.TryAdd(from, []))
            {
                (DD Taken, int Next)[] exits = from == Sent
                    ? [(_bdd.True(), NextHole(_graph.Local(delivery.Source), passed))]
                    : Exits(_holes[from], passed);
                foreach (var (taken, next) in exits.Where(exit => exit.Next != Lost))
                {
                    AddLead(leads[from], next, taken);
                    reached.Enqueue(next);
                }
            }
        }

        _down.Set(delivery.Failed, false);
        return leads;
    }

    private bool Bypass(Dictionary<int, DD> leads, DD comes, IEnumerable<KeyValuePair<int, DD>> onward, Func<DD, bool> fits) =>
        onward.All(lead =>
            _budget.Spend(2 * Tuning.Bdd.StepsPerOperation) && fits(AddLead(leads, lead.Key, _bdd.And(comes, lead.Value))));

    private DD AddLead(Dictionary<int, DD> leads, int next, DD when) =>
        leads[next] = leads.TryGetValue(next, out var known) ? _bdd.Or(known, when) : when;

    /// <summary>For each live arc of a hole: when it is taken, and where the packet is next decided.</summary>
    private (DD Taken, int Next)[] Exits(Hole hole, HashSet<int>? passed)
    {
        var failed = Array.FindAll(hole.Arcs, arc => _down[Graph.LinkOf(arc)]);
        var live = Array.FindAll(hole.Arcs, arc => !_down[Graph.LinkOf(arc)]);
        var unchanged = _fixed.Step(hole.Entry, _down);
        _budget.Spend(3 * Tuning.Bdd.StepsPerOperation * live.Length * (1 + failed.Length));
        return Array.ConvertAll(live, arc =>
        {
            var taken = live.Length == 1 ? _bdd.True() : _bdd.False();
            for (var place = failed.Length; place >= 0 && live.Length > 1; place--)
            {
                var skipped = failed.Aggregate(_bdd.False(), (any, dead) => _bdd.Or(any, Holds(hole, place, dead)));
                taken = _bdd.Ite(skipped, taken, Holds(hole, place, arc));
            }

            return (_bdd.Ite(Changes(hole), taken, arc == unchanged ? _bdd.True() : _bdd.False()), NextHole(arc, passed));
        });
    }

    private int NextHole(int state, HashSet<int>? passed)
    {
        HashSet<int> seen = [];
        for (; state != Routing.End && !_fixed.HasArrived(state); state = _fixed.Step(state, _down))
        {
            _budget.Spend(3);
            var entry = _fixed.EntryOf(state);
            if (IsHole(entry) || !seen.Add(entry))
            {
                return IsHole(entry) ? entry : Lost;
            }

            passed?.Add(entry);
        }

        return state == Routing.End ? Lost : Delivered;
    }

    private DD Changes(Hole hole) => Store.Variable(hole.Variable);

    private DD Bit(Hole hole, int place, int bit) => Store.Variable(hole.VariableOf(place, bit));

    /// <summary>Its arcs are numbered in the order of the old list, so a place that does not matter keeps that order.</summary>
    internal sealed record Hole(int Entry, int[] Arcs, int Variable, int Places, int FirstHop)
    {
        public int Bits { get; } = 1 + BitOperations.Log2((uint)Arcs.Length - 1);

        public Dictionary<(int Place, int Arc), DD> Formulas { get; } = [];

        public int VariableOf(int place, int bit) => Variable + 1 + (place * Bits) + bit;

        public int ArcAt(int place, HashSet<int> model) =>
            Arcs[Enumerable.Range(0, Bits).Sum(bit => model.Contains(VariableOf(place, bit)) ? 1 << bit : 0)];
    }
}
