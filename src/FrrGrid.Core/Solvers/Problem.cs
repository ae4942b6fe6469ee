using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Proofs;
using FrrGrid.Verification;

namespace FrrGrid.Solvers;

/// <summary>
/// What a solver is asked: to change <paramref name="Start"/> so that the sources withstand <paramref name="K"/> failures.
/// </summary>
/// <param name="Start">Editable, and never changed: solvers work on clones.</param>
/// <param name="K">How many units may fail.</param>
/// <param name="IsSource">The nodes whose packets are judged.</param>
internal sealed record Problem(Routing Start, int K, bool[] IsSource)
{
    public Graph Graph => Start.Graph;

    public int Root => Start.Root;

    /// <summary>By entry: the arc that must stay first, or <see cref="Routing.End"/>. Null when all are free.</summary>
    public int[]? FirstHops { get; init; }

    /// <summary>Whether the first hops are required, and not just wished for.</summary>
    public bool MustKeepFirstHops { get; init; }

    /// <summary>What may fail; null for each link by itself.</summary>
    public FailureUnits? Units { get; init; }

    /// <summary>How many bits a solution may use where a plain one is not found.</summary>
    public int HeaderBits { get; init; }

    /// <summary>A delivery that takes more hops fails. Only local search and the explorers know of this.</summary>
    public int? MaxHops { get; init; }

    public long Seed { get; init; }

    /// <summary>The links of obstacles for other roots. One for this root often has many of the same.</summary>
    public int[][] Hints { get; init; } = [];

    /// <summary>A better start for local search, once the first hops are free.</summary>
    public Routing? SecondStart { get; init; }

    public static Problem ForAllSources(Routing start, int k) =>
        new(start, k, [.. Enumerable.Repeat(true, start.Graph.NodeCount)]);

    public int FirstHopOf(int entry) => entry < FirstHops?.Length ? FirstHops[entry] : Routing.End;

    /// <summary>Whether an entry's links can stand in more than one order.</summary>
    public bool LeavesChoiceAt(int entry) => Graph.Degree(Graph.NodeOf(entry)) > (FirstHopOf(entry) == Routing.End ? 1 : 2);

    /// <summary>
    /// Whether every node sends, and any link of a chain fails as any other does, so that chains can be abridged.
    /// </summary>
    public bool HasAlikeChains() =>
        Start is { IsOblivious: false, Groups: null, States.Bits: 0 } && Units?.AreLinksAndNodes != false &&
        MaxHops is null && IsSource.All(judged => judged);

    public bool KeepsFirstHops(Routing routing) =>
        routing.Entries().All(entry => FirstHopOf(entry) == Routing.End || FirstHopOf(entry) == routing.First(entry));

    /// <summary>A measure for step budgets: a few milliseconds, plus a few verifications.</summary>
    public long StepUnit()
    {
        var forest = new FailureFreeForest(Start, IsSource).Build();
        var hops = Enumerable.Range(0, Graph.NodeCount).Average(node => forest.Depth[Graph.Local(node)]);
        var sources = IsSource.Count(judged => judged);
        var starts = Math.Min(Graph.NodeCount, sources * (1 + hops));
        var k = K == Requirement.AnyNumber ? Tuning.AnyFailures.MostFailuresToBranchOn : K;
        var verification = (starts * Verifier.EstimateStepsPerNode(Graph, k, 1 + hops, Units)) + Graph.InPortCount;
        return (sources > 1 ? Tuning.Ladder.UnitBase : Tuning.Ladder.UnitBaseForOneSource) +
            (long)Math.Min(Tuning.Ladder.LargestUnit, Tuning.Ladder.VerificationsInUnit * verification);
    }

    /// <summary>Whether a routing withstands the failures; false also when the budget runs out first.</summary>
    public bool IsSolvedBy(Routing routing, Budget budget) =>
        new FailureSampler(this, routing, new(Seed)).Sample(1, 1, budget) is [];

    /// <summary>The same question about a routing's tables, for the verifiers that take groups.</summary>
    public Requirement RequirementFor(DestinationTables tables) =>
        Requirement.For(Graph, tables, K, IsSource.Members()) with { Units = Units, MaxHops = MaxHops };

    /// <summary>The same, wishing for every failure-free path of <see cref="Start"/> that arrives.</summary>
    public Problem WithOwnFirstHops() => this with { FirstHops = Forwarding.FirstHops.Of(Start, IsSource) };

    /// <summary>The first hops of the entries that some loops pass.</summary>
    public KeptHop[] FirstHopsOn(Loop[] loops) =>
    [
        .. loops.SelectMany(loop => loop.Arcs.Prepend(Graph.Local(loop.Source))).Select(Start.EntryOf).Distinct().Order()
            .Where(entry => FirstHopOf(entry) != Routing.End).Select(entry => new KeptHop(entry, FirstHopOf(entry))),
    ];

    /// <summary>A clone of the start with the first hops in front.</summary>
    public Routing StartWithFirstHops()
    {
        var routing = Start.Clone();
        foreach (var entry in routing.Entries().Where(entry => FirstHopOf(entry) != Routing.End))
        {
            routing.Promote(entry, FirstHopOf(entry), 0);
        }

        return routing;
    }

    /// <summary>The same with nodes of two links made to pass packets on. Far easier, and almost never less solvable.</summary>
    public Problem PassingOn() => this with
    {
        FirstHops =
        [
            .. Enumerable.Range(0, Graph.InPortCount).Select(state =>
                FirstHopOf(state) == Routing.End && Start is { IsOblivious: false, States.Bits: 0 } && !Graph.IsLocal(state) &&
                    Graph.Degree(Graph.Head(state)) == 2
                    ? Graph.Arcs(Graph.Head(state))[1 - Graph.Port(Graph.Reverse(state))]
                    : FirstHopOf(state)),
        ],
    };

    /// <summary>
    /// A clone of the start with the first hops in front and every link in every list, the in-port last.
    /// Lengthening a list affects only packets that were dropped, so it loses nothing.
    /// </summary>
    public Routing CompletedStart()
    {
        var routing = Start.Clone();
        foreach (var entry in routing.Entries())
        {
            var arcs = Graph.Arcs(routing.States.NodeOf(entry));
            if (routing.List(entry).Length < arcs.Length)
            {
                routing.Set(entry, [.. routing.List(entry), .. arcs.ToArray().OrderBy(arc => arc == Graph.Reverse(entry))]);
            }

            if (FirstHopOf(entry) != Routing.End)
            {
                routing.Promote(entry, FirstHopOf(entry), 0);
            }
        }

        return routing;
    }
}
