using FrrGrid.Graphs;
using FrrGrid.Synthesis;
using FrrGrid.Verification;

namespace FrrGrid.Repair;

/// <summary>
/// Repairs what one group of sources sees, on a whole network. A few changes that keep the first hops usually do.
/// Otherwise each block is solved from its own part of the table. Either way, every change that is not needed is put back.
/// </summary>
internal sealed class RoutingRepair(SolverSettings settings, BlockProof[] known, Budget budget)
{
    private static readonly TimeSpan TimeToMinimise = TimeSpan.FromSeconds(30);

    public (Solved Solved, BlockProof? Proof) Run(RepairProblem problem)
    {
        if (problem.IsSolvedBy(problem.Start, budget))
        {
            return (new(problem.Start, problem.K, SolverStage.None), null);
        }

        problem = problem with { Pins = problem.PrimaryPins() };
        var ladder = settings.LadderFor(problem);
        ladder.Climb(budget, 1);
        if (ladder.Answer.Solution is { } solution)
        {
            return (new(Minimise(problem, solution), problem.K, ladder.Stage), null);
        }

        var (joined, proof, keep) = SolveBlocks(problem);
        var reached = problem with { K = Math.Min(joined.Withstands, problem.K) };
        if (!settings.KeepPrimary || problem.KeepsPins(joined.Routing))
        {
            return (joined with { Routing = reached.K < 0 ? problem.Start : Minimise(reached, joined.Routing, keep) }, proof);
        }

        // The failure-free paths do something that blocks cannot express, such as a detour through a deeper one.
        if (proof is null && ladder.Climb(budget, settings.Rounds) && ladder.Answer.Solution is { } late)
        {
            return (new(Minimise(problem, late), problem.K, ladder.Stage), null);
        }

        var lower = problem.K == 0
            ? new(problem.Start, -1, SolverStage.None)
            : Run(problem with { K = Math.Min(problem.K - 1, 1) }).Solved;
        return proof is null
            ? (lower with { Stage = ladder.Stage }, ProveOnWhole(problem, ladder.Answer.Refutation))
            : (lower with { Stage = joined.Stage }, proof);
    }

    private Routing Minimise(RepairProblem problem, Routing solution, IReadOnlySet<int>? keep = null) =>
        Minimiser.Minimise(problem, solution, budget.Overtime(TimeToMinimise), keep);

    /// <returns>
    /// The joined routing, a proof if a block has one, and the changes that take some block further than the weakest.
    /// </returns>
    private (Solved Joined, BlockProof? Proof, HashSet<int> Keep) SolveBlocks(RepairProblem problem)
    {
        var blocks = problem.Graph.Blocks;
        var rooted = blocks.RootedAt(problem.Root);
        var sends = blocks.Senders(rooted, problem.IsSource);
        var routing = problem.Start.Clone();
        var (withstands, stage, proof) = (problem.K, SolverStage.None, (BlockProof?)null);
        List<(int Withstands, int Entry)> changes = [];

        // Small blocks first, so that a hard one cannot use up their time.
        foreach (var (index, root) in rooted.OrderBy(part => blocks.Blocks[part.Block].Links.Length))
        {
            var block = blocks.Blocks[index];
            var part = Project(problem, block, root, sends);
            var proofs = known.Where(other => other.Links[0] == block.Links[0]).Select(other => other.Refutation);
            var solved = BlockSolver.Solve(part, proof is null ? settings : settings with { Rounds = 0 }, [.. proofs], budget);
            var mended = solved.Withstands < 0
                ? part.Start
                : Minimise(part with { K = Math.Min(solved.Withstands, part.K) }, solved.Routing);
            foreach (var state in block.Nodes.Where(node => node != block.Nodes[root]).SelectMany(problem.Graph.States))
            {
                var inner = InnerState(problem.Graph, block, state);
                routing.Set(state, [.. mended.List(inner).ToArray().Select(block.OuterArc)]);
                if (!mended.List(inner).SequenceEqual(part.Start.List(inner)))
                {
                    changes.Add((solved.Withstands, routing.EntryOf(state)));
                }
            }

            (withstands, stage) = (Math.Min(withstands, solved.Withstands), solved.Stage > stage ? solved.Stage : stage);
            proof ??= solved.Refutation is { } refutation ? new(block.Links, root, refutation) : null;
        }

        return (new(routing, withstands, stage), proof,
            [.. changes.Where(change => change.Withstands > withstands).Select(change => change.Entry)]);
    }

    /// <summary>A block's own problem: the lists without links that leave it, and the pins that stay inside it.</summary>
    private static RepairProblem Project(RepairProblem problem, Block block, int root, bool[] sends)
    {
        var start = problem.Start.Within(block, root);
        var pins = new int[block.Graph.StateCount];
        Array.Fill(pins, Routing.End);
        foreach (var entry in start.Entries())
        {
            var state = block.OuterState(problem.Graph, entry);
            pins[entry] = problem.PinOf(state) == Routing.End
                ? Routing.End
                : Math.Max(Routing.End, block.InnerArc(problem.PinOf(state)));
        }

        return new(start, problem.K, [.. block.Nodes.Select(node => sends[node])]) { Pins = pins, Seed = problem.Seed };
    }

    /// <summary>A packet from a deeper block counts as the node's own.</summary>
    private static int InnerState(Graph outer, Block block, int state) =>
        !outer.IsLocal(state) && block.InnerArc(state) is var arc and >= 0
            ? arc
            : block.Graph.Local(block.InnerNode(outer.NodeOf(state)));

    private BlockProof? ProveOnWhole(RepairProblem problem, Refutation? found)
    {
        var (graph, overtime) = (problem.Graph, budget.Overtime(TimeToMinimise));
        if (found?.Pins is not { } pins || problem.FirstThatHolds([found], overtime) is not { } refutation)
        {
            return null;
        }

        // As a block the network keeps its link numbers, but loses the nodes that have no link.
        var all = new Block(graph, [.. Enumerable.Range(0, graph.LinkCount)]);
        int[] innerPins = [.. pins[..graph.ArcCount], .. all.Nodes.Select(node => pins[graph.Local(node)])];
        return new(all.Links, all.InnerNode(problem.Root),
            refutation.Lift(all.InnerNode, arc => arc, []) with { Pins = innerPins });
    }
}
