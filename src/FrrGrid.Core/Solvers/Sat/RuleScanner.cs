using System.Runtime.InteropServices;
using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Verification;

namespace FrrGrid.Solvers;

/// <summary>
/// Walks every scenario of a small problem, to find the loops of a model that make the strongest clauses. With merged nodes
/// nothing else will do: they may react to a failed link that the packet never tries, so the explorer's shortcut does not hold.
/// </summary>
internal sealed class RuleScanner
{
    private readonly Graph _graph;
    private readonly int _root;
    private readonly ChoiceEncoding _encoding;
    private readonly List<(int[] Failed, int[]? Causes, int[]? Sources)> _scenarios = [];
    private readonly bool[] _isSource;
    private readonly bool[] _down;
    private readonly Visit[] _visits;
    private readonly int[] _walk;
    private readonly long[] _passed;
    private readonly FailureUnits? _units;
    private readonly int _small;
    private long _round;
    private int _cursor;

    public RuleScanner(Problem problem, ChoiceEncoding encoding)
    {
        (_graph, _root, _encoding, _isSource) = (problem.Graph, problem.Root, encoding, problem.IsSource);
        _units = problem.Units;
        var units = BlindChains.UnitsThatMatter(problem);
        Scenarios.ForEach(units.Length, problem.K, Slice.Whole, chosen =>
        {
            var scenario = Array.ConvertAll(chosen.ToArray(), index => units[index]);
            _scenarios.Add(problem.Units is null ? (scenario, null, null) : (problem.Units.LinksOf(scenario), scenario, null));
            return true;
        });
        _small = Math.Min(_scenarios.Count, 1 + units.Length);
        new SeededRandom(problem.Seed).Shuffle(CollectionsMarshal.AsSpan(_scenarios)[_small..]);
        _cursor = _small;
        _down = new bool[_graph.LinkCount];
        _visits = new Visit[_graph.InPortCount];
        (_walk, _passed) = (new int[_graph.InPortCount], new long[_graph.NodeCount]);
    }

    public static double ScenarioCount(Problem problem) =>
        Scenarios.Count(BlindChains.UnitsThatMatter(problem).Length, problem.K);

    /// <inheritdoc cref="FailureSampler.Sample"/>
    public List<FailingDelivery>? Sample(int wanted, int lookAt, Budget budget)
    {
        List<(int Choices, FailingDelivery Delivery)> found = [];
        for (var scenario = 0; scenario < _small; scenario++)
        {
            Scan(scenario, found, budget);
        }

        for (var left = _scenarios.Count - _small; left > 0 && found.Count < lookAt; left--)
        {
            if (budget.IsSpent && found.Count == 0)
            {
                return null;
            }

            Scan(_cursor, found, budget);
            _cursor = _cursor + 1 < _scenarios.Count ? _cursor + 1 : _small;
        }

        return [.. found.OrderBy(item => item.Choices).Take(wanted).Select(item => item.Delivery)];
    }

    /// <summary>Adds the scenario's failing delivery with the fewest choices, unless a smaller scenario has it too.</summary>
    private void Scan(int scenario, List<(int, FailingDelivery)> found, Budget budget)
    {
        var (failed, causes, sources) = _scenarios[scenario];
        _down.Set(failed, true);
        var (fewest, culprit, steps) = (int.MaxValue, 0, 0);
        _round++;
        for (var source = 0; source < _graph.NodeCount; source++)
        {
            if (!_isSource[source] || source == _root)
            {
                continue;
            }

            var (state, hops) = (_graph.Local(source), 0);
            while (state != Routing.End && _visits[state].Round != _round && _graph.NodeOf(state) != _root)
            {
                (_visits[state], _walk[hops]) = (new(_round, Fate.BeingWalked, hops), state);
                (state, hops) = (_encoding.Step(state, failed, _down), hops + 1);
            }

            var end = state == Routing.End || _graph.NodeOf(state) == _root ? new(_round, Fate.Delivered, 0) : _visits[state];
            CountChoices(_walk.AsSpan(0, hops), state, end, failed);
            steps += (end.Fate == Fate.Delivered ? 2 : 3) * hops;
            if (_visits[_walk[0]] is (_, Fate.Loops, var choices) && choices < fewest &&
                (sources ??= ConnectedSources(scenario)).Contains(source))
            {
                (fewest, culprit) = (choices, source);
            }
        }

        FailingDelivery delivery = new(culprit, failed, 0) { Causes = causes };
        if (fewest < int.MaxValue && SeesEveryFailure(delivery))
        {
            found.Add((fewest, delivery));
        }

        _down.Set(failed, false);
        budget.Spend(steps);
    }

    private bool SeesEveryFailure(FailingDelivery delivery)
    {
        var stamp = ++_round;
        for (var state = _graph.Local(delivery.Source); _visits[state].Round != stamp;)
        {
            (_visits[state], _passed[_graph.NodeOf(state)]) = (new(stamp, Fate.Loops, 0), stamp);
            state = _encoding.Step(state, delivery.Failed, _down);
        }

        return Array.TrueForAll(delivery.Scenario, unit => _units is null ? IsSeen(unit) : _units.Links[unit].Any(IsSeen));

        bool IsSeen(int link) => _passed[_graph.Ends(link).A] == stamp || _passed[_graph.Ends(link).B] == stamp;
    }

    /// <param name="walk">New states, the first of them local.</param>
    /// <param name="next">Where the last one leads.</param>
    /// <param name="end">What is known of that.</param>
    /// <param name="failed">The scenario.</param>
    private void CountChoices(ReadOnlySpan<int> walk, int next, Visit end, int[] failed)
    {
        var fate = end.Fate == Fate.Delivered ? Fate.Delivered : Fate.Loops;
        var (count, cycle) = end.Fate == Fate.BeingWalked ? (0, end.Count) : (end.Count, walk.Length);
        for (var hop = walk.Length - 1; hop >= 0; next = walk[hop--])
        {
            // A source's own choice counts twice, because it is so easily changed.
            count += fate == Fate.Loops && _encoding.IsChoice(walk[hop], next, failed) ? (hop == 0 ? 2 : 1) : 0;
            _visits[walk[hop]] = new(_round, fate, count);
        }

        foreach (var state in walk[cycle..])
        {
            _visits[state] = _visits[walk[cycle]];
        }
    }

    private int[] ConnectedSources(int scenario)
    {
        var reached = Connectivity.Reach(_graph, _root, _scenarios[scenario].Failed);
        int[] sources = [.. Enumerable.Range(0, reached.Length).Where(node => reached[node])];
        _scenarios[scenario] = _scenarios[scenario] with { Sources = sources };
        return sources;
    }

    private enum Fate
    {
        BeingWalked,
        Delivered,
        Loops,
    }

    /// <param name="Round">The scan that last came to the state.</param>
    /// <param name="Fate">Of packets in the state.</param>
    /// <param name="Count">The hops before it while it is being walked; for a loop, the choices up to the first repeat.</param>
    private readonly record struct Visit(long Round, Fate Fate, int Count);
}
