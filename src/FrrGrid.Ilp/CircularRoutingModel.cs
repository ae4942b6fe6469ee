using FrrGrid.Schemes.Arborescences;
using Google.OrTools.Sat;

namespace FrrGrid.Ilp;

/// <summary>
/// The integer linear program of Foerster et al., section 5: arc-disjoint arborescences under which circular routing delivers
/// every demand, with the least stretch. Numbers in brackets are the paper's constraints.
/// <para>
/// Departures: depth labels keep the trees acyclic, in place of one virtual flow for each node and tree (3 to 6). Shortest paths
/// are constants (20 to 23). A demand flows through one copy of the network for each tree and moves on to the next copy only
/// where its tree's arc is down (10 to 12, 16 to 19); the paper's constraints would also let it move on without a failure.
/// </para>
/// </summary>
internal sealed class CircularRoutingModel
{
    // The solver's mix of strategies needs this many workers, even where they share fewer cores.
    private const int FewestWorkers = 4;

    private readonly IlpProblem _problem;
    private readonly CpModel _model = new();

    // By node, tree and the arc's place among the node's arcs.
    private readonly BoolVar[][][] _inTree;

    public CircularRoutingModel(IlpProblem problem)
    {
        _problem = problem;
        _inTree = [.. problem.Nodes.Select(ChooseArcs)];
        ForbidCycles();
        var arcCount = problem.Nodes.Sum(node => node.Arcs.Length);
        var (stretch, length) = (_model.NewIntVar(0, arcCount, "stretch"), _model.NewIntVar(0, arcCount, "length"));
        foreach (var trip in problem.Traffic.Trips)
        {
            var hops = Route(trip);
            _model.Add(length >= hops); // (14), (15)
            _model.Add(length >= trip.Shortest);
            _model.Add(stretch >= hops - trip.Shortest); // (24)
        }

        _model.Minimize(problem.WithLength ? stretch + length : stretch);
    }

    public IlpAnswer Solve()
    {
        using var solver = new CpSolver
        {
            StringParameters =
                $"max_time_in_seconds:{_problem.Seconds:R} num_workers:{Math.Max(FewestWorkers, Environment.ProcessorCount)}",
        };
        var status = solver.Solve(_model) switch
        {
            CpSolverStatus.Optimal => IlpStatus.Optimal,
            CpSolverStatus.Feasible => IlpStatus.Feasible,
            CpSolverStatus.Infeasible => IlpStatus.Infeasible,
            CpSolverStatus.Unknown => IlpStatus.Unknown,
            _ => throw new InvalidOperationException($"The model is invalid: {_model.Validate()}"),
        };
        var bound = status == IlpStatus.Infeasible || !double.IsFinite(solver.BestObjectiveBound)
            ? 0
            : (long)Math.Round(solver.BestObjectiveBound);
        if (status is IlpStatus.Infeasible or IlpStatus.Unknown)
        {
            return new(status, 0, bound, null);
        }

        var arcs = _problem.Nodes.Zip(_inTree, (node, trees) =>
            Array.ConvertAll(trees, choices => node.Arcs[Array.FindIndex(choices, choice => solver.BooleanValue(choice))].Id));
        return new(status, (long)Math.Round(solver.ObjectiveValue), bound, [.. arcs]);
    }

    private BoolVar[][] ChooseArcs(IlpNode node)
    {
        var inTree = new BoolVar[node.Trees][];
        for (var tree = 0; tree < node.Trees; tree++)
        {
            inTree[tree] = Array.ConvertAll(node.Arcs, _ => _model.NewBoolVar(""));
            _model.AddExactlyOne(inTree[tree]); // (2)
            foreach (var (arc, chosen) in node.Arcs.Zip(inTree[tree]))
            {
                _model.AddHint(chosen, arc.Hint == tree);
            }
        }

        for (var place = 0; place < node.Arcs.Length; place++)
        {
            _model.AddAtMostOne(inTree.Select(choices => choices[place])); // (1)
        }

        return inTree;
    }

    private void ForbidCycles()
    {
        var depths = PerNodeAndTree(() => _model.NewIntVar(1, _problem.Nodes.Length, ""));
        foreach (var (node, tree) in NodesAndTrees())
        {
            var choices = _problem.Nodes[node].Arcs.Zip(_inTree[node][tree]);
            foreach (var (arc, chosen) in choices.Where(choice => !choice.First.EndsBlock))
            {
                _model.Add(depths[node][tree] > depths[arc.Head][tree]).OnlyEnforceIf(chosen);
            }
        }
    }

    /// <returns>The trip's number of hops. A flow may hold cycles beside the route, but they only add to it.</returns>
    private LinearExprBuilder Route(Trip trip)
    {
        var (hops, surplus) = (LinearExpr.NewBuilder(), PerNodeAndTree(() => LinearExpr.NewBuilder()));
        foreach (var (node, tree) in NodesAndTrees())
        {
            var (trees, arcs) = _problem.Nodes[node];
            foreach (var (arc, chosen) in arcs.Zip(_inTree[node][tree]))
            {
                var flow = _model.NewBoolVar("");
                _model.AddImplication(flow, chosen);
                surplus[node][tree].AddTerm(flow, -1);
                if (_problem.IsDown(trip, arc))
                {
                    surplus[node][(tree + 1) % trees].Add(flow); // (13)
                    continue;
                }

                hops.Add(flow);
                surplus[arc.Head].ElementAtOrDefault(arc.EndsBlock ? 0 : tree)?.Add(flow);
            }
        }

        foreach (var (node, tree) in NodesAndTrees())
        {
            _model.Add(surplus[node][tree] == (node == trip.Source && tree == 0 ? -1 : 0)); // (7) to (9)
        }

        return hops;
    }

    private T[][] PerNodeAndTree<T>(Func<T> create) =>
        Array.ConvertAll(_problem.Nodes, node => Enumerable.Range(0, node.Trees).Select(_ => create()).ToArray());

    private IEnumerable<(int Node, int Tree)> NodesAndTrees() =>
        _problem.Nodes.SelectMany((node, number) => Enumerable.Range(0, node.Trees).Select(tree => (number, tree)));
}
