using System.Numerics;

namespace FrrGrid.Formats.Reports.Drawing;

/// <summary>Keeps track of what a picture already holds, and finds room for names beside their nodes.</summary>
internal sealed class LabelSpace(Vector2 canvas)
{
    private static readonly Vector2[] Sides =
        [new(1, 0), new(-1, 0), new(0, 1), new(0, -1), new(1, 1), new(1, -1), new(-1, 1), new(-1, -1)];

    private readonly List<(Vector2 Centre, Vector2 Size)> _taken = [];

    public void Take(Vector2 centre, Vector2 size) => _taken.Add((centre, size));

    /// <summary>
    /// The centre of a free box beside a node, off its links where it can be. A needed name may overlap others.
    /// </summary>
    public Vector2? Place(Vector2 node, float clearance, Vector2 size, Vector2[] towardsLinks, bool isNeeded)
    {
        var candidates = Sides
            .Select(side => node + (Vector2.Normalize(side) * clearance) + (side * size / 2))
            .Where(centre => IsWithin(centre - (canvas / 2), (canvas - size) / 2))
            .OrderBy(centre => towardsLinks.Count(link => Enumerable.Range(1, 12).Any(step =>
                IsWithin(node + (link * 7 * step) - centre, (size / 2) + new Vector2(2)))))
            .ToArray();
        var free = candidates.Where(centre => !_taken.Any(box => IsWithin(centre - box.Centre, (size + box.Size) / 2)));
        foreach (var centre in isNeeded ? free.Concat(candidates) : free)
        {
            Take(centre, size);
            return centre;
        }

        return null;
    }

    private static bool IsWithin(Vector2 offset, Vector2 reach) => Math.Abs(offset.X) < reach.X && Math.Abs(offset.Y) < reach.Y;
}
