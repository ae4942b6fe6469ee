using FrrGrid.Repair;
using FrrGrid.Synthesis;

namespace FrrGrid.Jobs;

/// <summary>Solver work: one block from scratch, or one destination's tables.</summary>
/// <param name="Key">Unique within the job.</param>
/// <param name="IsShared">Whether several destinations ask with this key.</param>
/// <param name="Time">When to give up.</param>
internal sealed record RepairTask(string Key, bool IsShared, TimeSpan Time)
{
    public int Block { get; init; }

    public int Root { get; init; }

    /// <summary>The tables to repair; null to solve <see cref="Block"/> for <see cref="Root"/>.</summary>
    public Draft? Draft { get; init; }

    /// <summary>Whether the draft's shared table is as good as it gets, and only source tables are wanted.</summary>
    public bool SourcesOnly { get; init; }

    /// <summary>Proofs for other roots, which may hold here too.</summary>
    public BlockProof[] Known { get; init; } = [];

    public RepairResult Run(JobPlan plan, CancellationToken cancellation)
    {
        var budget = new Budget(Time, cancellation);
        BddStore.LargestFormula = 0;
        var repair = new TableRepair(plan.Graph, plan.Options, Known, budget);
        var draft = Draft is null ? SolveBlock(plan, budget)
            : SourcesOnly ? repair.RepairSources(Draft)
            : repair.Repair(Draft.Tables);
        return new(draft, BddStore.LargestFormula, budget.Elapsed);
    }

    private Draft SolveBlock(JobPlan plan, Budget budget)
    {
        var (block, options) = (plan.Graph.Blocks.Blocks[Block], plan.Options);
        var settings = new SolverSettings(options.Solver, options.KeepPrimary, WantsFewestChanges: false)
        {
            Rounds = options.MatchSource ? TableRepair.RoundsBeforeSourceTables : int.MaxValue,
            WantsNearMiss = options.MatchSource,
        };
        var known = Array.ConvertAll(Known, proof => proof.Refutation);
        var solved = BlockSolver.Solve(plan.ProblemOf(Block, Root), settings, known, budget);
        var proof = solved.Refutation is { } refutation ? new BlockProof(block.Links, Root, refutation) : null;
        return new(TableAssembly.Of(solved.Routing), solved.Withstands, solved.Stage, proof);
    }
}

/// <param name="Draft">The best tables found; for a block, in its own numbers.</param>
/// <param name="BddNodes">The size of the largest formula.</param>
/// <param name="Elapsed">The time on its worker.</param>
internal sealed record RepairResult(Draft Draft, long BddNodes, TimeSpan Elapsed);
