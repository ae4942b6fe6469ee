using System.Numerics;
using FrrGrid.Graphs;

namespace FrrGrid.Formats.Reports.Drawing;

/// <summary>Routers share cities and sit on straight routes. This moves them until each can be seen and clicked.</summary>
internal static class Crowding
{
    private const int Rounds = 80;
    private const float WidestGap = 64;
    private const float MostBlend = 0.65f;
    private const long MostNodeLinkPairs = 100_000;
    private const float GoldenAngle = 2.39996f;

    /// <summary>
    /// Shrinks oceans and widens dense regions, no more than needed, by blending each coordinate with its rank.
    /// What lay west or north of a node still does.
    /// </summary>
    public static Vector2[] EvenOut(Vector2[] positions)
    {
        var places = positions.Distinct().ToArray();
        var (xs, ys) = (places.Select(place => place.X).Order().ToArray(), places.Select(place => place.Y).Order().ToArray());
        var gap = GapFor(positions.Length);
        var blend = 0f;
        while (blend < MostBlend &&
            places.Select(Moved).DistinctBy(place => Vector2.Round(place / gap)).Count() < 0.8 * places.Length)
        {
            blend += 0.1f;
        }

        return [.. positions.Select(Moved)];

        Vector2 Moved(Vector2 place) => Vector2.Lerp(place, RankOf(place) / places.Length * MapLayout.Canvas, blend);

        Vector2 RankOf(Vector2 place) => new(Array.BinarySearch(xs, place.X), Array.BinarySearch(ys, place.Y));
    }

    public static void Relieve(Graph graph, Vector2[] positions)
    {
        var gap = GapFor(graph.NodeCount);
        for (var node = 0; node < positions.Length; node++)
        {
            // Nodes on one spot or one line have no direction to part in.
            positions[node] += 0.05f * new Vector2(MathF.Cos(node * GoldenAngle), MathF.Sin(node * GoldenAngle));
        }

        for (var round = 0; round < Rounds; round++)
        {
            if (round < Rounds - 10 && (long)graph.NodeCount * graph.LinkCount <= MostNodeLinkPairs)
            {
                StepOffLinks(graph, positions, gap * 0.35f);
            }

            PartNodes(positions, gap);
        }
    }

    private static float GapFor(int nodeCount) =>
        Math.Min(WidestGap, 0.42f * MathF.Sqrt(MapLayout.Canvas.X * MapLayout.Canvas.Y / nodeCount));

    private static void PartNodes(Vector2[] positions, float gap)
    {
        var order = Enumerable.Range(0, positions.Length).OrderBy(node => positions[node].X).ToArray();
        var lefts = order.Select(node => positions[node].X).ToArray();
        for (var first = 0; first < order.Length; first++)
        {
            for (var second = first + 1; second < order.Length && lefts[second] - lefts[first] < gap; second++)
            {
                var apart = positions[order[second]] - positions[order[first]];
                if (apart.Length() is var length and > 0 && length < gap)
                {
                    var move = apart * (0.3f * (gap - length) / length);
                    positions[order[first]] -= move;
                    positions[order[second]] += move;
                }
            }
        }
    }

    /// <summary>A node that lies on someone else's link would seem to be joined by it.</summary>
    private static void StepOffLinks(Graph graph, Vector2[] positions, float gap)
    {
        for (var node = 0; node < graph.NodeCount; node++)
        {
            var push = Vector2.Zero;
            for (var link = 0; link < graph.LinkCount; link++)
            {
                var (a, b) = graph.Ends(link);
                var (along, toNode) = (positions[b] - positions[a], positions[node] - positions[a]);
                var share = Vector2.Dot(toNode, along) / along.LengthSquared();
                var away = toNode - (share * along);
                if (node != a && node != b && share is > 0 and < 1 && away.Length() is var length and > 0 && length < gap)
                {
                    push += away * (0.25f * (gap - length) / length);
                }
            }

            positions[node] += push;
        }
    }
}
