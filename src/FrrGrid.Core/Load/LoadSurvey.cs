using System.Numerics;
using FrrGrid.Graphs;
using FrrGrid.Verification;

namespace FrrGrid.Load;

/// <summary>By column of a row: its highest value, and the smallest scenario that has it. Slices merge to the whole.</summary>
/// <param name="Usual">The row with nothing failed; null in a slice that does not have that scenario.</param>
/// <param name="Worst">The values.</param>
/// <param name="Scenarios">The failed units, ascending.</param>
/// <param name="Complete">False when time ran out, so that there may be worse.</param>
internal sealed record WorstLoads(double[]? Usual, double[] Worst, int[][] Scenarios, bool Complete)
{
    public WorstLoads Merge(WorstLoads other)
    {
        var winners = Enumerable.Range(0, Worst.Length).Select(column => Outdoes(other, column) ? this : other).ToArray();
        return new(
            Usual ?? other.Usual,
            [.. winners.Select((winner, column) => winner.Worst[column])],
            [.. winners.Select((winner, column) => winner.Scenarios[column])],
            Complete && other.Complete);
    }

    /// <summary>Of scenarios with the same load, the smaller one is named, and then the one with the lower units.</summary>
    public static bool IsBefore(int[] scenario, int[] other) =>
        scenario.Length == other.Length ? scenario.SequenceCompareTo(other) < 0 : scenario.Length < other.Length;

    private bool Outdoes(WorstLoads other, int column) => Worst[column] == other.Worst[column]
        ? IsBefore(Scenarios[column], other.Scenarios[column])
        : Worst[column] > other.Worst[column];
}

/// <summary>Goes through every scenario for the worst load on each arc.</summary>
internal sealed class LoadSurvey(Graph graph, FailureUnits? units, int k, TrafficMatrix traffic)
{
    // Loads are rounded to about ten digits of the total, so that sums in another order are equal.
    private readonly double _quantum = Math.Pow(2, Math.ILogB(traffic.Total) - 36);

    public LoadMeter Meter { get; } = new(graph, units, traffic);

    /// <summary>Each scenario with a failure is in some batch. One of two or more failures is a pair of just one.</summary>
    public bool ForEachBatch(Slice slice, Func<Batch, bool> visit)
    {
        var (count, rank) = (k == 0 ? 0 : units.CountIn(graph), 0L);
        var rows = Math.Max(1, Tuning.Load.MostCellsInBatch / graph.RowWidth());
        if (k < 2 || count < 2)
        {
            return Enumerable.Range(0, count).Chunk(Math.Min(rows, 1 + (count / slice.Count)))
                .All(singles => Deal(new([], singles)));
        }

        // Pairs are cut into square tiles, and at k=2 into enough of them to give each slice its share.
        var side = Math.Min((int)Math.Sqrt(rows), k > 2 || slice.Count == 1
            ? count
            : 1 + (int)(count / Math.Sqrt(2 * Tuning.Load.TilesPerSlice * slice.Count)));
        return Scenarios.ForEach(count, k - 2, Slice.Whole, failed =>
        {
            var (common, first) = (failed.ToArray(), failed.IsEmpty ? 0 : failed[^1] + 1);
            var chunks = Enumerable.Range(first, count - first).Chunk(side).ToArray();
            return chunks.SelectMany((low, index) => chunks.Skip(index).Select(high => (low, high)))
                .All(tile => rank++ % slice.Count != slice.Index || visit(Tile(common, tile.low, tile.high)));
        });

        bool Deal(Batch batch) => rank++ % slice.Count != slice.Index || visit(batch);
    }

    public WorstLoads Run(IEnumerable<DestinationTables> tables, Slice slice, Budget budget)
    {
        var (flows, usual) = (tables.SelectMany(Meter.FlowsOf).ToArray(), (double[]?)null);
        var (worst, scenarios) = (new double[graph.RowWidth()], new int[graph.RowWidth()][]);
        Array.Fill(scenarios, []);
        if (slice.Index == 0)
        {
            usual = Array.ConvertAll(
                Meter.Measure(Meter.Prepare(new([], [])), flows, budget.Overtime(TimeSpan.MaxValue))[0], Rounded);
            usual.CopyTo(worst, 0);
        }

        double[][] rows = [];
        var complete = ForEachBatch(slice, batch =>
        {
            rows = Meter.Measure(Meter.Prepare(batch), flows, budget, rows);
            for (var row = 1; row < rows.Length && !budget.IsSpent; row++)
            {
                Raise(rows[row], batch, row);
            }

            return !budget.IsSpent;
        });
        return new(usual, worst, scenarios, complete);

        void Raise(double[] loads, Batch batch, int row)
        {
            for (var column = NextNear(loads, worst, 0); column < loads.Length; column = NextNear(loads, worst, column + 1))
            {
                var load = Rounded(loads[column]);
                if (load > worst[column] || (load == worst[column] && batch.SizeOf(row) <= scenarios[column].Length &&
                    WorstLoads.IsBefore(batch.ScenarioOf(row), scenarios[column])))
                {
                    (worst[column], scenarios[column]) = (load, batch.ScenarioOf(row));
                }
            }
        }
    }

    /// <summary>Skips the columns whose load is clearly below the worst so far.</summary>
    private int NextNear(double[] loads, double[] worst, int column)
    {
        Vector<double> quanta = new(_quantum);
        while (column + Vector<double>.Count <= loads.Length &&
            Vector.LessThanAll(new Vector<double>(loads, column) + quanta, new(worst, column)))
        {
            column += Vector<double>.Count;
        }

        return column;
    }

    private static Batch Tile(int[] common, int[] low, int[] high)
    {
        int[] singles = low == high ? low : [.. low, .. high];
        var pairs = Enumerable.Range(0, low.Length).SelectMany(first =>
            Enumerable.Range(0, singles.Length).Skip(low == high ? first + 1 : low.Length).Select(second => (first, second)));
        return new(common, singles) { Pairs = [.. pairs] };
    }

    private double Rounded(double load) => Math.Round(load / _quantum) * _quantum;
}
