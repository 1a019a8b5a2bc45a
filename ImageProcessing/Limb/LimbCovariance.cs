using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;

namespace Vbn.ImageProcessing;

/// <summary>
/// The covariance of a fitted outline. The scatter of the points gives only part of it: albedo, relief and an uneven blur also bend
/// the limb in slow waves, which the fit takes for a shift and so cannot see.
/// </summary>
internal static class LimbCovariance
{
    /// <summary>The waves allowed for have from one to this many periods round the limb.</summary>
    private const int Waves = 4;

    /// <summary>Each wave's amplitude: a least value, and shares of the blur, of the points' scatter and of the body's relief.</summary>
    private const double WavePx = 0.02, WaveOfBlur = 0.027, WaveOfScatter = 0.35, WaveOfRelief = 0.3;

    /// <summary>On a small disc the blur mixes a large part of the surface into the edge. The waves double at this radius.</summary>
    private const double SmallDiscBlurs = 20;

    /// <summary>A saturated limb shows only the blur's outer skirt, which moves with the brightness.</summary>
    private const double SaturatedWaveOfBlur = 0.4;

    private const double MaxCorrelation = 0.8;

    /// <summary>Of the <see cref="Silhouette.Parameters"/>.</summary>
    public static Matrix<double> Of(
        SilhouetteFit fit, IReadOnlyList<LimbPoint> points, double blurPx, double saturatedShare, double reliefPx)
    {
        int[] used = [.. Enumerable.Range(0, points.Count).Where(index => fit.Weights[index] > 0)];
        double[] sigmas = Array.ConvertAll(used, index => fit.ResidualsPx[index] * Math.Sqrt(fit.Weights[index]));
        double sumOfSquares = sigmas.Sum(sigma => sigma * sigma);
        double correlation = Math.Clamp(sigmas.Zip(sigmas.Skip(1), (one, next) => one * next).Sum() / sumOfSquares, 0, MaxCorrelation);
        double inflation = Math.Max(1, sumOfSquares / (used.Length - 3) * (1 + correlation) / (1 - correlation));
        Matrix<double> scaled = fit.Gain.MapIndexed((_, point, gain) => fit.Weights[point] > 0 ? gain / Math.Sqrt(fit.Weights[point]) : 0);
        Matrix<double> covariance = inflation * scaled.TransposeAndMultiply(scaled);

        double radiusPx = fit.Silhouette.ConeRad / points[0].RadPerPx;
        double ofBlurPx = blurPx * (WaveOfBlur * (1 + SmallDiscBlurs * blurPx / radiusPx) + SaturatedWaveOfBlur * saturatedShare);
        double wavePx = new Vec3(double.Hypot(WavePx, ofBlurPx), WaveOfScatter * fit.ScatterPx, WaveOfRelief * reliefPx).Length;
        double[] azimuths = [.. points.Select(point => fit.Silhouette.AzimuthRad(point.Ray))];
        for (int periods = 1; periods <= Waves; periods++)
        {
            foreach (double shiftRad in (double[])[0, Math.PI / 2])
            {
                Vector<double> wave = Vector<double>.Build.Dense(points.Count, point => Math.Cos(periods * azimuths[point] + shiftRad));
                Vector<double> error = wavePx * (fit.Gain * wave);
                covariance += error.OuterProduct(error);
            }
        }

        return covariance;
    }
}
