using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Vbn.Core;

namespace Vbn.ImageProcessing.Limb;

/// <summary>A ray that grazes the limb.</summary>
/// <param name="RadPerPx">The depth in the outline's cone of one pixel across the limb there.</param>
/// <param name="SigmaPx">Its deviation across the limb.</param>
internal readonly record struct LimbPoint(Vec3 Ray, double RadPerPx, double SigmaPx);

/// <summary>An outline fitted to limb points by least squares, with those far from it set aside.</summary>
/// <param name="ResidualsPx">How far outside the outline each point is.</param>
/// <param name="Weights">In px⁻². Zero for a point that was set aside.</param>
/// <param name="Gain">How each parameter moves when each point moves outwards by a pixel.</param>
internal sealed record SilhouetteFit(Silhouette Silhouette, double[] ResidualsPx, double[] Weights, Matrix<double> Gain)
{
    private const int Iterations = 4;

    /// <summary>Tukey's biweight reaches zero at this many deviations, which keeps 95% of the efficiency.</summary>
    private const double OutlierSigmas = 4.685;

    /// <summary>Holds a parameter that is not to be fitted.</summary>
    private const double FixedSigma = 1e-9;

    /// <summary>The weighted RMS of the residuals.</summary>
    public double ScatterPx =>
        Math.Sqrt(ResidualsPx.Zip(Weights, (residual, weight) => weight * residual * residual).Sum() / Weights.Sum());

    /// <param name="maxStretch">The largest ellipticity that may be fitted, or 0.</param>
    public static SilhouetteFit Of(Silhouette start, IReadOnlyList<LimbPoint> points, double maxStretch)
    {
        // Angles are solved for in pixels, and the stretch in pixels at the limb, so that the equations are well scaled.
        double pixelRad = points[0].RadPerPx;
        double stretchUnit = pixelRad / start.ConeRad;
        double[] units = [pixelRad, pixelRad, pixelRad, stretchUnit, stretchUnit];
        double stretchWeight = Math.Pow(stretchUnit / Math.Max(FixedSigma, maxStretch / 2), 2);
        Matrix<double> prior =
            Matrix<double>.Build.DenseOfDiagonalArray([FixedSigma, FixedSigma, FixedSigma, stretchWeight, stretchWeight]);

        Silhouette outline = start;
        double[] residuals = Residuals(outline, points), weights = [];
        Matrix<double> gain = prior;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            weights = RobustWeights(points, residuals);
            Matrix<double> design = Design(outline, points, residuals, units);
            Matrix<double> weighted = design.Transpose().MapIndexed((_, point, value) => value * weights[point]);
            Matrix<double> covariance = (weighted * design + prior).Inverse();
            gain = covariance * weighted;
            Vector<double> fromPrior = Vector<double>.Build.Dense([0, 0, 0, outline.Stretch.X, outline.Stretch.Y]) / stretchUnit;
            Vector<double> step = gain * Vector<double>.Build.Dense(residuals) - covariance * (stretchWeight * fromPrior);
            outline = outline.Moved([.. step.Select((change, parameter) => change * units[parameter])]);
            residuals = Residuals(outline, points);
        }

        return new(outline, residuals, weights, gain.MapIndexed((parameter, _, value) => value * units[parameter]));
    }

    private static double[] Residuals(Silhouette outline, IReadOnlyList<LimbPoint> points) =>
        [.. points.Select(point => -outline.DepthRad(point.Ray) / point.RadPerPx)];

    /// <summary>How far the outline moves outwards at each point for a unit of each parameter.</summary>
    private static Matrix<double> Design(Silhouette outline, IReadOnlyList<LimbPoint> points, double[] residuals, double[] units)
    {
        const double Step = 1e-3;
        Matrix<double> design = Matrix<double>.Build.Dense(points.Count, Silhouette.Parameters);
        for (int parameter = 0; parameter < Silhouette.Parameters; parameter++)
        {
            double[] change = new double[Silhouette.Parameters];
            change[parameter] = Step * units[parameter];
            double[] moved = Residuals(outline.Moved(change), points);
            for (int point = 0; point < points.Count; point++)
            {
                design[point, parameter] = (residuals[point] - moved[point]) / Step;
            }
        }

        return design;
    }

    private static double[] RobustWeights(IReadOnlyList<LimbPoint> points, double[] residuals)
    {
        double[] sigmas = [.. points.Select((point, index) => Math.Abs(residuals[index]) / point.SigmaPx)];
        double limit = OutlierSigmas * Math.Max(1, Constants.SigmasPerMedianDeviation * sigmas.Median());
        return [.. points.Select((point, index) => Math.Pow(Math.Max(0, 1 - Math.Pow(sigmas[index] / limit, 2)) / point.SigmaPx, 2))];
    }
}
