using FrrGrid.Forwarding;
using FrrGrid.Proofs;
using FrrGrid.Repair;
using FrrGrid.Solvers;
using FrrGrid.Synthesis;

namespace FrrGrid.Jobs;

/// <summary>Work for the solvers.</summary>
/// <param name="Key">Unique within the job.</param>
/// <param name="Time">When to give up.</param>
internal abstract record RepairTask(string Key, TimeSpan Time)
{
    /// <summary>Whether several destinations ask with this key.</summary>
    public bool IsShared { get; init; }

    public RepairResult Run(JobPlan plan, CancellationToken cancellation)
    {
        var (budget, bddNodes) = (new Budget(Time, cancellation), 0);
        SolverSettings settings =
            new(plan.Options.Solver, plan.Options.Seed) { OnBddTurn = nodes => bddNodes = Math.Max(bddNodes, nodes) };
        return new(Solve(plan, settings, budget), bddNodes, budget.Elapsed);
    }

    protected abstract Draft<DestinationTables> Solve(JobPlan plan, SolverSettings settings, Budget budget);
}

/// <summary>One block from scratch. Its tables come back in the block's own numbers.</summary>
internal sealed record BlockTask(string Key, TimeSpan Time, int Block, int Root) : RepairTask(Key, Time)
{
    /// <summary>Proofs for other roots, which may hold here too.</summary>
    public Refutation[] Known { get; init; } = [];

    /// <summary>Resilient tables for a root nearby.</summary>
    public DestinationTables? Neighbour { get; init; }

    protected override Draft<DestinationTables> Solve(JobPlan plan, SolverSettings settings, Budget budget)
    {
        var block = plan.Graph.Blocks.Blocks[Block];
        settings = plan.Options.MatchSource
            ? settings with { Rounds = Tuning.Sources.RoundsForSharedTable, WantsNearMiss = true }
            : settings;
        var problem = plan.ProblemOf(Block, Root);
        if (Neighbour is not null)
        {
            problem = problem with { SecondStart = NeighbourStart.Blend(problem.Start, Routing.Of(block.Graph, Neighbour)) };
        }

        var draft = BlockSolver.Solve(problem, settings, [.. Known.Select(proof => proof.Within(block))], budget);
        var best = draft.Best.SetsMarks()
            ? Minimiser.Unmark(problem with { K = Math.Min(draft.Withstands, problem.K) }, draft.Best, budget)
            : draft.Best;
        return new(TableAssembly.Of(best), draft.Withstands, draft.Stage, draft.Refutation?.LiftFromBlock(block));
    }
}

/// <summary>One destination's tables, to be mended. Proofs that are known for other destinations may hold here too.</summary>
internal sealed record TablesTask(
    string Key, TimeSpan Time, Requirement Requirement, DestinationTables Tables, Refutation[] Known)
    : RepairTask(Key, Time)
{
    protected override Draft<DestinationTables> Solve(JobPlan plan, SolverSettings settings, Budget budget) =>
        new GeneralRepair(plan.Graph, Requirement, settings, budget).Repair(Tables, Known);
}

/// <summary>Shorter paths for resilient tables.</summary>
internal sealed record HopsTask(string Key, TimeSpan Time, Requirement Requirement, DestinationTables Tables) : RepairTask(
    Key, Time)
{
    protected override Draft<DestinationTables> Solve(JobPlan plan, SolverSettings settings, Budget budget) => new(
        new GeneralRepair(plan.Graph, Requirement, settings, budget).Shorten(Tables),
        Requirement.K,
        SolverStage.Search);
}

/// <summary>Source tables for a draft whose shared table is as good as it gets.</summary>
internal sealed record SourcesTask(string Key, TimeSpan Time, Requirement Requirement, Draft<DestinationTables> Draft)
    : RepairTask(Key, Time)
{
    protected override Draft<DestinationTables> Solve(JobPlan plan, SolverSettings settings, Budget budget) =>
        new TableRepair(plan.Graph, Requirement, settings, budget).RepairSources(Draft);
}

/// <param name="Draft">The best tables found.</param>
/// <param name="BddNodes">The size of the largest formula.</param>
/// <param name="Elapsed">The time on its worker.</param>
internal sealed record RepairResult(Draft<DestinationTables> Draft, long BddNodes, TimeSpan Elapsed);
