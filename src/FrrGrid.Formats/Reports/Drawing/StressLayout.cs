using System.Numerics;
using FrrGrid.Graphs;

namespace FrrGrid.Formats.Reports.Drawing;

/// <summary>
/// Places nodes so that distance in the picture follows distance in hops, by stochastic gradient descent on the stress:
/// each step moves one pair towards its distance. Large networks use each node's nearest nodes and a sample of the rest.
/// </summary>
internal static class StressLayout
{
    private const int Rounds = 40;
    private const int NearNodes = 30;
    private const int FarNodes = 300;
    private const float LastStep = 0.05f;

    public static Vector2[] Of(Graph graph)
    {
        var random = new SeededRandom(0);
        var pairs = Pairs(graph, random);
        var positions = new Vector2[graph.NodeCount];
        for (var node = 0; node < positions.Length; node++)
        {
            positions[node] = new((float)random.NextDouble(), (float)random.NextDouble());
        }

        var firstStep = pairs.Select(pair => pair.Hops * pair.Hops).DefaultIfEmpty(1).Max();
        for (var round = 0; round < Rounds; round++)
        {
            var step = firstStep * MathF.Pow(LastStep / firstStep, round / (Rounds - 1f));
            random.Shuffle<(int, int, float)>(pairs);
            foreach (var (a, b, hops) in pairs)
            {
                var apart = positions[a] - positions[b];
                var length = Math.Max(apart.Length(), 1e-4f);
                var move = apart * (Math.Min(step / (hops * hops), 1) * (length - hops) / (2 * length));
                positions[a] -= move;
                positions[b] += move;
            }
        }

        return LayFlat(positions);
    }

    private static (int A, int B, float Hops)[] Pairs(Graph graph, SeededRandom random)
    {
        List<(int, int, float)> pairs = [];
        var (hops, queue) = (new int[graph.NodeCount], new int[graph.NodeCount]);
        var betweenComponents = 1 + MathF.Sqrt(graph.NodeCount);
        for (var start = 0; start < graph.NodeCount; start++)
        {
            var reached = Connectivity.Flood(graph, start, new bool[graph.LinkCount], new bool[graph.NodeCount], queue);
            Array.Fill(hops, -1);
            hops[start] = 0;
            foreach (var node in queue.AsSpan(0, reached))
            {
                foreach (var arc in graph.Arcs(node))
                {
                    hops[graph.Head(arc)] = hops[graph.Head(arc)] < 0 ? hops[node] + 1 : hops[graph.Head(arc)];
                }
            }

            var near = hops[queue[Math.Min(NearNodes, reached - 1)]];
            for (var other = 0; other < start; other++)
            {
                if (hops[other] == 1 || (hops[other] > 0 && hops[other] < near) || random.Next(graph.NodeCount) < FarNodes)
                {
                    pairs.Add((start, other, hops[other] < 0 ? betweenComponents : hops[other]));
                }
            }
        }

        return [.. pairs];
    }

    /// <summary>Turns the drawing's longest axis level, since screens are wide.</summary>
    private static Vector2[] LayFlat(Vector2[] positions)
    {
        var centre = positions.Aggregate(Vector2.Zero, Vector2.Add) / positions.Length;
        var offsets = positions.Select(position => position - centre).ToArray();
        var angle = MathF.Atan2(2 * offsets.Sum(p => p.X * p.Y), offsets.Sum(p => (p.X * p.X) - (p.Y * p.Y))) / 2;
        return [.. offsets.Select(offset => Vector2.Transform(offset, Matrix3x2.CreateRotation(-angle)))];
    }
}
