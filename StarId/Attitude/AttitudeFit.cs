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
    public static AttitudeFit To(VectorPair[] pairs)
    {
        Rotation rotation = Wahba.Solve(pairs);
        double sumOfSquares = 0, weightedSum = 0, weights = 0;
        Matrix3 along = default;
        foreach (ref readonly VectorPair pair in pairs.AsSpan())
        {
            double square = pair.ResidualSquared(rotation);
            sumOfSquares += square;
            weightedSum += pair.Weight * square;
            weights += pair.Weight;
            along += Matrix3.Outer(pair.Weight * pair.Measured, pair.Measured);
        }

        // Each star tells of the turns across its own direction.
        Matrix3 information = weights * Matrix3.Identity - along;

        double variance = weightedSum / (2 * pairs.Length - 3);
        return new(rotation, variance * information.Inverse(), Angle.FromRadians(Math.Sqrt(sumOfSquares / pairs.Length)), pairs);
    }

    /// <summary>
    /// Andreis et al. (2024), section III.B: takes each measured direction to ICRF with this attitude, removes the aberration, takes it
    /// back, and solves again. The vector form replaces their equation 8, which is singular along the velocity.
    /// A position also moves each star by its parallax.
    /// </summary>
    public AttitudeFit Corrected(Vec3 barycentricVelocityKmS, Vec3 barycentricPositionKm = default)
    {
        Rotation toIcrf = Rotation.Inverse();
        VectorPair[] pairs = [.. Pairs];
        foreach (ref VectorPair pair in pairs.AsSpan())
        {
            Vec3 measured = Rotation * Aberration.Exact(toIcrf * pair.Measured, -barycentricVelocityKmS);
            Vec3 reference = Star.WithParallax(pair.Reference, pair.ParallaxRad, barycentricPositionKm);
            pair = new(measured, reference, pair.Weight, pair.ParallaxRad);
        }

        return To(pairs);
    }
}
