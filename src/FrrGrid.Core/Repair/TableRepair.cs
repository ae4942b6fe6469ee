using FrrGrid.Graphs;
using FrrGrid.Synthesis;
using FrrGrid.Verification;

namespace FrrGrid.Repair;

/// <summary>Tables on their way to resilience.</summary>
/// <param name="Tables">The best so far.</param>
/// <param name="Withstands">The number of failures that the solvers have passed them for; -1 for none.</param>
/// <param name="Stage">The last solver needed.</param>
/// <param name="Proof">That no tables of their kind reach the job's k.</param>
internal sealed record Draft(DestinationTables Tables, int Withstands, SolverStage Stage, BlockProof? Proof = null);

/// <summary>
/// Repairs one destination's tables: the shared one first, since source tables fall back on it, then each source's.
/// </summary>
internal sealed class TableRepair(Graph graph, JobOptions options, BlockProof[] known, Budget budget)
{
    // With source tables to fall back on, the shared table is not worth all the time.
    public const int RoundsBeforeSourceTables = 3;

    private const int FewSources = 2;

    private readonly SolverSettings _settings = new(options.Solver, options.KeepPrimary, WantsFewestChanges: true);

    public Draft Repair(DestinationTables tables)
    {
        var draft = new Draft(tables, options.K, SolverStage.None);
        if (SourceGroup.Of(graph, tables) is [{ Own: null } sharing, ..])
        {
            var settings = options.MatchSource ? _settings with { Rounds = RoundsBeforeSourceTables } : _settings;
            var problem = ProblemOf(tables, sharing);
            var (solved, proof) = new RoutingRepair(settings, known, budget).Run(problem);
            draft = new(tables with { Shared = Overlay(tables.Shared, problem.Start, solved.Routing) },
                solved.Withstands, solved.Stage, proof);
        }

        return RepairSources(draft);
    }

    /// <summary>
    /// Repairs the source tables; with source matching, it also makes one for each source that the shared table fails.
    /// </summary>
    public Draft RepairSources(Draft draft)
    {
        var tables = draft.Tables;
        var sources = tables.Sources.ToDictionary(own => own.Source, own => own.Table);
        var sharedWithstands = draft.Withstands;
        if (options.MatchSource && draft.Withstands < options.K && tables.Shared is not null)
        {
            var findings = Verifier.Verify(graph, tables, options.K, Slice.Whole, budget);
            foreach (var state in findings.Suspicious.Where(graph.IsLocal))
            {
                sources.TryAdd(graph.NodeOf(state), Table.Empty);
            }

            // What rules out a shared table says nothing about these richer ones.
            draft = draft with { Withstands = findings.Complete ? options.K : sharedWithstands, Proof = null };
        }

        var (helpful, distance) = (new List<Table>(), ShortestPathTree.To(graph, tables.Destination).Distance);
        foreach (var (source, table) in sources.OrderBy(pair => (distance[pair.Key], pair.Key)).ToArray())
        {
            var group = new SourceGroup(new(source, table), [source]);
            var problem = ProblemOf(tables, group);
            var (solved, proof) = Borrow(tables, problem, table == Table.Empty ? helpful : []) is { } borrowed
                ? (new Solved(borrowed, options.K, SolverStage.None), null)
                : RepairSource(problem, isOneOfMany: sources.Count > FewSources, isVerdictKnown: draft.Proof is not null);
            sources[source] = Overlay(table, problem.Start, solved.Routing);
            if (table == Table.Empty && solved.Stage != SolverStage.None && solved.Withstands >= options.K)
            {
                helpful.Insert(0, sources[source]);
            }

            draft = new(
                tables,
                Math.Min(draft.Withstands, solved.Withstands),
                solved.Stage > draft.Stage ? solved.Stage : draft.Stage,
                draft.Proof ?? (proof is null ? null : proof with { Source = source }));
        }

        var kept = sources.Where(pair => pair.Value.Slots.Length > 0 || tables.TableOf(pair.Key) is not null)
            .OrderBy(pair => pair.Key);
        return draft with { Tables = tables with { Sources = [.. kept.Select(pair => new SourceTable(pair.Key, pair.Value))] } };
    }

    private (Solved Solved, BlockProof? Proof) RepairSource(RepairProblem problem, bool isOneOfMany, bool isVerdictKnown)
    {
        // Local search serves one source in microseconds, where the BDD would take the time of all the others.
        if (isOneOfMany && options.Solver == SolverChoice.Auto)
        {
            var quick = new RoutingRepair(_settings with { Choice = SolverChoice.Search, Rounds = 0 }, [], budget).Run(problem);
            if (quick.Solved.Withstands >= options.K || isVerdictKnown)
            {
                return quick;
            }
        }

        return new RoutingRepair(isVerdictKnown ? _settings with { Rounds = 0 } : _settings, [], budget).Run(problem);
    }

    /// <summary>
    /// Neighbours meet the same trouble, so an earlier source's table often serves, without the entries that only it needed.
    /// </summary>
    private Routing? Borrow(DestinationTables tables, RepairProblem problem, List<Table> candidates)
    {
        problem = candidates.Count == 0 ? problem : problem with { Pins = problem.PrimaryPins() };
        foreach (var candidate in candidates.Take(4))
        {
            var routing = Routing.Of(graph, tables, candidate).Editable(oblivious: false);
            if (problem.KeepsPins(routing) && problem.IsSolvedBy(routing, budget))
            {
                return Minimiser.Minimise(problem, routing, budget);
            }
        }

        return null;
    }

    private RepairProblem ProblemOf(DestinationTables tables, SourceGroup group) =>
        new(group.RoutingIn(graph, tables).Editable(options.Oblivious), options.K, group.Mask(graph)) { Seed = options.Seed };

    /// <summary>The table with an entry of its own for each changed list, and everything else as its author wrote it.</summary>
    private static Table Overlay(Table? table, Routing before, Routing after)
    {
        if (after.IsOblivious)
        {
            return TableAssembly.Of(after).Shared!;
        }

        var builder = new TableBuilder(table);
        foreach (var entry in Minimiser.ChangedEntries(before, after))
        {
            builder.Set(entry, after.List(entry));
        }

        return builder.Build();
    }
}
