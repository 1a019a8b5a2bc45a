using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;

namespace Vbn.ImageProcessing.Limb;

/// <summary>
/// The direction and radius of an ellipsoid when the side that faces the camera is not known. Each side has an outline of its own size
/// and ellipticity, and counts by how well that ellipticity agrees with the fitted one.
/// </summary>
internal static class UnknownAspect
{
    private const int Views = 400;

    /// <summary>Keeps a sharp ellipticity from resting on one view, as a share of the body's largest.</summary>
    private const double LeastSigmaShare = 0.02;

    /// <param name="fitted">With the harmonic mean of the outline's semi-axes as its radius.</param>
    /// <returns>With the equatorial radius.</returns>
    public static (Silhouette Body, Matrix<double> Covariance) Averaged(LimbTarget target, Silhouette fitted, Matrix<double> covariance)
    {
        double stretch = fitted.Stretch.Length;
        Vector<double> along = Vector<double>.Build.Dense([0, 0, 0, fitted.Stretch.X, fitted.Stretch.Y]) / Math.Max(stretch, 1e-12);
        double variance = along * covariance * along + Math.Pow(LeastSigmaShare * target.MaxStretch, 2);
        Vector<double> byStretch = covariance * along / variance;

        List<(Vector<double> Change, double Misfit)> views = [];
        foreach ((double size, double ellipticity) in Outlines(target.RadiiKm / target.RadiiKm.X))
        {
            Vector<double> change = (ellipticity - stretch) * byStretch;
            change[2] = Math.Asin(Math.Min(1, Math.Sin(fitted.RadiusRad + change[2]) / size)) - fitted.RadiusRad;
            views.Add((change, Math.Pow(ellipticity - stretch, 2) / variance));
        }

        double least = views.Min(view => view.Misfit);
        Vector<double> weights = Vector<double>.Build.Dense(Views, view => Math.Exp((least - views[view].Misfit) / 2)).Normalize(1);
        Vector<double> mean = views.Select((view, index) => weights[index] * view.Change).Aggregate((sum, part) => sum + part);
        Matrix<double> spread = views.Select((view, index) => weights[index] * (view.Change - mean).OuterProduct(view.Change - mean))
            .Aggregate((sum, part) => sum + part);

        // An ellipticity that no side could have shows that the fit is worse than it claims.
        Matrix<double> left = covariance - variance * byStretch.OuterProduct(byStretch);
        return (fitted.Moved([.. mean]), Math.Max(1, least) * left + spread);
    }

    /// <summary>For views spread evenly: the harmonic mean of the semi-axes A and B, and (A − B)/(A + B).</summary>
    private static IEnumerable<(double Size, double Ellipticity)> Outlines(Vec3 radii)
    {
        Vec3 squares = radii.Map(radius => radius * radius);
        for (int view = 0; view < Views; view++)
        {
            // The squared components of the view's direction, on a Fibonacci spiral, give A² + B² and A B.
            double z = (view + 0.5) / Views;
            double xSquared = (1 - z * z) * Math.Pow(Math.Cos(view * Math.PI * (3 - Math.Sqrt(5))), 2);
            var shares = new Vec3(xSquared, 1 - z * z - xSquared, z * z);
            double sumOfSquares = squares.X + squares.Y + squares.Z - shares.Dot(squares);
            double product = Math.Sqrt(shares.Dot(new(squares.Y * squares.Z, squares.X * squares.Z, squares.X * squares.Y)));
            double sum = Math.Sqrt(sumOfSquares + 2 * product);
            yield return (2 * product / sum, Math.Sqrt(Math.Max(0, sumOfSquares - 2 * product)) / sum);
        }
    }
}
