using System.Runtime.InteropServices;
using MathNet.Numerics;
using Vbn.Core;
using Vbn.Core.Stars;
using Vbn.StarId.Attitude;
using Vbn.StarId.Index;

namespace Vbn.StarId.Search;

/// <summary>The catalogue stars that an attitude puts in the image, brightest first.</summary>
internal sealed class PredictedField
{
    /// <summary>The centroids that judge a match. Fainter ones are more often noise.</summary>
    private const int JudgingCentroids = 30;

    /// <summary>A pyramid's own stars match by construction, so they are no evidence.</summary>
    private const int FreeMatches = 4;
    private const double MaxChance = 1e-9;

    /// <summary>Enough by itself. A whole search checks under a million candidates, of which few are ever judged.</summary>
    private const double OverwhelmingChance = 1e-11;

    /// <summary>Stars closer than this many tolerances count as one there, or a cluster could match any clump of clutter.</summary>
    private const double DistinctTolerances = 6;
    private const int FewJudges = 12;
    private static readonly int[] JudgeCounts = [FewJudges, JudgingCentroids, 80, 200];

    /// <summary>The stars are gathered from this much further out, so that they serve for a slightly different attitude too.</summary>
    private const double MarginShare = 0.03;

    private readonly OnboardCatalog catalog;
    private readonly Epoch epoch;
    private readonly List<int> inCone = [];
    private readonly List<StarMatch> stars = [];
    private Vec3[] directions = [];
    private CameraModel camera;
    private Rotation attitudeNow;
    private (Vec3 Axis, double RadiusRad) cone;

    /// <summary>How many of the cone's stars have been placed since the last move. Most steps ask only for the brightest few.</summary>
    private int projected;

    public PredictedField(OnboardCatalog catalog, CameraModel camera, in Rotation attitude, Epoch epoch)
    {
        (this.catalog, this.camera, this.epoch) = (catalog, camera, epoch);
        MoveTo(camera, attitude);
    }

    public void MoveTo(CameraModel next, in Rotation attitude)
    {
        camera = next;
        if ((attitude.Boresight - cone.Axis).Length + camera.FieldRadius.Radians > cone.RadiusRad)
        {
            cone = (attitude.Boresight, (1 + MarginShare) * camera.FieldRadius.Radians);
            catalog.Grid.FindWithin(cone.Axis, Angle.FromRadians(cone.RadiusRad), inCone);
            RadixSort.Sort<byte>(MemoryMarshal.Cast<int, uint>(CollectionsMarshal.AsSpan(inCone)), new byte[inCone.Count]);
            directions = new Vec3[inCone.Count];
            ReadOnlySpan<Star> all = catalog.Stars;
            for (int index = 0; index < directions.Length; index++)
            {
                directions[index] = all[inCone[index]].DirectionAt(epoch);
            }
        }

        attitudeNow = attitude;
        stars.Clear();
        projected = 0;
    }

    /// <summary>Gives each star, brightest first, the nearest free centroid within a radius.</summary>
    public List<StarMatch> Match(CentroidMap map, double radiusPx, int brightestStars = int.MaxValue, int brightestCentroids = int.MaxValue)
    {
        bool[] isTaken = new bool[Math.Min(map.Centroids.Count, brightestCentroids)];
        List<StarMatch> matches = new(Math.Min(isTaken.Length, brightestStars));
        foreach (ref readonly StarMatch star in Brightest(brightestStars))
        {
            if (map.Nearest(star.Position, radiusPx, isTaken) is >= 0 and int nearest)
            {
                isTaken[nearest] = true;
                matches.Add(star with { Centroid = nearest, Position = map.Centroids[nearest].Position });
            }
        }

        return matches;
    }

    /// <summary>Whether any bright centroid beyond a pyramid's own has met a bright star. Most false pyramids end here, cheaply.</summary>
    /// <param name="faintestUsed">The rank of the faintest centroid that found the candidate, if it may lie beyond the usual ones.</param>
    public bool IsPromising(CentroidMap map, double radiusPx, int faintestUsed = 0)
    {
        int judges = Math.Min(map.Centroids.Count, JudgingCentroids + faintestUsed);
        return Match(map, radiusPx, Targets(judges), judges).Count > FreeMatches;
    }

    /// <summary>
    /// Whether the matches prove the attitude. Dots thrown at random must be all but unable to do as well, and the matches must account
    /// for half of the bright centroids or of the bright stars, which a fit to one cluster or one corner does not.
    /// </summary>
    public bool Confirms(IReadOnlyList<StarMatch> matches, int centroidCount, double tolerancePx) =>
        AccountsForHalf(matches, Math.Min(centroidCount, JudgingCentroids), tolerancePx, FreeMatches);

    /// <summary>As <see cref="Confirms"/>, but where chance is out of the question the rest of the frame may be clutter.</summary>
    /// <param name="fittedTerms">Of the lens. Beyond the focal length and k1, each two could make one more star match.</param>
    public bool Proves(IReadOnlyList<StarMatch> matches, int centroidCount, double tolerancePx, int fittedTerms = 0)
    {
        int free = FreeMatches + Math.Max(0, fittedTerms - 1) / 2;
        if (AccountsForHalf(matches, Math.Min(centroidCount, JudgingCentroids), tolerancePx, free)
            || AccountsForHalf(matches, Math.Min(centroidCount, FewJudges), tolerancePx, free))
        {
            return true;
        }

        List<StarMatch> distinct = [];
        foreach (StarMatch match in matches.Where(match => match.Centroid < JudgeCounts[^1]))
        {
            if (distinct.TrueForAll(other => (other.Position - match.Position).Length > DistinctTolerances * tolerancePx))
            {
                distinct.Add(match);
            }
        }

        return JudgeCounts.Select(judges => Math.Min(centroidCount, judges))
            .Any(judges => Chance(Hits(distinct, judges), judges, tolerancePx, free) < OverwhelmingChance);
    }

    private bool AccountsForHalf(IReadOnlyList<StarMatch> matches, int judges, double tolerancePx, int free)
    {
        int hits = Hits(matches, judges);
        int expected = Brightest(judges).Length;
        return Chance(hits, judges, tolerancePx, free) < MaxChance
            && (2 * hits >= judges || 2 * matches.Count(match => IsAmongBrightest(match.Star, expected)) >= expected);
    }

    /// <summary>So many of those in the image, or all if there are fewer, each at its predicted position.</summary>
    public ReadOnlySpan<StarMatch> Brightest(int count)
    {
        stars.EnsureCapacity(Math.Min(count, directions.Length));
        for (; stars.Count < count && projected < directions.Length; projected++)
        {
            if (camera.Sees(attitudeNow * directions[projected], out Pixel position))
            {
                stars.Add(new(-1, position, inCone[projected], directions[projected]));
            }
        }

        return CollectionsMarshal.AsSpan(stars)[..Math.Min(count, stars.Count)];
    }

    private int Hits(IReadOnlyList<StarMatch> matches, int judges) =>
        matches.Count(match => match.Centroid < judges && IsAmongBrightest(match.Star, Targets(judges)));

    /// <summary>That dots thrown at random would hit as many stars: the upper tail of the binomial distribution.</summary>
    private double Chance(int hits, int judges, double tolerancePx, int free)
    {
        double hitChance = Math.Min(1, Targets(judges) * Math.PI * tolerancePx * tolerancePx / ((double)camera.Width * camera.Height));
        return hits <= free ? 1 : SpecialFunctions.BetaRegularized(hits - free, judges - hits + 1, hitChance);
    }

    /// <summary>How many of the brightest stars those centroids could be.</summary>
    private int Targets(int judges) => Brightest(2 * judges + 10).Length;

    private bool IsAmongBrightest(int star, int count) => count > 0 && star <= stars[count - 1].Star;
}
