using Vbn.Core;
using Vbn.Core.Geometry;

namespace Vbn.Navigation.Beacons;

/// <summary>
/// A position from the directions of two beacons at one instant: Franzese et al. (2021), equations 5 to 10. Nothing here is finite when
/// the two lie in line with the observer.
/// </summary>
/// <param name="FirstKm">Where the first beacon is.</param>
/// <param name="First">Its unit direction from the observer.</param>
internal readonly record struct Triangulation(Vec3 FirstKm, Vec3 First, Vec3 SecondKm, Vec3 Second)
{
    /// <summary>γ.</summary>
    public Angle Separation => First.AngleTo(Second);

    /// <summary>To the nearest points of the two lines of sight.</summary>
    public (double FirstKm, double SecondKm) Ranges
    {
        get
        {
            (double first, double second) = (First.Dot(FirstKm - SecondKm), Second.Dot(SecondKm - FirstKm));
            return ((first + Cos * second) / SinSquared, (second + Cos * first) / SinSquared);
        }
    }

    /// <summary>By how much the lines miss each other.</summary>
    public double GapKm => Math.Abs((FirstKm - SecondKm).Dot(First.Cross(Second).Normalized()));

    /// <summary>Between the lines, nearer to that of the nearer beacon, which is the surer.</summary>
    public Vec3 PositionKm => PositionCovarianceKm2(Angle.FromRadians(1)) * (Weights.First * FirstKm + Weights.Second * SecondKm);

    private double Cos => First.Dot(Second);

    private double SinSquared => First.Cross(Second).LengthSquared;

    private (Matrix3 First, Matrix3 Second) Weights =>
        (Math.Pow(Ranges.FirstKm, -2) * Matrix3.Across(First), Math.Pow(Ranges.SecondKm, -2) * Matrix3.Across(Second));

    /// <summary>σ² A⁻¹ B A⁻¹: the variance of each range, and their covariance.</summary>
    public (double First, double Second, double Both) RangeCovarianceKm2(Angle sigma)
    {
        double scale = Math.Pow(sigma.Radians / SinSquared, 2);
        (double first, double second) = (First.Cross(SecondKm - FirstKm).LengthSquared, Second.Cross(SecondKm - FirstKm).LengthSquared);
        return (scale * (first + Cos * Cos * second), scale * (second + Cos * Cos * first), scale * Cos * (first + second));
    }

    /// <summary>J, the trace of the ranges' covariance, in au². Lower is better.</summary>
    public double MeritAu2(Angle sigma)
    {
        (double first, double second, _) = RangeCovarianceKm2(sigma);
        return (first + second) / (Constants.AstronomicalUnitKm * Constants.AstronomicalUnitKm);
    }

    public Matrix3 PositionCovarianceKm2(Angle sigma) => sigma.Radians * sigma.Radians * (Weights.First + Weights.Second).Inverse();
}
