using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;

namespace Vbn.ImageProcessing.Limb;

/// <summary>
/// The covariance of a fitted outline. The scatter of the points gives only part of it: albedo, relief and an uneven blur also bend
/// the limb in slow waves, which the fit takes for a shift and so cannot see.
/// </summary>
internal static class LimbCovariance
{
    /// <summary>The long waves have from one to this many periods round the limb.</summary>
    private const int LongWaves = 4;

    /// <summary>Each long wave's amplitude: a least value, and shares of the blur, of the points' scatter and of the relief.</summary>
    private const double WavePx = 0.02, WaveOfBlur = 0.027, WaveOfScatter = 0.35, WaveOfRelief = 0.4;

    /// <summary>A horizon is bent by shorter waves too. Each is this much shorter than the last, until so many fit in the arc.</summary>
    private const double ShorterBy = 1.5, WavesInArc = 2;

    /// <summary>On a small disc the blur mixes a large part of the surface into the edge. The waves double at this radius.</summary>
    private const double SmallDiscBlurs = 20;

    /// <summary>A saturated limb shows only the blur's outer skirt, which moves with the brightness.</summary>
    private const double SaturatedWaveOfBlur = 0.4;

    /// <summary>A few points can show a correlation near 1 by chance, which would make the covariance infinite.</summary>
    private const double MaxCorrelation = 0.8;

    /// <summary>Of the <see cref="Silhouette.Parameters"/>.</summary>
    public static Matrix<double> Of(
        SilhouetteFit fit, IReadOnlyList<LimbPoint> points, double blurPx, double saturatedShare, double reliefPx)
    {
        double radiusPx = fit.Silhouette.ConeRad / points[0].RadPerPx;
        double ofBlurPx = blurPx * (WaveOfBlur * (1 + SmallDiscBlurs * blurPx / radiusPx) + SaturatedWaveOfBlur * saturatedShare);
        double ofImagePx = new Vec3(WavePx, ofBlurPx, WaveOfScatter * fit.ScatterPx).Length;
        double[] azimuths = [.. points.Select(point => fit.Silhouette.AzimuthRad(point.Ray))];
        Matrix<double> covariance = FromScatter(fit);
        foreach (double periods in Periods(azimuths))
        {
            // Shorter hills are lower, by the square root of their length.
            double ofReliefPx = WaveOfRelief * reliefPx * Math.Sqrt(Math.Min(1, LongWaves / periods));
            foreach (double shiftRad in (double[])[0, Math.PI / 2])
            {
                Vector<double> wave = Vector<double>.Build.Dense(points.Count, point => Math.Cos(periods * azimuths[point] + shiftRad));
                Vector<double> error = double.Hypot(ofImagePx, ofReliefPx) * (fit.Gain * wave);
                covariance += error.OuterProduct(error);
            }
        }

        return covariance;
    }

    /// <summary>That of least squares, widened where the residuals are larger than stated or each is like the next.</summary>
    private static Matrix<double> FromScatter(SilhouetteFit fit)
    {
        int[] used = [.. Enumerable.Range(0, fit.Weights.Length).Where(index => fit.Weights[index] > 0)];
        double[] sigmas = Array.ConvertAll(used, index => fit.ResidualsPx[index] * Math.Sqrt(fit.Weights[index]));
        double sumOfSquares = sigmas.Sum(sigma => sigma * sigma);
        double correlation = Math.Clamp(sigmas.Zip(sigmas.Skip(1), (one, next) => one * next).Sum() / sumOfSquares, 0, MaxCorrelation);
        double inflation = Math.Max(1, sumOfSquares / (used.Length - 3) * (1 + correlation) / (1 - correlation));
        Matrix<double> scaled = fit.Gain.MapIndexed((_, point, gain) => fit.Weights[point] > 0 ? gain / Math.Sqrt(fit.Weights[point]) : 0);
        return inflation * scaled.TransposeAndMultiply(scaled);
    }

    /// <summary>Of each wave, round the whole limb.</summary>
    private static IEnumerable<double> Periods(double[] azimuthsRad)
    {
        double[] ordered = [.. azimuthsRad.Order()];
        double widestGapRad = ordered.Zip([.. ordered[1..], ordered[0] + Math.Tau], (one, next) => next - one).Max();
        double arcShare = 1 - widestGapRad / Math.Tau;
        for (int periods = 1; periods <= LongWaves; periods++)
        {
            yield return periods;
        }

        for (double periods = ShorterBy * LongWaves; periods * arcShare < WavesInArc && arcShare > 0; periods *= ShorterBy)
        {
            yield return periods;
        }
    }
}
