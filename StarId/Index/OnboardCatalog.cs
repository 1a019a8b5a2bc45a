using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Vbn.Core;

namespace Vbn.StarId;

/// <summary>The star catalogue as one camera resolves it, brightest first. Safe to share between threads.</summary>
internal sealed class OnboardCatalog
{
    /// <summary>Stars this close make one spot, at the centre of their light.</summary>
    private const double MergePx = 1;

    /// <summary>A neighbour this close falls in a star's window, and pulls its centroid unless it is much fainter.</summary>
    private const double CrowdPx = 4;
    private const double HarmlessNeighbourMagnitudes = 2.5;

    private readonly Star[] stars;
    private readonly bool[] isCrowded;

    /// <param name="all">Brightest first.</param>
    /// <param name="epoch">Any time within some years of the frames. Each frame still gets its own proper motion.</param>
    public OnboardCatalog(ReadOnlySpan<Star> all, double magnitudeLimit, Angle pixelAngle, Epoch epoch)
    {
        Epoch = epoch;
        all = all[..StarTable.CountTo(all, Math.Max(StarCatalog.FaintestMagnitude, magnitudeLimit + HarmlessNeighbourMagnitudes))];
        var allGrid = new SkyGrid(all, epoch);
        bool[] isAbsorbed = new bool[all.Length];
        List<(Star Star, bool IsCrowded)> resolved = [];
        List<int> neighbours = [];
        for (int index = 0; index < all.Length && all[index].Magnitude <= magnitudeLimit; index++)
        {
            if (isAbsorbed[index])
            {
                continue;
            }

            (Star spot, bool crowded) = (all[index], false);
            Vec3 direction = spot.DirectionAt(epoch);
            allGrid.FindWithin(direction, Angle.FromRadians(CrowdPx * pixelAngle.Radians), neighbours);
            neighbours.Remove(index);
            foreach (int other in neighbours)
            {
                if (other > index && !isAbsorbed[other]
                    && (all[other].DirectionAt(epoch) - direction).Length < MergePx * pixelAngle.Radians)
                {
                    isAbsorbed[other] = true;
                    spot = Merged(spot, all[other]);
                }
                else
                {
                    crowded |= all[other].Magnitude < all[index].Magnitude + HarmlessNeighbourMagnitudes;
                }
            }

            resolved.Add((spot, crowded));
        }

        resolved = [.. resolved.OrderBy(entry => entry.Star.Magnitude)];
        stars = [.. resolved.Select(entry => entry.Star)];
        isCrowded = [.. resolved.Select(entry => entry.IsCrowded)];
        Grid = new(stars, epoch);
    }

    public Epoch Epoch { get; }

    public ReadOnlySpan<Star> Stars => stars;

    public SkyGrid Grid { get; }

    /// <summary>A crowded star is recognised, but its centroid is not trusted.</summary>
    public bool IsCrowded(int star) => isCrowded[star];

    /// <summary>At <see cref="Epoch"/>, of the stars to a magnitude.</summary>
    public Vec3[] DirectionsTo(double magnitude) =>
        [.. stars.TakeWhile(star => star.Magnitude <= magnitude).Select(star => star.DirectionAt(Epoch))];

    /// <summary>
    /// A checksum of the brightest stars. As a cache's key, it lets no change of catalogue, epoch or camera meet a stale index.
    /// </summary>
    public string Fingerprint(int count) => Convert.ToHexString(SHA256.HashData(
        [.. MemoryMarshal.AsBytes(Array.ConvertAll(stars[..count], star => star.DirectionAt(Epoch)).AsSpan()),
            .. MemoryMarshal.AsBytes(isCrowded.AsSpan(0, count))]));

    private static Star Merged(in Star brighter, in Star fainter)
    {
        double fluxRatio = Math.Pow(10, -0.4 * (fainter.Magnitude - brighter.Magnitude));
        return new(
            (brighter.DirectionJ2000 + fluxRatio * fainter.DirectionJ2000).Normalized(),
            (brighter.ProperMotionRadPerYear + fluxRatio * fainter.ProperMotionRadPerYear) / (1 + fluxRatio),
            brighter.Magnitude - 2.5 * Math.Log10(1 + fluxRatio),
            brighter.Hip,
            brighter.ParallaxRad);
    }
}
