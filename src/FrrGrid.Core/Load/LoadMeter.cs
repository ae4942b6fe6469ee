using System.Numerics;
using System.Runtime.InteropServices;
using FrrGrid.Graphs;

namespace FrrGrid.Load;

/// <summary>
/// Works out the loads of a batch. Each flow is routed once, and then only rerouted. Two failures <b>interfere</b> in a flow if
/// the traffic that one moves comes to a link of the other. Mostly they do not, and their changes just add up. For one thread.
/// </summary>
internal sealed class LoadMeter
{
    private readonly Graph _graph;
    private readonly FailureUnits? _units;
    private readonly TrafficMatrix _traffic;
    private readonly bool[] _down;
    private readonly RoutedFlow _common, _afresh;
    private readonly Rerouting _rerouting;

    // The changes of the flow in hand, single by single.
    private readonly List<Change> _changes = [];
    private readonly List<int> _firstChange = [];

    public LoadMeter(Graph graph, FailureUnits? units, TrafficMatrix traffic)
    {
        (_graph, _units, _traffic, _down) = (graph, units, traffic, new bool[graph.LinkCount]);
        (_common, _afresh) = (new(graph), new(graph));
        _rerouting = new(graph, _common, _changes);
    }

    public Flow[] FlowsOf(DestinationTables tables) => Flow.Of(_graph, tables, _traffic, _down);

    public PreparedBatch Prepare(Batch batch) => new(_graph, _units, batch);

    /// <summary>Earlier <paramref name="rows"/> that are no longer needed are written over.</summary>
    /// <returns>A row for each scenario. They are incomplete if the budget is spent.</returns>
    public double[][] Measure(PreparedBatch prepared, Flow[] flows, Budget budget, double[][]? rows = null)
    {
        var (batch, (links, components)) = (prepared.Batch, prepared.Outages[0]);
        rows = [.. Enumerable.Range(0, batch.RowCount).Select(row => Cleared(rows?.ElementAtOrDefault(row)))];
        var interferes = new bool[batch.Pairs is [] ? 0 : batch.Singles.Length * batch.Singles.Length];
        _down.Set(links, true);
        foreach (var flow in flows.TakeWhile(_ => !budget.IsSpent))
        {
            _changes.Clear();
            _common.Route(flow, components!);
            _common.AppendTo(_changes, 1);
            Add(rows[0], 0, _changes.Count, 1);
            AddSingles(flow, prepared, rows, interferes);
            AddInterference(flow, prepared, rows, interferes);
            budget.Spend(_changes.Count + _rerouting.Steps + (4 * _common.Count) + batch.RowCount);
            _rerouting.Steps = 0;
        }

        _down.Set(links, false);
        foreach (var (index, (first, second)) in batch.Pairs.Index())
        {
            AddRows(rows[1 + batch.Singles.Length + index], rows[0], rows[1 + first], rows[1 + second]);
        }

        var zeros = Cleared(null);
        for (var single = 1; single <= batch.Singles.Length; single++)
        {
            AddRows(rows[single], rows[0], zeros, zeros);
        }

        return rows;
    }

    private static void AddRows(double[] row, double[] a, double[] b, double[] c)
    {
        var column = 0;
        for (; column + Vector<double>.Count <= row.Length; column += Vector<double>.Count)
        {
            var sum = new Vector<double>(a, column) + new Vector<double>(b, column) + new Vector<double>(c, column);
            (new Vector<double>(row, column) + sum).CopyTo(row, column);
        }

        for (; column < row.Length; column++)
        {
            row[column] += a[column] + b[column] + c[column];
        }
    }

    private double[] Cleared(double[]? row)
    {
        row.AsSpan().Clear();
        return row ?? new double[_graph.RowWidth()];
    }

    private void AddSingles(Flow flow, PreparedBatch prepared, double[][] rows, bool[] interferes)
    {
        var count = prepared.Batch.Singles.Length;
        Array.Clear(interferes);
        _firstChange.Clear();
        for (var single = 0; single < count; single++)
        {
            _firstChange.Add(_changes.Count);
            var isOnLinks = Reroute(flow, prepared, 1 + single);
            Add(rows[1 + single], _firstChange[single], _changes.Count, 1);
            if (interferes is [])
            {
                continue;
            }

            var others = interferes.AsSpan(single * count, count);
            others.Fill(!isOnLinks);
            foreach (var (column, _) in CollectionsMarshal.AsSpan(_changes)[_firstChange[single]..])
            {
                foreach (var other in column < _graph.ArcCount ? prepared.SinglesOn[Graph.LinkOf(column)] : [])
                {
                    others[other] = true;
                }
            }
        }

        _firstChange.Add(_changes.Count);
    }

    /// <summary>Adds, to each pair's row, what the flow does beyond the sum of its two singles' changes.</summary>
    private void AddInterference(Flow flow, PreparedBatch prepared, double[][] rows, bool[] interferes)
    {
        var (count, end) = (prepared.Batch.Singles.Length, _changes.Count);
        var row = count;
        foreach (var (first, second) in prepared.Batch.Pairs)
        {
            row++;
            if (interferes[(first * count) + second] | interferes[(second * count) + first])
            {
                Reroute(flow, prepared, row);
                Add(rows[row], end, _changes.Count, 1);
                Add(rows[row], _firstChange[first], _firstChange[first + 1], -1);
                Add(rows[row], _firstChange[second], _firstChange[second + 1], -1);
                _rerouting.Steps += _changes.Count - end;
                CollectionsMarshal.SetCount(_changes, end);
            }
        }
    }

    /// <summary>Appends what a row's failures change.</summary>
    /// <returns>Whether that shows all links which the moved traffic comes to. Lost traffic is on none.</returns>
    private bool Reroute(Flow flow, PreparedBatch prepared, int row)
    {
        // One more failure can end a loop, so lost traffic is routed afresh.
        var ((links, after), before) = (prepared.Outages[row], prepared.Outages[0].Components!);
        if (_common.Lost == 0 && !_rerouting.Hits(links))
        {
            return true;
        }

        _down.Set(links, true);
        var isRerouted = _common.Lost == 0 && _rerouting.TryAppend(flow, before, after);
        if (!isRerouted)
        {
            _afresh.Route(flow, after ?? before);
            _afresh.AppendTo(_changes, 1);
            _common.AppendTo(_changes, -1);
            _rerouting.Steps += 2 * _afresh.Count;
        }

        _down.Set(links, false);
        return isRerouted;
    }

    private void Add(double[] row, int firstChange, int endChange, double sign)
    {
        foreach (var (column, volume) in CollectionsMarshal.AsSpan(_changes)[firstChange..endChange])
        {
            row[column] += sign * volume;
        }
    }
}
