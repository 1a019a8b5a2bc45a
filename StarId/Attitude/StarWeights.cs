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
        IdentifiedField With(Centroid[] centroids, Func<IdentifiedStar, bool> trusts) => new(
            field.Camera, centroids, [.. field.Stars.Select(star => star with { IsTrusted = star.IsTrusted && trusts(star) })],
            field.Rejected,
            field.ZeroPointMagnitude, field.Supplied);

        IdentifiedStar[] usable = [.. field.Stars.Where(star => star.IsTrusted && fitted[star.Centroid].SigmaPx > 0)];
        if (usable.Length < FewestStars)
        {
            return field;
        }

        // An error of the lens or the catalogue does not shrink with brightness. It shows in the brightest quarter, and is added to all.
        double[] residualsPx = [.. With(fitted, star => fitted[star.Centroid].SigmaPx > 0).Residuals().Select(star => star.ResidualPx)];
        var bright = usable.Zip(residualsPx, (star, residualPx) => (fitted[star.Centroid].SigmaPx, ResidualPx: residualPx))
            .OrderBy(star => star.SigmaPx).Take(Math.Max(FewestStars, usable.Length / 4)).ToList();
        static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);
        double floorPx2 = Math.Max(0, Math.Pow(Median(bright.Select(star => star.ResidualPx)) / MedianSigmas, 2)
            - Math.Pow(Median(bright.Select(star => star.SigmaPx)), 2));
        double Floored(Centroid centroid) => centroid.SigmaPx > 0 ? Math.Sqrt(centroid.SigmaPx * centroid.SigmaPx + floorPx2) : 0;
        double scale = Math.Max(
            1e-3, Median(usable.Zip(residualsPx, (star, residualPx) => residualPx / Floored(fitted[star.Centroid]))) / MedianSigmas);
        Centroid[] weighted = Array.ConvertAll(fitted, centroid => centroid with { SigmaPx = scale * Floored(centroid) });

        HashSet<int> kept = [.. usable.Where((star, index) => residualsPx[index] <= OutlierSigmas * weighted[star.Centroid].SigmaPx)
            .Select(star => star.Centroid)];
        return With(weighted, star => kept.Contains(star.Centroid));
    }
}
