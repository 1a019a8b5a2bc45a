using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Core.Light;
using Vbn.Core.Stars;

namespace Vbn.StarId.Attitude;

/// <param name="Rotation">ICRF to camera.</param>
/// <param name="CovarianceRad2">Of small turns about the camera's axes, with the stars' noise taken from their residuals.</param>
/// <param name="RmsResidual">Of the angles between measured and catalogue directions.</param>
internal sealed record AttitudeFit(Rotation Rotation, Matrix3 CovarianceRad2, Angle RmsResidual, IReadOnlyList<VectorPair> Pairs)
{
    public static AttitudeFit To(IReadOnlyList<VectorPair> pairs)
    {
        Rotation rotation = Wahba.Solve(pairs);
        double sumOfSquares = 0, weightedSum = 0;
        Matrix3 information = default;
        foreach (VectorPair pair in pairs)
        {
            double square = pair.ResidualSquared(rotation);
            sumOfSquares += square;
            weightedSum += pair.Weight * square;
            information += pair.Weight * Matrix3.Across(pair.Measured);
        }

        double variance = weightedSum / (2 * pairs.Count - 3);
        return new(rotation, variance * information.Inverse(), Angle.FromRadians(Math.Sqrt(sumOfSquares / pairs.Count)), pairs);
    }

    /// <summary>
    /// Andreis et al. (2024), section III.B: takes each measured direction to ICRF with this attitude, removes the aberration, takes it
    /// back, and solves again. The vector form replaces their equation 8, which is singular along the velocity.
    /// A position also moves each star by its parallax.
    /// </summary>
    public AttitudeFit Corrected(Vec3 barycentricVelocityKmS, Vec3 barycentricPositionKm = default)
    {
        Rotation toIcrf = Rotation.Inverse();
        return To([.. Pairs.Select(pair => pair with
        {
            Measured = Rotation * Aberration.Exact(toIcrf * pair.Measured, -barycentricVelocityKmS),
            Reference = Star.WithParallax(pair.Reference, pair.ParallaxRad, barycentricPositionKm),
        })]);
    }
}
