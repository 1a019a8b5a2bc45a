using Vbn.Core;

namespace Vbn.StarId.Search;

/// <summary>A frame's centroids, filed by square cells so that those near a place are quick to find.</summary>
internal sealed class CentroidMap
{
    private const int Cells = 64;

    /// <summary>Each cell's first centroid and each centroid's next, counted from 1 so that 0 ends a list.</summary>
    private readonly int[] first = new int[Cells * Cells], next;
    private readonly Pixel[] positions;
    private readonly double cellsPerPx;

    public CentroidMap(IReadOnlyList<Centroid> centroids, int width, int height)
    {
        (Centroids, cellsPerPx) = (centroids, (double)Cells / Math.Max(width, height));
        (next, positions) = (new int[centroids.Count], new Pixel[centroids.Count]);
        for (int index = 0; index < positions.Length; index++)
        {
            positions[index] = centroids[index].Position;
            ref int head = ref first[Cell(positions[index].Y) * Cells + Cell(positions[index].X)];
            (next[index], head) = (head, index + 1);
        }
    }

    public IReadOnlyList<Centroid> Centroids { get; }

    /// <summary>The index of the nearest centroid within a radius that is not taken, or −1.</summary>
    /// <param name="isTaken">For the first centroids. Those beyond its end are not considered.</param>
    public int Nearest(Pixel place, double radiusPx, ReadOnlySpan<bool> isTaken)
    {
        (int nearest, double nearestSquared) = (-1, radiusPx * radiusPx);
        (int left, int right, int bottom) = (Cell(place.X - radiusPx), Cell(place.X + radiusPx), Cell(place.Y + radiusPx));
        for (int row = Cell(place.Y - radiusPx); row <= bottom; row++)
        {
            for (int column = left; column <= right; column++)
            {
                for (int index = first[row * Cells + column] - 1; index >= 0; index = next[index] - 1)
                {
                    double distanceSquared = (positions[index] - place).LengthSquared;
                    if (distanceSquared <= nearestSquared && index < isTaken.Length && !isTaken[index])
                    {
                        (nearest, nearestSquared) = (index, distanceSquared);
                    }
                }
            }
        }

        return nearest;
    }

    private int Cell(double px) => Math.Clamp((int)(px * cellsPerPx), 0, Cells - 1);
}
