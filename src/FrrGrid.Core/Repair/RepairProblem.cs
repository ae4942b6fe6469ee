using FrrGrid.Graphs;
using FrrGrid.Verification;

namespace FrrGrid.Repair;

/// <summary>
/// What a solver is asked: to change <paramref name="Start"/> so that the sources withstand <paramref name="K"/> failures.
/// </summary>
/// <param name="Start">Editable, and never changed: solvers work on clones.</param>
/// <param name="K">How many links may fail.</param>
/// <param name="IsSource">The nodes whose packets are judged.</param>
internal sealed record RepairProblem(Routing Start, int K, bool[] IsSource)
{
    public Graph Graph => Start.Graph;

    public int Root => Start.Root;

    /// <summary>By entry: the arc that must stay first, or <see cref="Routing.End"/>. Null when all are free.</summary>
    public int[]? Pins { get; init; }

    public long Seed { get; init; }

    /// <summary>The links of obstacles for other roots. One for this root often has many of the same.</summary>
    public int[][] Hints { get; init; } = [];

    public static RepairProblem ForAllSources(Routing start, int k) =>
        new(start, k, [.. Enumerable.Repeat(true, start.Graph.NodeCount)]);

    public int PinOf(int entry) => Pins?[entry] ?? Routing.End;

    public bool KeepsPins(Routing routing) =>
        routing.Entries().All(entry => PinOf(entry) == Routing.End || PinOf(entry) == routing.First(entry));

    /// <summary>A measure for step budgets: a few milliseconds, plus a few verifications.</summary>
    public long StepUnit()
    {
        var forest = new FailureFreeForest(Start, IsSource).Build();
        var hops = Enumerable.Range(0, Graph.NodeCount).Average(node => forest.Depth[Graph.Local(node)]);
        var sources = IsSource.Count(judged => judged);
        var starts = Math.Min(Graph.NodeCount, sources * (1 + hops));
        return (sources > 1 ? 150_000 : 10_000) + (long)Math.Min(2e7, 4 * (
            (starts * Verifier.EstimateStepsPerNode(Graph, K == JobOptions.AllFailures ? 3 : K, 1 + hops)) + Graph.StateCount));
    }

    /// <summary>Whether a routing withstands the failures; false also when the budget runs out first.</summary>
    public bool IsSolvedBy(Routing routing, Budget budget) =>
        new FailureSampler(routing, IsSource, K, new(Seed)).Sample(1, 1, budget) is [];

    /// <summary>The first of these refutations that the proof checker accepts for this problem, trimmed.</summary>
    public Refutation? FirstThatHolds(IEnumerable<Refutation> candidates, Budget budget) => candidates
        .Select(candidate => ProofChecker.Check(Graph, Root, K, IsSource, Start.IsOblivious, candidate, budget))
        .FirstOrDefault(refutation => refutation is not null);

    /// <summary>The pins that keep every failure-free path of <see cref="Start"/> that arrives.</summary>
    public int[] PrimaryPins()
    {
        var forest = new FailureFreeForest(Start, IsSource).Build();
        var pins = new int[Graph.StateCount];
        Array.Fill(pins, Routing.End);
        for (var state = 0; state < pins.Length; state++)
        {
            if (forest.CarriesTraffic(state) && Graph.NodeOf(state) != Root)
            {
                pins[Start.EntryOf(state)] = Start.First(state);
            }
        }

        return pins;
    }

    /// <summary>The same with nodes of two links made to pass packets on. Far easier, and almost never less solvable.</summary>
    public RepairProblem PassingOn() => this with
    {
        Pins =
        [
            .. Enumerable.Range(0, Graph.StateCount).Select(state =>
                PinOf(state) == Routing.End && !Start.IsOblivious && !Graph.IsLocal(state) && Graph.Degree(Graph.Head(state)) == 2
                    ? Graph.Arcs(Graph.Head(state))[1 - Graph.Port(Graph.Reverse(state))]
                    : PinOf(state)),
        ],
    };

    /// <summary>
    /// A clone of the start with the pins in front and every link in every list, the in-port last.
    /// Lengthening a list affects only packets that were dropped, so it loses nothing.
    /// </summary>
    public Routing CompletedStart()
    {
        var routing = Start.Clone();
        foreach (var entry in routing.Entries())
        {
            var arcs = Graph.Arcs(Graph.NodeOf(entry));
            if (routing.List(entry).Length < arcs.Length)
            {
                routing.Set(entry, [.. routing.List(entry), .. arcs.ToArray().OrderBy(arc => arc == Graph.Reverse(entry))]);
            }

            if (PinOf(entry) != Routing.End)
            {
                routing.Promote(entry, PinOf(entry), 0);
            }
        }

        return routing;
    }
}
