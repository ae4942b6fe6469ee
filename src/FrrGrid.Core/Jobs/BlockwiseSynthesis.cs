using FrrGrid.Forwarding;
using FrrGrid.Graphs;
using FrrGrid.Proofs;
using FrrGrid.Schemes;
using FrrGrid.Solvers;
using FrrGrid.Synthesis;

namespace FrrGrid.Jobs;

/// <summary>
/// Has each block solved towards its node nearest to the destination, and joins the answers. That loses nothing.
/// </summary>
internal sealed class BlockwiseSynthesis(JobPlan plan, int destination, IWorkers workers)
{
    private readonly Minor[] _blocks = plan.Graph.Blocks.Blocks;
    private readonly List<(int Block, int Root)> _rooted = plan.Graph.Blocks.RootedAt(destination);

    /// <returns>The joined tables, and the time that the slowest block took.</returns>
    public async Task<(Draft<DestinationTables> Draft, TimeSpan Elapsed)> RunAsync()
    {
        var hard = _rooted.FindAll(part => plan.NeedsSolver(part.Block));
        var results = await Task.WhenAll(hard.Select(part => SolveAsync(part.Block, part.Root)));
        var drafts = hard.Zip(results).ToDictionary(pair => pair.First.Block, pair => pair.Second.Draft);
        var tables = await workers.ComputeAsync(_ => TableAssembly.Join(plan.Graph, destination, _rooted.Select(part =>
        {
            var block = _blocks[part.Block];
            return (block, drafts.TryGetValue(part.Block, out var draft)
                ? Routing.Of(block.Graph, draft.Best)
                : Heuristic.Route(block.Graph, part.Root));
        })));
        var solved = drafts.Values.DefaultIfEmpty(new(tables, plan.Options.K, SolverStage.None)).ToArray();
        var strongest = solved.Select(draft => draft.Refutation).OfType<Refutation>()
            .OrderBy(proof => (proof.FirstHops.Length > 0, proof.MostFailures()))
            .FirstOrDefault();
        return (
            new(tables, solved.Min(draft => draft.Withstands), solved.Max(draft => draft.Stage), strongest),
            results.Select(result => result.Elapsed).DefaultIfEmpty().Max());
    }

    /// <summary>What the first scouts have proven about the blocks on the way.</summary>
    public async Task<Refutation[]> ScoutedProofsAsync() =>
        [.. (await Task.WhenAll(_rooted.Where(part => IsScouted(part.Block)).Select(part => FindingsAsync(part.Block, 1))))
            .SelectMany(findings => findings.Proofs)];

    private async Task<RepairResult> SolveAsync(int block, int root)
    {
        if (!IsScouted(block))
        {
            return await workers.RepairAsync(TaskFor(block, root));
        }

        var (wave, waves) = (plan.Scouts.WavesBefore(block, root), plan.Scouts.Waves(block).Length);
        var task = TaskFor(block, root, await FindingsAsync(block, wave));
        var result = await workers.RepairAsync(wave < waves ? task with { IsShared = true } : task);
        if (wave == waves || result.Draft.Refutation is not null || result.Draft.Withstands >= plan.Options.K)
        {
            return result;
        }

        // A scout that came back empty-handed may be covered by a later one's proof.
        var later = (await FindingsAsync(block, waves)).Proofs;
        var problem = plan.ProblemOf(block, root);
        var proof = await workers.ComputeAsync(cancellation => problem
            .FirstThatHolds(later.Select(known => known.Within(_blocks[block])), new(task.Time, cancellation))
            ?.LiftFromBlock(_blocks[block]));
        return proof is null ? result : result with { Draft = result.Draft with { Stage = SolverStage.Sat, Refutation = proof } };
    }

    /// <summary>Of the first waves.</summary>
    private async Task<Scouts.Findings> FindingsAsync(int block, int waves)
    {
        if (waves == 0)
        {
            return new([], []);
        }

        if (!plan.Scouts.Found.TryGetValue((block, waves), out var findings))
        {
            var known = await FindingsAsync(block, waves - 1);
            var drafts = await Task.WhenAll(plan.Scouts.Waves(block)[waves - 1].Select(async root =>
                (await workers.RepairAsync(TaskFor(block, root, known) with { IsShared = true })).Draft));
            var proofs = drafts.Select(draft => draft.Refutation).OfType<Refutation>().Where(proof => proof.FirstHops is []);
            var tables = await workers.ComputeAsync(_ => Array.FindAll(drafts, draft => HasMovedFirstHops(block, draft)));
            findings = plan.Scouts.Found[(block, waves)] = new(
                [.. known.Proofs.Concat(proofs).DistinctBy(proof => proof.Scope())],
                [.. known.Tables, .. tables.Select(draft => draft.Best)]);
        }

        return findings;
    }

    private bool HasMovedFirstHops(int block, Draft<DestinationTables> draft) =>
        draft.Withstands >= plan.Options.K && draft.Stage != SolverStage.None &&
        !plan.ProblemOf(block, draft.Best.Destination).KeepsFirstHops(Routing.Of(_blocks[block].Graph, draft.Best));

    private bool IsScouted(int block) => plan.Scouts.Waves(block).Length > 0;

    private BlockTask TaskFor(int block, int root, Scouts.Findings known) => TaskFor(block, root) with
    {
        Known = known.Proofs,
        Neighbour = NeighbourStart.Nearest(_blocks[block].Graph, root, known.Tables),
    };

    /// <summary>
    /// Blocks share the timeout by size. All destinations that meet a block meet the same others, so they agree on the share.
    /// </summary>
    private BlockTask TaskFor(int index, int root)
    {
        var block = _blocks[index];
        var total = _rooted.Where(part => plan.NeedsSolver(part.Block)).Sum(part => Weight(_blocks[part.Block]));
        var share = Math.Max(Tuning.Blocks.LeastShareOfTime, Weight(block) / total) *
            (plan.Options.MatchSource ? Tuning.Sources.ShareOfTimeForSharedTable : 1);
        var isCutNode = plan.Graph.Degree(block.Nodes[root]) > block.Graph.Degree(root);
        return new($"b{index}r{root}", plan.Options.Timeout * share, index, root) { IsShared = isCutNode };

        static double Weight(Minor block) => Math.Pow(block.Links.Length, 2);
    }
}
