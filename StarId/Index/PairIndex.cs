using System.Runtime.InteropServices;
using Vbn.Core;
using Vbn.Core.Stars;

namespace Vbn.StarId.Index;

internal readonly record struct StarPair(int First, int Second);

/// <summary>
/// Every pair of bright stars that can share a frame, by separation. A separation is the chord between unit vectors: it keeps the
/// angle's order and nearly its value, and needs no trigonometry. Safe to share between threads.
/// </summary>
internal sealed class PairIndex
{
    private const double MaxPairs = 5e7;

    private readonly StarPair[] pairs;
    private readonly KVector bySeparation;
    private readonly Vec3[] directions;

    public PairIndex(OnboardCatalog catalog, double magnitudeLimit, Angle maxAngle, IByteCache? cache)
    {
        directions = catalog.DirectionsTo(magnitudeLimit);
        int count = directions.Length;
        double expectedPairs = count * (count - 1.0) * (1 - Math.Cos(maxAngle.Radians)) / 4;
        if (expectedPairs > MaxPairs)
        {
            throw new InputException(
                $"star_id.index_magnitude = {magnitudeLimit} gives about {expectedPairs:G2} star pairs with this camera, above the limit "
                + $"of {MaxPairs:G1}. Lower it, or leave it out.");
        }

        MaxSeparation = 2 * Math.Sin(maxAngle.Radians / 2);
        pairs = cache.ArrayOf(
            () => $"pairs 2 {maxAngle.Radians:R} {catalog.Fingerprint(directions)}", () => SortedPairs(catalog, maxAngle));
        bySeparation = new(Separations(pairs));
    }

    public double MaxSeparation { get; }

    /// <summary>By the star's index in the onboard catalogue.</summary>
    public ReadOnlySpan<Vec3> Directions => directions;

    public double Separation(int first, int second) => (directions[first] - directions[second]).Length;

    public ReadOnlySpan<StarPair> Near(double separation, double tolerance) =>
        pairs.AsSpan(bySeparation.Find(separation - tolerance, separation + tolerance));

    private float[] Separations(StarPair[] list) => Array.ConvertAll(list, pair => (float)Separation(pair.First, pair.Second));

    private StarPair[] SortedPairs(OnboardCatalog catalog, Angle maxAngle)
    {
        var grid = new SkyGrid(catalog.Stars[..directions.Length], catalog.Epoch);
        List<StarPair> found = [];
        List<int> near = [];
        for (int first = 0; first < directions.Length; first++)
        {
            grid.FindWithin(directions[first], maxAngle, near);
            foreach (int second in near)
            {
                if (second > first && !catalog.IsCrowded(first) && !catalog.IsCrowded(second))
                {
                    found.Add(new(first, second));
                }
            }
        }

        StarPair[] sorted = [.. found];

        // The bits of floats that are not negative are in the order of their values.
        RadixSort.Sort<StarPair>(MemoryMarshal.Cast<float, uint>(Separations(sorted).AsSpan()), sorted);
        return sorted;
    }
}
