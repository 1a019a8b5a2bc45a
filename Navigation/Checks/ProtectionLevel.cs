using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Checks;

/// <summary>Bounds on the length of an estimate's errors that each hold 99 times in 100.</summary>
internal readonly record struct ProtectionLevel(double PositionKm, double VelocityKmS)
{
    public const double MissChance = 0.01;

    /// <summary>A standard Gaussian exceeds this with that chance.</summary>
    private const double UsualSigmas = 2.3263;

    /// <summary>Where every input is right.</summary>
    public static ProtectionLevel Of(StateEstimate estimate)
    {
        (Matrix3 ofPosition, Matrix3 ofVelocity) = BlocksOf(estimate);
        return new(Radius(default, ofPosition), Radius(default, ofVelocity));
    }

    public static (Matrix3 OfPosition, Matrix3 OfVelocity) BlocksOf(StateEstimate estimate) =>
        (estimate.PositionCovarianceKm2, Matrix3.From((row, column) => estimate.Covariance.At(3 + row, 3 + column)));

    /// <summary>
    /// The length that a Gaussian error exceeds as seldom as a standard Gaussian exceeds so many deviations. Its square is taken as the χ²
    /// with the same first three moments (Pearson 1959), whose cube root is nearly Gaussian (Wilson and Hilferty 1931).
    /// </summary>
    public static double Radius(Vec3 mean, in Matrix3 covariance, double sigmas = UsualSigmas)
    {
        Matrix3 squared = covariance * covariance;
        double first = Trace(covariance) + mean.LengthSquared;
        double second = Trace(squared) + 2 * mean.Dot(covariance * mean);
        double third = Trace(squared * covariance) + 3 * mean.Dot(squared * mean);
        if (third <= 0 || second <= 0)
        {
            return mean.Length;
        }

        double scale = third / second;
        double freedom = second / (scale * scale);
        double rootVariance = 2 / (9 * freedom);
        double root = 1 - rootVariance + sigmas * Math.Sqrt(rootVariance);
        return Math.Sqrt(Math.Max(0, first + scale * freedom * (root * root * root - 1)));
    }

    public bool Holds(in StateVector error) => error.PositionKm.Length <= PositionKm && error.VelocityKmS.Length <= VelocityKmS;

    private static double Trace(in Matrix3 matrix) => matrix.Diagonal.Dot(new(1, 1, 1));
}
