using Vbn.Core;
using Vbn.Core.Geometry;

namespace Vbn.ImageProcessing.Limb;

/// <summary>One measured place on a limb.</summary>
/// <param name="Outward">The unit vector out of the disc there.</param>
/// <param name="ResidualPx">How far outside the fitted outline it is.</param>
internal readonly record struct LimbResidual(Pixel Position, Pixel Outward, double ResidualPx, bool IsUsed);

/// <summary>Where a resolved body is, from its limb in one frame.</summary>
/// <param name="Direction">The unit vector to its centre, in the camera frame.</param>
/// <param name="RadiusRad">The arc sine of its equatorial radius over its range.</param>
/// <param name="CovarianceRad2">
/// Of the direction along its two <see cref="Silhouette.Axes"/>, and of the radius. It leaves out <paramref name="EdgeSigmaRad"/>.
/// </param>
/// <param name="EdgeSigmaRad">How far the whole limb may seem to be from where it is. That error repeats from frame to frame.</param>
/// <param name="BlurPx">The deviation of the blur that the limb showed.</param>
/// <param name="Phase">As given, or as the picture showed it.</param>
internal sealed record LimbMeasurement(
    Vec3 Direction, double RadiusRad, Matrix3 CovarianceRad2, double EdgeSigmaRad, double BlurPx, Angle Phase,
    IReadOnlyList<LimbResidual> Points)
{
    /// <summary>The share of the limb that is saturated.</summary>
    public double SaturatedShare { get; init; }

    /// <summary>The fitted outline, lit or not, where the lens can project it.</summary>
    public IReadOnlyList<Pixel> Outline { get; init; } = [];

    public double RmsPx => Math.Sqrt(Points.Where(point => point.IsUsed).Average(point => point.ResidualPx * point.ResidualPx));

    public double RangeKm(double radiusKm) => radiusKm / Math.Sin(RadiusRad);

    /// <param name="radiusSigmaKm">How far the visible limb may be from the ellipsoid's.</param>
    public double RangeSigmaKm(double radiusKm, double radiusSigmaKm)
    {
        double sigmaRad = Math.Sqrt(CovarianceRad2[2, 2] + EdgeSigmaRad * EdgeSigmaRad);
        return RangeKm(radiusKm) * double.Hypot(sigmaRad / Math.Tan(RadiusRad), radiusSigmaKm / radiusKm);
    }
}

/// <summary>A limb's measurement, or why there is none.</summary>
internal sealed record LimbResult(LimbMeasurement? Measurement, string Reason = "");
