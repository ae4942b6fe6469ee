using FrrGrid.Graphs;

namespace FrrGrid.Perfect;

internal enum Feasibility
{
    Possible,
    Unknown,
    Impossible,
}

/// <summary>Says for each destination, without a solver, whether some table withstands any number of failures.</summary>
internal sealed class TopologySurvey(Network network, Budget budget)
{
    private readonly Graph _graph = network.Graph;
    private readonly Dictionary<(int Block, int Root), (Feasibility Answer, Claw? Claw)> _answers = [];
    private readonly Dictionary<int, int> _lastHubOfBlock = [];

    public (Feasibility Answer, string Reason) Judge(int destination)
    {
        var meshes = _graph.Blocks.RootedAt(destination).Where(part => _graph.Blocks.Blocks[part.Block].Graph is var block && block.LinkCount > block.NodeCount).ToArray();
        Block? unknown = null;
        foreach (var part in meshes.OrderBy(part => !_answers.ContainsKey(part)))
        {
            var block = _graph.Blocks.Blocks[part.Block];
            var (answer, claw) = _answers.TryGetValue(part, out var known) ? known : _answers[part] = Judge(part.Block, part.Root);
            if (claw is not null)
            {
                return (Feasibility.Impossible, claw.Explain(network, block));
            }

            unknown ??= answer == Feasibility.Unknown ? block : null;
        }

        return unknown is not null
            ? (Feasibility.Unknown, $"No construction or certificate fits the block of {unknown.Nodes.Length} nodes with {network.DisplayName(unknown.Nodes[0])}; synth -k all tries the solvers.")
            : (Feasibility.Possible, _graph.Degree(destination) == 0 ? "No other node can reach it."
                : meshes.Length == 0 ? "All blocks on the way are single links or rings."
                : "Each block on the way is outerplanar without its exit, so packets can tour it.");
    }

    private (Feasibility, Claw?) Judge(int index, int root)
    {
        // A hub that served one root serves most others.
        var block = _graph.Blocks.Blocks[index].Graph;
        Claw? claw = _lastHubOfBlock.TryGetValue(index, out var hub) ? Claw.Find(block, root, [hub], budget) : null;
        if (claw is null && Outerplanar.Route(block, root) is not null)
        {
            return (Feasibility.Possible, null);
        }

        claw ??= PerfectSynthesis.FindClaw(block, root, budget);
        if (claw is null)
        {
            return (Feasibility.Unknown, null);
        }

        _lastHubOfBlock[index] = block.Tail(claw.Toes[0]);
        return (Feasibility.Impossible, claw with { Detours = [] });
    }
}
