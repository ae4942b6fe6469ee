using FrrGrid.Graphs;
using FrrGrid.Verification;

namespace FrrGrid.Repair;

/// <summary>
/// Finds the loops of a model with merged nodes. Such a node may react to a failed link that the packet never tries,
/// so the explorer's shortcut does not hold, and every scenario is walked. For small minors only.
/// </summary>
internal sealed class RuleScanner
{
    private readonly Graph _graph;
    private readonly int _root;
    private readonly ChoiceEncoding _encoding;
    private readonly List<(int[] Failed, int[]? Sources)> _scenarios = [];
    private readonly bool[] _isSource;
    private readonly bool[] _down;
    private readonly long[] _visited;

    // By state: 0 if it delivers, one more than the choices up to its first repeat if not, and -1 - its place while being walked.
    private readonly int[] _choices;
    private readonly int[] _walk;
    private readonly int _small;
    private long _round;
    private int _cursor;

    public RuleScanner(RepairProblem problem, ChoiceEncoding encoding)
    {
        (_graph, _root, _encoding, _isSource) = (problem.Graph, problem.Root, encoding, problem.IsSource);
        var neverFails = BlindChains.Of(problem)?.NeverFails;
        int[] links = [.. Enumerable.Range(0, _graph.LinkCount).Where(link => neverFails?[link] != true)];
        Scenarios.ForEach(links.Length, problem.K, Slice.Whole, failed =>
        {
            _scenarios.Add((Array.ConvertAll(failed.ToArray(), index => links[index]), null));
            return true;
        });
        _small = Math.Min(_scenarios.Count, 1 + links.Length);
        new SeededRandom(problem.Seed).Shuffle(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_scenarios)[_small..]);
        _cursor = _small;
        _down = new bool[_graph.LinkCount];
        _visited = new long[_graph.StateCount];
        _choices = new int[_graph.StateCount];
        _walk = new int[_graph.StateCount];
    }

    /// <inheritdoc cref="FailureSampler.Sample"/>
    public List<FailingDelivery>? Sample(int wanted, int lookAt, Budget budget)
    {
        List<(int Choices, FailingDelivery Delivery)> found = [];
        for (var scenario = 0; scenario < _small; scenario++)
        {
            Scan(scenario, found, budget);
        }

        for (var left = found.Count > 0 ? 0 : _scenarios.Count - _small; left > 0 && found.Count < lookAt; left--)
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

    /// <summary>Adds the scenario's failing delivery with the fewest choices, which makes the strongest clause.</summary>
    private void Scan(int scenario, List<(int, FailingDelivery)> found, Budget budget)
    {
        var (failed, sources) = _scenarios[scenario];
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
            while (state != Routing.End && _visited[state] != _round && _graph.NodeOf(state) != _root)
            {
                (_visited[state], _choices[state], _walk[hops]) = (_round, -1 - hops, state);
                (state, hops) = (_encoding.Next(state, failed, _down), hops + 1);
            }

            var rest = state == Routing.End || _graph.NodeOf(state) == _root ? 0 : _choices[state];
            CountChoices(_walk.AsSpan(0, hops), state, rest, failed);
            steps += (rest == 0 ? 2 : 3) * hops;
            if (rest != 0 && _choices[_walk[0]] < fewest && (sources ??= ConnectedSources(scenario)).Contains(source))
            {
                (fewest, culprit) = (_choices[_walk[0]], source);
            }
        }

        _down.Set(failed, false);
        budget.Spend(steps);
        if (fewest < int.MaxValue)
        {
            found.Add((fewest, new(culprit, failed, 0)));
        }
    }

    /// <param name="walk">New states, the first of them local.</param>
    /// <param name="next">Where the last one leads.</param>
    /// <param name="rest">What <see cref="_choices"/> holds for that.</param>
    /// <param name="failed">The scenario.</param>
    private void CountChoices(ReadOnlySpan<int> walk, int next, int rest, int[] failed)
    {
        var (count, cycle) = (rest < 0 ? 1 : rest, rest < 0 ? -1 - rest : walk.Length);
        for (var place = walk.Length - 1; place >= 0; next = walk[place--])
        {
            // A source's own choice counts twice, because it is so easily changed.
            count += rest != 0 && _encoding.IsChoice(walk[place], next, failed) ? (place == 0 ? 2 : 1) : 0;
            _choices[walk[place]] = count;
        }

        foreach (var state in walk[cycle..])
        {
            _choices[state] = _choices[walk[cycle]];
        }
    }

    private int[] ConnectedSources(int scenario)
    {
        var reached = Connectivity.Reach(_graph, _root, _scenarios[scenario].Failed);
        int[] sources = [.. Enumerable.Range(0, reached.Length).Where(node => reached[node])];
        _scenarios[scenario] = (_scenarios[scenario].Failed, sources);
        return sources;
    }
}
