using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Vbn.Core;
using Vbn.Core.Stars;

namespace Vbn.StarId.Index;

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

    /// <summary>How much of those arrays is used.</summary>
    private int count;

    /// <param name="all">Brightest first.</param>
    /// <param name="epoch">Any time within some years of the frames. Each frame still gets its own proper motion.</param>
    public OnboardCatalog(ReadOnlySpan<Star> all, double magnitudeLimit, Angle pixelAngle, Epoch epoch)
    {
        Epoch = epoch;
        all = all[..StarTable.CountTo(all, Math.Max(StarCatalog.FaintestMagnitude, magnitudeLimit + HarmlessNeighbourMagnitudes))];
        var allGrid = new SkyGrid(all, epoch);
        int wanted = StarTable.CountTo(all, magnitudeLimit);
        bool[] isAbsorbed = new bool[all.Length];
        (stars, isCrowded) = (new Star[wanted], new bool[wanted]);
        List<(Star Star, bool IsCrowded)> brightened = [];
        List<int> neighbours = [];
        for (int index = 0; index < wanted; index++)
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

            if (spot.Magnitude < all[index].Magnitude)
            {
                brightened.Add((spot, crowded));
            }
            else
            {
                (stars[count], isCrowded[count]) = (spot, crowded);
                count++;
            }
        }

        Insert([.. brightened.OrderBy(entry => entry.Star.Magnitude)]);
        Grid = new(Stars, epoch);
    }

    public Epoch Epoch { get; }

    public ReadOnlySpan<Star> Stars => stars.AsSpan(0, count);

    public SkyGrid Grid { get; }

    /// <summary>A crowded star is recognised, but its centroid is not trusted.</summary>
    public bool IsCrowded(int star) => isCrowded[star];

    /// <summary>At <see cref="Epoch"/>, of the stars to a magnitude.</summary>
    public Vec3[] DirectionsTo(double magnitude)
    {
        var directions = new Vec3[StarTable.CountTo(Stars, magnitude)];
        for (int star = 0; star < directions.Length; star++)
        {
            directions[star] = stars[star].DirectionAt(Epoch);
        }

        return directions;
    }

    /// <summary>
    /// A checksum of the brightest stars. As a cache's key, it lets no change of catalogue, epoch or camera meet a stale index.
    /// </summary>
    /// <param name="directions">From <see cref="DirectionsTo"/>.</param>
    public string Fingerprint(Vec3[] directions)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(MemoryMarshal.AsBytes(directions.AsSpan()));
        hash.AppendData(MemoryMarshal.AsBytes(isCrowded.AsSpan(0, directions.Length)));
        return Convert.ToHexString(hash.GetHashAndReset());
    }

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

    /// <summary>Puts the few merged stars in their places, from the faint end. Sorting all again would take many copies of them.</summary>
    /// <param name="brightened">Brightest first.</param>
    private void Insert((Star Star, bool IsCrowded)[] brightened)
    {
        int unmoved = count;
        count += brightened.Length;
        for (int next = brightened.Length - 1; next >= 0; next--)
        {
            int place = StarTable.CountTo(stars.AsSpan(0, unmoved), brightened[next].Star.Magnitude);
            Array.Copy(stars, place, stars, place + next + 1, unmoved - place);
            Array.Copy(isCrowded, place, isCrowded, place + next + 1, unmoved - place);
            (stars[place + next], isCrowded[place + next]) = brightened[next];
            unmoved = place;
        }
    }
}
