using Vbn.Core.Geometry;

namespace Vbn.Core.Stars;

/// <summary>Finds the directions inside a cone, from cells of 1° in declination and right ascension.</summary>
internal sealed class SkyGrid
{
    private const int Bands = 180;
    private const int Columns = 360;

    /// <summary>A cell with more stars than this, as in a deep catalogue, is sorted from south to north and searched by halves.</summary>
    private const int CrowdedCell = 128;

    /// <summary>Where each cell begins in <see cref="entries"/>. A band's cells are adjacent there.</summary>
    private readonly int[] cellStart = new int[Bands * Columns + 1];
    private readonly (Vec3 Direction, int Index)[] entries;
    private readonly bool hasCrowdedCells;

    public SkyGrid(ReadOnlySpan<Star> stars, Epoch epoch)
    {
        int[] cells = new int[stars.Length];
        for (int index = 0; index < stars.Length; index++)
        {
            Vec3 direction = stars[index].DirectionAt(epoch);
            cells[index] = Band(Sky.Declination(direction).Degrees) * Columns + (int)Sky.RightAscension(direction).Degrees % Columns;
            cellStart[cells[index] + 1]++;
        }

        for (int cell = 1; cell < cellStart.Length; cell++)
        {
            cellStart[cell] += cellStart[cell - 1];
        }

        entries = new (Vec3, int)[stars.Length];
        int[] next = [.. cellStart];
        for (int index = 0; index < stars.Length; index++)
        {
            entries[next[cells[index]]++] = (stars[index].DirectionAt(epoch), index);
        }

        for (int cell = 0; cell < Bands * Columns; cell++)
        {
            if (cellStart[cell + 1] - cellStart[cell] > CrowdedCell)
            {
                hasCrowdedCells = true;
                entries.AsSpan(cellStart[cell]..cellStart[cell + 1]).Sort((one, other) => one.Direction.Z.CompareTo(other.Direction.Z));
            }
        }
    }

    /// <summary>Replaces the contents of <paramref name="found"/> by the indexes of the stars in the cone.</summary>
    public void FindWithin(Vec3 axis, Angle radius, List<int> found)
    {
        found.Clear();
        Angle declination = Sky.Declination(axis);
        (int first, int last) = (0, Columns - 1);
        if (Math.Abs(declination.Degrees) + radius.Degrees < 89)
        {
            double centreDeg = Sky.RightAscension(axis).Degrees;
            double halfWidthDeg = double.RadiansToDegrees(Math.Asin(Math.Sin(radius.Radians) / Math.Cos(declination.Radians)));
            (first, last) = ((int)(centreDeg - halfWidthDeg + Columns) % Columns, (int)(centreDeg + halfWidthDeg) % Columns);
        }

        double cosRadius = Math.Cos(Math.Min(radius.Radians, Math.PI));
        for (int band = Band(declination.Degrees - radius.Degrees); band <= Band(declination.Degrees + radius.Degrees); band++)
        {
            Collect(band, first, first <= last ? last : Columns - 1);
            if (first > last)
            {
                Collect(band, 0, last);
            }
        }

        void Collect(int band, int firstColumn, int lastColumn)
        {
            if (!hasCrowdedCells)
            {
                CollectEntries(cellStart[band * Columns + firstColumn], cellStart[band * Columns + lastColumn + 1]);
                return;
            }

            for (int cell = band * Columns + firstColumn; cell <= band * Columns + lastColumn; cell++)
            {
                int start = cellStart[cell];
                int end = cellStart[cell + 1];
                if (end - start > CrowdedCell)
                {
                    start = FirstNorthOf(axis.Z - radius.Radians, start, end);
                    end = FirstNorthOf(axis.Z + radius.Radians, start, end);
                }

                CollectEntries(start, end);
            }
        }

        void CollectEntries(int start, int end)
        {
            for (int entry = start; entry < end; entry++)
            {
                if (entries[entry].Direction.Dot(axis) >= cosRadius)
                {
                    found.Add(entries[entry].Index);
                }
            }
        }
    }

    private static int Band(double declinationDeg) => Math.Clamp((int)(declinationDeg + 90), 0, Bands - 1);

    private int FirstNorthOf(double sinDeclination, int start, int end)
    {
        while (start < end)
        {
            int middle = (start + end) / 2;
            if (entries[middle].Direction.Z > sinDeclination)
            {
                end = middle;
            }
            else
            {
                start = middle + 1;
            }
        }

        return start;
    }
}
