namespace FrrGrid.Schemes.Arborescences;

/// <summary>An integer program's result after it was walked.</summary>
/// <param name="Status">The solver's.</param>
/// <param name="Start">The score of the postprocessed arborescences that it started from.</param>
/// <param name="Walked">The score of the arborescences that are kept.</param>
/// <param name="Bound">No arborescences that deliver everything have a lower objective.</param>
internal sealed record IlpOutcome(IlpStatus Status, Score Start, Score Walked, long Bound);

/// <summary>Takes nothing on the solver's word: its arborescences must be valid, and their routes as short as it says.</summary>
internal static class IlpCheck
{
    /// <summary>Leaves in <paramref name="set"/> the better of what it held and the answer.</summary>
    /// <exception cref="InvalidOperationException">The answer does not hold up.</exception>
    public static IlpOutcome Adopt(ArborescenceSet set, IlpProblem problem, IlpAnswer answer)
    {
        var start = Walk();

        // A solver that is stopped early may not even know that no route is shorter than the shortest.
        var farthest = problem.Traffic.Trips.Select(trip => trip.Shortest).DefaultIfEmpty().Max();
        answer = answer with { Bound = Math.Max(answer.Bound, problem.WithLength ? farthest : 0) };
        if (answer.Status is IlpStatus.Unknown or IlpStatus.Infeasible)
        {
            Require(
                answer.Status == IlpStatus.Unknown || start.Lost > 0,
                "it calls the problem infeasible, but a solution is known");
            return start.Lost == 0 ? Solved(start) : new(answer.Status, start, start, answer.Bound);
        }

        int[][] before =
        [
            .. problem.Nodes.Select((node, number) =>
                Enumerable.Range(0, node.Trees).Select(tree => set.ArcOf(number, tree)).ToArray()),
        ];
        Require(
            answer.Arcs?.Length == before.Length && set.Nodes.All(node => Fits(node, answer.Arcs[node])),
            "its trees are not arc-disjoint");
        Array.ForEach(set.Nodes, node => set.Assign(node, answer.Arcs![node]));
        Require(
            set.Nodes.All(node => Enumerable.Range(0, set.TreeCount(node)).All(tree => ReachesRoot(node, tree))),
            "a tree has a cycle");
        var walked = Walk();
        Require(
            walked.Lost == 0 && walked.Value <= answer.Value && walked.Value >= answer.Bound,
            "its routes are not as long as it says");
        Require(start.Lost > 0 || start.Value >= answer.Bound, "postprocessing beats its lower bound");

        // Where the start is as good, it is also tidier: the solver is free to do anything with routes that are not the worst.
        if (start.Lost == 0 && start.Value <= walked.Value)
        {
            Array.ForEach(set.Nodes, node => set.Assign(node, before[node]));
            walked = start;
        }

        return Solved(walked);

        IlpOutcome Solved(Score kept) =>
            new(kept.Value == answer.Bound ? IlpStatus.Optimal : IlpStatus.Feasible, start, kept, answer.Bound);

        Score Walk() => new StretchObjective(set, problem.Traffic, problem.WithLength).Score;

        bool Fits(int node, int[] arcs) =>
            arcs.Length == set.TreeCount(node) && arcs.Intersect(set.Choices(node).ToArray()).Count() == arcs.Length;

        bool ReachesRoot(int node, int tree)
        {
            var root = set.RootOf(node);
            for (var hops = 0; hops <= set.Nodes.Length && node != root; hops++)
            {
                node = set.Parent(node, tree);
            }

            return node == root;
        }
    }

    private static void Require(bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidOperationException($"The integer program's answer is wrong: {fault}.");
        }
    }
}
