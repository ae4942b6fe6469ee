using FrrGrid.Graphs;
using FrrGrid.Repair;
using FrrGrid.Synthesis;
using FrrGrid.Verification;

namespace FrrGrid.Jobs;

/// <summary>Has each block solved towards its node nearest to the destination, and joins the answers. That loses nothing.</summary>
internal sealed class BlockwiseSynthesis(JobPlan plan, IWorkers workers)
{
    private const double LeastShareOfTime = 0.1;

    /// <returns>The joined tables, and the time that the slowest block took.</returns>
    public async Task<(Draft Draft, TimeSpan Elapsed)> RunAsync(int destination)
    {
        var rooted = await workers.ComputeAsync(_ => plan.Blocks.RootedAt(destination));
        var results = await Task.WhenAll(rooted.Select(part => SolveAsync(part.Block, part.Root, rooted)));
        var drafts = results.Select(result => result?.Draft).ToArray();
        var tables = await workers.ComputeAsync(_ => TableAssembly.Join(plan.Graph, destination, rooted.Select((part, index) =>
        {
            var block = plan.Blocks.Blocks[part.Block];
            return (block, drafts[index] is { } draft ? Routing.Of(block.Graph, draft.Tables) : Heuristic.Route(block.Graph, part.Root));
        })));
        var solved = drafts.OfType<Draft>().DefaultIfEmpty(new(tables, plan.Options.K, SolverStage.None)).ToArray();
        var proofs = solved.Select(draft => draft.Proof).OfType<BlockProof>();
        return (
            new(
                tables,
                solved.Min(draft => draft.Withstands),
                solved.Max(draft => draft.Stage),
                proofs.OrderBy(proof => (proof.Refutation.Pins is not null, proof.Refutation.MostFailures())).FirstOrDefault()),
            results.Select(result => result?.Elapsed ?? default).DefaultIfEmpty().Max());
    }

    /// <summary>What the scouts have proven about the blocks that lead to a destination.</summary>
    public async Task<BlockProof[]> ScoutedProofsAsync(int destination)
    {
        var rooted = await workers.ComputeAsync(_ => plan.Blocks.RootedAt(destination));
        return [.. (await Task.WhenAll(rooted.Select(part => ScoutedProofsAsync(part.Block, rooted)))).SelectMany(proofs => proofs)];
    }

    private async Task<BlockProof[]> ScoutedProofsAsync(int block, List<(int Block, int Root)> rooted)
    {
        if (!NeedsSolver(block) || plan.Options.K == JobOptions.AllFailures || plan.Options.Solver is SolverChoice.Bdd or SolverChoice.Search)
        {
            return [];
        }

        var results = await Task.WhenAll(plan.Scouts[block].Select(root => workers.RepairAsync(TaskFor(block, root, rooted))));
        return [.. results.Select(result => result.Draft.Proof).OfType<BlockProof>().Where(proof => proof.Refutation.Pins is null)];
    }

    /// <returns>Null where the heuristic is known to do.</returns>
    private async Task<RepairResult?> SolveAsync(int block, int root, List<(int Block, int Root)> rooted)
    {
        if (!NeedsSolver(block))
        {
            return null;
        }

        var known = plan.Scouts[block].Contains(root) ? [] : await ScoutedProofsAsync(block, rooted);
        return await workers.RepairAsync(TaskFor(block, root, rooted) with { Known = known });
    }

    // The heuristic withstands one failure anywhere, and any number on a bridge or a ring.
    private bool NeedsSolver(int block) => plan.Blocks.Blocks[block].Graph is var graph &&
        (plan.Options.Oblivious ? graph.LinkCount > 1 : plan.Options.K > 1 && graph.LinkCount > graph.NodeCount);

    /// <summary>Blocks share the timeout by size. All destinations that meet a block meet the same others, so they agree on the share.</summary>
    private RepairTask TaskFor(int index, int root, List<(int Block, int Root)> rooted)
    {
        var block = plan.Blocks.Blocks[index];
        var total = rooted.Where(part => NeedsSolver(part.Block)).Sum(part => Weight(plan.Blocks.Blocks[part.Block]));
        var share = Math.Max(LeastShareOfTime, Weight(block) / total) * (plan.Options.MatchSource ? 0.5 : 1);
        var isShared = plan.Graph.Degree(block.Nodes[root]) > block.Graph.Degree(root) || plan.Scouts[index].Contains(root);
        return new($"b{index}r{root}", isShared, plan.Options.Timeout * share) { Block = index, Root = root };

        static double Weight(Block block) => Math.Pow(block.Links.Length, 2);
    }
}
