using FrrGrid.Graphs;
using FrrGrid.Perfect;
using FrrGrid.Repair;
using FrrGrid.Verification;

namespace FrrGrid.Jobs;

/// <summary>A proof with the network's ids, and the same in plain words.</summary>
internal sealed class ProofNames(JobPlan plan, int destination, BlockProof proof)
{
    private const int MostNames = 8;

    private readonly Network _network = plan.Network;
    private readonly Block _block = new(plan.Graph, proof.Links);
    private readonly Refutation _refutation = proof.Refutation;

    public Proof ToProof() => new()
    {
        K = plan.Options.K == JobOptions.AllFailures ? _refutation.MostFailures() : plan.Options.K,
        Destination = _network.Nodes[destination].Id,
        Block = _network.LinkIds(_block.Links),
        Contracted = LinkIds(_refutation.Contracted),
        Walks =
        [
            .. _refutation.Loops.Select(loop => new Witness(
                _network.Nodes[_block.Nodes[loop.Source]].Id, LinkIds(loop.Failed), WalkOutcome.Loop,
                    LinkIds(loop.Arcs.Select(Graph.LinkOf)))),
        ],
        Primary = [.. PinsOnLoops()],
        Oblivious = plan.Options.Oblivious,
    };

    public Obstacle ToObstacle()
    {
        var (graph, minor) = (_block.Graph, _refutation.MinorOf(_block.Graph));
        int[] failed = [.. _refutation.Loops.SelectMany(loop => loop.Failed).Distinct().Order()];
        var crossed = _refutation.Loops.SelectMany(loop => loop.Arcs).Distinct().ToArray();
        var groups = crossed.Select(arc => minor.GroupOf[graph.Head(arc)]).ToHashSet();
        int[] nodes = [.. Enumerable.Range(0, graph.NodeCount).Where(node => groups.Contains(minor.GroupOf[node]))];
        var inside = _refutation.Contracted.Where(link => groups.Contains(minor.GroupOf[graph.Ends(link).A]));
        var forks = crossed.Select(graph.Head).Where(node => graph.Degree(node) > 2).Distinct().Order().ToArray();
        return new()
        {
            Explanation = ExplainByTheory() ?? Explain(nodes.Length, forks.Length > 0 ? forks : nodes, failed.Length),
            Certificate = _refutation.Claw is { } claw ? CertificateOf(claw) : null,
            Cycle = _refutation.LongCycle is { } cycle ? NodeIds(cycle) : null,
            K = _refutation.MostFailures(),
            Nodes = NodeIds(nodes),
            Links = LinkIds(crossed.Select(Graph.LinkOf).Concat(failed).Concat(inside).Distinct().Order()),
            FailedLinks = LinkIds(failed),
            KeepsPrimary = _refutation.Pins is not null,
            Oblivious = plan.Options.Oblivious,
            Source = proof.Source is { } source ? _network.Nodes[source].Id : null,
        };
    }

    private Certificate CertificateOf(Claw claw)
    {
        var (graph, root) = (_block.Graph, _block.Nodes[proof.Root]);
        var beyond = root == destination ? [] : new PathFinder(plan.Graph, Budget.Unlimited()).Shortest(root, destination, [])!;
        return new(
            NodeIds([graph.Tail(claw.Toes[0])])[0],
            NodeIds(claw.Toes.Select(graph.Head)),
            [.. claw.Detours.Select(detour => Along(detour.Between))],
            [.. claw.Detours.Select(detour =>
                (string[])[.. Along(detour.Exit), .. _network.NodeIds(beyond.Select(plan.Graph.Head))])]);

        string[] Along(int[] arcs) => NodeIds(arcs.Select(graph.Head).Prepend(graph.Tail(arcs[0])));
    }

    private string? ExplainByTheory() => _refutation switch
    {
        { Claw: { } claw } => $"No table withstands any number of failed links. {claw.Explain(_network, _block)}",
        { LongCycle: { } cycle } => "No table that ignores the in-port withstands any number of failed links, " +
            $"because a cycle has more than three nodes: {Names(cycle)}.",
        _ => null,
    };

    private string Names(int[] nodes) =>
        string.Join(", ", nodes.Take(MostNames).Select(node => _network.DisplayName(_block.Nodes[node]))) +
        (nodes.Length > MostNames ? $" and {nodes.Length - MostNames} more" : "");

    private string Explain(int nodeCount, int[] forks, int failedCount)
    {
        var kind = (plan.Options.Oblivious ? " that ignores the in-port" : "") +
            (_refutation.Pins is null ? "" : $" {(plan.Options.Oblivious ? "and" : "that")} keeps the first hops") +
            (proof.Source is { } source ? $", not even one just for packets from {_network.DisplayName(source)}," : "");
        var root = _block.Nodes[proof.Root];
        var k = _refutation.MostFailures();
        return $"No table{kind} withstands {k} failed {(k == 1 ? "link" : "links")}. " +
            $"The obstacle is a part of {nodeCount} nodes around {Names(forks)}" +
            (root == destination ? "" : $", whose packets must pass {_network.DisplayName(root)}") +
            $". Whatever these nodes do, failing at most {k} of {failedCount} links there sends some packet round in a loop " +
            "although a path is left.";
    }

    private IEnumerable<FirstHop> PinsOnLoops()
    {
        var graph = _block.Graph;
        var entries = _refutation.Loops.SelectMany(loop => loop.Arcs.Prepend(graph.Local(loop.Source)))
            .Select(state => plan.Options.Oblivious ? graph.Local(graph.NodeOf(state)) : state);
        foreach (var entry in entries.Distinct().Order().Where(entry => _refutation.Pins?[entry] is not (null or Routing.End)))
        {
            var key = _network.KeyOf(_block.OuterState(plan.Graph, entry));
            yield return new(key.Node, key.In, LinkIds([Graph.LinkOf(_refutation.Pins![entry])])[0]);
        }
    }

    private string[] NodeIds(IEnumerable<int> nodes) => _network.NodeIds(nodes.Select(node => _block.Nodes[node]));

    private string[] LinkIds(IEnumerable<int> links) => _network.LinkIds(links.Select(link => _block.Links[link]));
}
