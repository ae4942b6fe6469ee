using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Verification;
using static FrrGrid.Tuning.Load;

namespace FrrGrid.Load;

/// <summary>
/// Lowers the worst utilisation by local search. It takes a hot link in a bad scenario and a demand that is rerouted over it,
/// diverts it to cooler links, and keeps the change if the tables still hold and a sum of high powers of all utilisations
/// has not grown. Where scenarios are too many, it watches those that surveys have found worst.
/// </summary>
internal sealed class Balancer
{
    private readonly Graph _graph;
    private readonly FailureUnits? _units;
    private readonly LoadSurvey _survey;
    private readonly SeededRandom _random;
    private readonly Diversion _diversion;
    private readonly DestinationTables[] _tables;
    private readonly Requirement?[] _requirements;
    private readonly Flow[][] _flows;
    private readonly int[] _movable;
    private readonly double[] _weights;
    private readonly bool _watchesAll;
    private readonly List<int[]> _worstScenarios = [];
    private PreparedBatch[] _batches = [];
    private (int[] Scenario, double[] Loads)[] _watched = [];

    /// <param name="network">Gives the capacities. Where only some links have one, the others do not count.</param>
    /// <param name="traffic">The demands.</param>
    /// <param name="destinations">Tables, each with what it must go on meeting. Those without stay as they are.</param>
    /// <param name="failures">What may fail, and how many.</param>
    /// <param name="seed">For the moves.</param>
    public Balancer(
        Network network,
        TrafficMatrix traffic,
        (DestinationTables Tables, Requirement? Requirement)[] destinations,
        (FailureUnits? Units, int K) failures,
        long seed)
    {
        (_graph, _units, _random) = (network.Graph, failures.Units, new(seed));
        (_survey, _diversion) = (new(_graph, _units, failures.K, traffic), new(_graph, _random));
        (_tables, _requirements) =
            ([.. destinations.Select(one => one.Tables)], [.. destinations.Select(one => one.Requirement)]);
        _flows = Array.ConvertAll(_tables, _survey.Meter.FlowsOf);
        _movable =
            [.. Enumerable.Range(0, _tables.Length).Where(index => _requirements[index] is not null && _flows[index] is not [])];
        var hasCapacities = network.Links.Any(link => link.Capacity is not null);
        _weights = [.. network.Links.SelectMany(link => Enumerable.Repeat(hasCapacities ? 1 / link.Capacity ?? 0 : 1, 2))];
        _watchesAll = Scenarios.Count(_units.CountIn(_graph), failures.K) * _graph.RowWidth() <= MostCellsWatched;
    }

    /// <returns>The tables in the order given. The worst utilisation is no higher than before.</returns>
    public DestinationTables[] Run(TimeSpan time, TimeSpan timeForEachSurvey, CancellationToken cancellation)
    {
        var (best, lowest) = ((DestinationTables[])[.. _tables], double.PositiveInfinity);
        for (Budget? budget = null; ;)
        {
            var clock = new Budget(timeForEachSurvey, cancellation);
            var found = _survey.Run(_tables, Slice.Whole, clock);
            budget ??= new(time, cancellation);
            if (found.Complete && Peak(found.Worst) <= lowest)
            {
                (best, lowest) = ([.. _tables], Peak(found.Worst));
            }

            // With the first hops fixed, nothing lowers the load with all links up.
            if (!found.Complete || budget.IsSpent || _movable is [] || lowest <= Peak(found.Usual!))
            {
                return best;
            }

            var round = budget.Slice(Math.Max(LeastStepsPerRound, SurveysOfWork * clock.Steps));
            Watch(found, budget);
            while (round.Spend(_watched.Length * _weights.Length))
            {
                var (spots, peak) = Hottest(found.Usual!);
                for (var move = 0; move < MovesPerLook && spots is not [] && !budget.IsSpent; move++)
                {
                    var (row, arc) = spots[Math.Min(_random.Next(spots.Length), _random.Next(spots.Length))];
                    TryToRelieve(row, arc, peak, budget);
                }
            }
        }
    }

    private double Peak(double[] loads) => _weights.Zip(loads, (weight, load) => weight * load).Max();

    private void Watch(WorstLoads found, Budget budget)
    {
        List<Batch> batches = [];
        if (_watchesAll)
        {
            _survey.ForEachBatch(Slice.Whole, batch =>
            {
                batches.Add(batch);
                return true;
            });
        }
        else
        {
            var hottest = Enumerable.Range(0, _weights.Length).OrderByDescending(arc => _weights[arc] * found.Worst[arc]);
            _worstScenarios.InsertRange(
                0, hottest.Select(arc => found.Scenarios[arc]).Where(failed => failed is not []).Take(HotSpots));
            batches.AddRange(_worstScenarios.Distinct(SequenceComparer.Instance)
                .Take(Math.Max(HotSpots, MostCellsWatched / _graph.RowWidth() / 2))
                .GroupBy(failed => failed[..^1], failed => failed[^1], SequenceComparer.Instance)
                .Select(alike => new Batch(alike.Key, [.. alike])));
        }

        _batches = [.. batches.Select(_survey.Meter.Prepare)];
        var scenarios = batches.SelectMany(batch => Enumerable.Range(0, batch.RowCount).Select(batch.ScenarioOf));
        _watched = [.. scenarios.Zip(Measure([.. _flows.SelectMany(flows => flows)], budget))];
    }

    private double[][] Measure(Flow[] flows, Budget budget) =>
        [.. _batches.SelectMany(batch => _survey.Meter.Measure(batch, flows, budget))];

    /// <summary>The highest utilisations that rerouted traffic has a part in, highest first.</summary>
    private ((int Row, int Arc)[] Spots, double Peak) Hottest(double[] usual)
    {
        PriorityQueue<(int, int), double> hottest = new();
        foreach (var (row, (_, loads)) in _watched.Index())
        {
            for (var arc = 0; arc < _weights.Length; arc++)
            {
                if (loads[arc] > usual[arc] * (1 + 1e-6) && _weights[arc] * loads[arc] is var use and > 0)
                {
                    hottest.Enqueue((row, arc), use);
                    if (hottest.Count > HotSpots)
                    {
                        hottest.Dequeue();
                    }
                }
            }
        }

        var ranked = hottest.UnorderedItems.OrderByDescending(spot => spot.Priority).ToArray();
        return ([.. ranked.Select(spot => spot.Element)], ranked.FirstOrDefault().Priority);
    }

    private void TryToRelieve(int row, int arc, double peak, Budget budget)
    {
        var (scenario, loads) = _watched[row];
        var down = Flags.Of(_graph.LinkCount, _units.LinksOf(scenario));
        if (FindDetour(down, arc, budget) is not var (index, walk, volume) || _diversion.Apply(
            _tables[index], _requirements[index]!, walk, down, CostsOfArcs(loads, walk, volume, peak)) is not { } tables)
        {
            budget.Spend(20 * _graph.InPortCount);
            return;
        }

        var (flows, alone) = (_survey.Meter.FlowsOf(tables), _survey.Meter.Prepare(new(scenario, [])));
        budget.Spend(30 * _graph.InPortCount);
        if (Cost(loads, _survey.Meter.Measure(alone, _flows[index], budget)[0], _survey.Meter.Measure(alone, flows, budget)[0],
            peak) >= 0)
        {
            return;
        }

        var (before, after) = (Measure(_flows[index], budget), Measure(flows, budget));
        var requirement = _requirements[index]!;
        if (_watched.Select((one, place) => Cost(one.Loads, before[place], after[place], peak)).Sum() <= 0 && !budget.IsSpent &&
            Verifier.Verify(_graph, tables, requirement, Slice.Whole, budget).Verdict == Verdict.Resilient &&
            TableRules.Breach(_graph, tables, requirement) is null)
        {
            (_tables[index], _flows[index]) = (tables, flows);
            foreach (var (place, (_, changing)) in _watched.Index())
            {
                for (var column = 0; column < changing.Length; column++)
                {
                    changing[column] += after[place][column] - before[place][column];
                }
            }
        }
    }

    /// <summary>Roughly what a demand would add to the sum on each arc, with noise so that each try finds another way.</summary>
    private double[] CostsOfArcs(double[] loads, PacketWalk walk, double volume, double peak)
    {
        var (costs, noise) = (new double[_weights.Length], MostNoise * _random.NextDouble());
        for (var arc = 0; arc < costs.Length; arc++)
        {
            var (scale, others) = (_weights[arc] / peak, loads[arc] - (walk.InPorts.Contains(arc) ? volume : 0));
            costs[arc] = (CostOfAHop + Math.Pow(scale * (others + volume), Power) - Math.Pow(scale * others, Power)) *
                Math.Exp(noise * _random.NextDouble());
        }

        return costs;
    }

    /// <summary>What it adds to the sum if one destination's part of a row is replaced.</summary>
    private double Cost(double[] loads, double[] before, double[] after, double peak)
    {
        var cost = after[_graph.LostColumn()] > before[_graph.LostColumn()] * (1 + 1e-9) ? double.PositiveInfinity : 0;
        for (var arc = 0; arc < _weights.Length; arc++)
        {
            if (after[arc] != before[arc])
            {
                var scale = _weights[arc] / peak;
                cost += Math.Pow(scale * (loads[arc] + after[arc] - before[arc]), Power) - Math.Pow(scale * loads[arc], Power);
            }
        }

        return cost;
    }

    /// <summary>Of a packet's many ways over equal costs only one is seen, so there any detour will do.</summary>
    private (int Index, PacketWalk Walk, double Volume)? FindDetour(bool[] down, int arc, Budget budget)
    {
        for (var draw = 0; draw < DrawsForADemand; draw++)
        {
            var index = _movable[_random.Next(_movable.Length)];
            var flow = _flows[index][_random.Next(_flows[index].Length)];
            var (source, volume) = flow.Demands[_random.Next(flow.Demands.Length)];
            var walk = PacketWalk.Follow(new(flow.Worst.Ways, down), source);
            budget.Spend(20 * walk.InPorts.Length);
            if (walk is { Outcome: WalkOutcome.Delivered, Met: [var first, ..] } &&
                (walk.InPorts.AsSpan(first.Hops + 1).Contains(arc) ||
                    (2 * draw > DrawsForADemand && !_tables[index].HasOneWay())))
            {
                return (index, walk, volume);
            }
        }

        return null;
    }
}
