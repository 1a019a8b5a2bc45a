using MathNet.Numerics.Statistics;
using Vbn.Core;
using Vbn.Core.Stars;
using Vbn.StarId.Attitude;
using Vbn.StarId.Index;

namespace Vbn.StarId.Search;

/// <summary>The judge of a calibrated camera's candidate attitudes, however they were found.</summary>
/// <param name="allowsClutter">Overwhelming evidence is enough, even where most of the bright objects are not stars.</param>
internal sealed class FieldConfirmer(StarIndex index, bool allowsClutter)
{
    /// <summary>Four to find a pattern, and two more to confirm it. Most fields need a seventh.</summary>
    public const int FewestStars = 6;

    private const int FewestTrustedStars = 4;
    private const int MaxGrowthRounds = 8;

    /// <summary>A centroid this much brighter than its star is something else in front of it, such as a planet.</summary>
    private const double ExcessMagnitudes = 2;

    public static bool IsTrusted(StarIndex index, StarMatch match, IReadOnlyList<Centroid> centroids) =>
        Identified(index.Catalog, match, centroids[match.Centroid]).IsTrusted;

    public static IdentifiedStar Identified(OnboardCatalog catalog, StarMatch match, Centroid centroid)
    {
        ref readonly Star star = ref catalog.Stars[match.Star];
        return new(
            match.Centroid, match.Direction, star.Magnitude, star.Hip, !catalog.IsCrowded(match.Star) && !centroid.IsCut, star.ParallaxRad);
    }

    /// <summary>Sorts the centroids into stars and spikes. Null if the stars are no proof.</summary>
    /// <param name="candidates">The centroids that lie near a star.</param>
    /// <param name="inliers">Picks those of them that lie near enough.</param>
    public static IdentifiedField? Classified(
        StarIndex index, CameraModel camera, IReadOnlyList<Centroid> centroids, List<StarMatch> candidates,
        Func<List<StarMatch>, List<StarMatch>> inliers, Func<List<StarMatch>, bool> isProof)
    {
        if (candidates.Count < FewestStars)
        {
            return null;
        }

        double ZeroPoint(StarMatch match) => index.Catalog.Stars[match.Star].Magnitude + 2.5 * Math.Log10(centroids[match.Centroid].FluxDn);
        List<double> zeroPoints = candidates.ConvertAll(ZeroPoint);
        double zeroPoint = zeroPoints.Median();
        List<StarMatch> plausible = new(candidates.Count);
        for (int place = 0; place < candidates.Count; place++)
        {
            if (zeroPoints[place] <= zeroPoint + ExcessMagnitudes)
            {
                plausible.Add(candidates[place]);
            }
        }

        List<StarMatch> stars = inliers(plausible);
        List<IdentifiedStar> identified = stars.ConvertAll(match => Identified(index.Catalog, match, centroids[match.Centroid]));
        if (identified.Count(star => star.IsTrusted) < FewestTrustedStars || !isProof(stars))
        {
            return null;
        }

        bool[] isStar = new bool[centroids.Count];
        stars.ForEach(match => isStar[match.Centroid] = true);
        int[] rejected = [.. candidates.Where(match => !isStar[match.Centroid]).Select(match => match.Centroid)];
        return new(camera, centroids, identified, rejected, zeroPoint);
    }

    /// <summary>Grows a few matches over the whole field, and keeps them if they prove the attitude.</summary>
    /// <param name="field">One already made for about this attitude, to save gathering its stars again.</param>
    public IdentifiedField? Confirm(
        IReadOnlyList<StarMatch> matches, CentroidMap map, CameraModel camera, Epoch epoch, PredictedField? field = null)
    {
        IReadOnlyList<Centroid> centroids = map.Centroids;
        Rotation Attitude() => Wahba.Solve(matches.Select(match => match.Through(camera)));

        // A few stars predict the far field poorly, so the net is wide until it stops catching more, and then closes.
        field?.MoveTo(camera, Attitude());
        field ??= new(index.Catalog, camera, Attitude(), epoch);
        if (!field.IsPromising(map, 3 * index.TolerancePx, allowsClutter ? matches.Max(match => match.Centroid) : 0))
        {
            return null;
        }

        for (int round = 0; round < MaxGrowthRounds; round++)
        {
            // Stars far fainter than any centroid could only be matched wrongly.
            List<StarMatch> caught = field.Match(map, 3 * index.TolerancePx, brightestStars: 2 * centroids.Count);
            if (caught.Count <= matches.Count)
            {
                break;
            }

            matches = caught;
            field.MoveTo(camera, Attitude());
        }

        return Classified(
            index, camera, centroids, field.Match(map, 2 * index.TolerancePx),
            candidates => Ransac.Inliers(candidates, camera, index.TolerancePx, index.Settings.RansacSamples),
            stars => allowsClutter
                ? field.Proves(stars, centroids.Count, index.TolerancePx)
                : field.Confirms(stars, centroids.Count, index.TolerancePx));
    }
}
