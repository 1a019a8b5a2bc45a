using MathNet.Numerics.Statistics;
using Vbn.Core;

namespace Vbn.StarId.Attitude;

/// <summary>
/// Makes fitted centroids' deviations agree with how the stars really scatter, and stops trusting the stars that still stand out.
/// </summary>
internal static class StarWeights
{
    private const int FewestStars = 8;
    private const double OutlierSigmas = 3.8;

    /// <summary>The median length of a round Gaussian error, in deviations.</summary>
    private const double MedianSigmas = 1.1774;

    /// <summary>For centroids that could not be fitted: all count alike, but for those that stand out.</summary>
    public static IdentifiedField WithoutOutliers(IdentifiedField field)
    {
        double[] residualsPx = [.. field.Residuals().Select(star => star.ResidualPx)];
        if (residualsPx.Length < FewestStars)
        {
            return field;
        }

        double limitPx = OutlierSigmas * residualsPx.Order().ElementAt(residualsPx.Length / 2) / MedianSigmas;
        HashSet<IdentifiedStar> kept = [.. field.Stars.Where(star => star.IsTrusted).Where((_, index) => residualsPx[index] <= limitPx)];
        return new(
            field.Camera, field.Centroids, [.. field.Stars.Select(star => star with { IsTrusted = kept.Contains(star) })], field.Rejected,
            field.ZeroPointMagnitude, field.Supplied);
    }

    /// <summary>Unchanged if too few stars could be fitted.</summary>
    /// <param name="fitted">The field's centroids, in the same order.</param>
    public static IdentifiedField Applied(IdentifiedField field, Centroid[] fitted)
    {
        IdentifiedStar[] stars = [.. field.Stars];
        foreach (ref IdentifiedStar star in stars.AsSpan())
        {
            star = star with { IsTrusted = star.IsTrusted && fitted[star.Centroid].SigmaPx > 0 };
        }

        int[] usable = [.. Enumerable.Range(0, stars.Length).Where(star => stars[star].IsTrusted)];
        if (usable.Length < FewestStars)
        {
            return field;
        }

        VectorPair[] pairs = IdentifiedField.TrustedPairs(field.Camera, fitted, stars);
        Rotation attitude = Wahba.Solve(pairs);
        double pixelRad = field.Camera.PixelAngle.Radians;
        double[] residualsPx = Array.ConvertAll(pairs, pair => Math.Sqrt(pair.ResidualSquared(attitude)) / pixelRad);
        double[] sigmasPx = Array.ConvertAll(usable, star => fitted[stars[star].Centroid].SigmaPx);
        double floorPx2 = FloorPx2(residualsPx, sigmasPx);
        double Floored(double sigmaPx) => sigmaPx > 0 ? Math.Sqrt(sigmaPx * sigmaPx + floorPx2) : 0;
        double[] ratios = [.. Enumerable.Range(0, usable.Length).Select(place => residualsPx[place] / Floored(sigmasPx[place]))];
        double scale = Math.Max(1e-3, ArrayStatistics.MedianInplace(ratios) / MedianSigmas);
        for (int place = 0; place < usable.Length; place++)
        {
            bool standsOut = !(residualsPx[place] <= OutlierSigmas * scale * Floored(sigmasPx[place]));
            stars[usable[place]] = stars[usable[place]] with { IsTrusted = !standsOut };
        }

        Centroid[] weighted = Array.ConvertAll(fitted, centroid => centroid with { SigmaPx = scale * Floored(centroid.SigmaPx) });
        return new(field.Camera, weighted, stars, field.Rejected, field.ZeroPointMagnitude, field.Supplied);
    }

    /// <summary>
    /// An error of the lens or the catalogue does not shrink with brightness. It shows in the brightest quarter, and is added to all.
    /// </summary>
    private static double FloorPx2(double[] residualsPx, double[] sigmasPx)
    {
        int[] bright = RadixSort.Order(sigmasPx)[..Math.Max(FewestStars, sigmasPx.Length / 4)];
        double seenPx = ArrayStatistics.MedianInplace(Array.ConvertAll(bright, star => residualsPx[star])) / MedianSigmas;
        double claimedPx = ArrayStatistics.MedianInplace(Array.ConvertAll(bright, star => sigmasPx[star]));
        return Math.Max(0, seenPx * seenPx - claimedPx * claimedPx);
    }
}
