using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Geometry;
using Vbn.Core.Light;
using Vbn.Navigation.Algebra;

namespace Vbn.Navigation.Observations;

/// <summary>Where a body should appear, and how that moves with each input, in px for each km, km/s or rad.</summary>
/// <param name="ByAttitude">For a small turn δ about the camera's axes, to <c>Rotation.FromVector(δ) * attitude</c>.</param>
internal sealed record PixelPrediction(
    Pixel Position, PixelJacobian ByPosition, PixelJacobian ByVelocity, PixelJacobian ByAttitude,
    PixelJacobian ByBodyPosition, PixelJacobian ByBodyVelocity)
{
    /// <summary>How uncertain the pixel is for an orbit's 6 × 6 covariance.</summary>
    public PixelCovariance Spread(Matrix<double> orbitCovariance)
    {
        double[] ofX = new StateVector(ByPosition.OfX, ByVelocity.OfX).ToArray();
        double[] ofY = new StateVector(ByPosition.OfY, ByVelocity.OfY).ToArray();
        var jacobian = Matrix<double>.Build.DenseOfRowArrays(ofX, ofY);
        Matrix<double> spread = jacobian.Times(orbitCovariance).TimesTransposed(jacobian);
        return new(spread[0, 0], spread[0, 1], spread[1, 1]);
    }
}

/// <summary>The measurement model of Andreis et al. (2024), equations 33 to 41, with Jacobians derived afresh.</summary>
internal static class PixelModel
{
    /// <summary>Both states are barycentric, at mid-exposure.</summary>
    public static PixelPrediction Predict(
        in StateVector observer, in StateVector body, in Rotation attitude, CameraModel camera, MeasurementSettings settings)
    {
        const double c = Constants.LightSpeedKmS;
        Vec3 sightKm = body.PositionKm - observer.PositionKm;
        double delayS = 0;
        Matrix3 sightByBody = Matrix3.Identity;
        if (settings.LightTime)
        {
            delayS = LightTime.AnalyticDelayS(sightKm, body.VelocityKmS);
            sightKm -= delayS * body.VelocityKmS;
            sightByBody = LightTime.SightByBody(sightKm, body.VelocityKmS);
        }

        Vec3 direction = sightKm.Normalized(), seen = direction;
        Matrix3 seenByBody = 1 / sightKm.Length * Matrix3.Across(direction) * sightByBody, seenByVelocity = default;
        if (settings.Aberration)
        {
            Vec3 beta = observer.VelocityKmS / c;
            seen = Aberration.FirstOrder(direction, observer.VelocityKmS);
            seenByBody = ((1 - direction.Dot(beta)) * Matrix3.Identity - Matrix3.Outer(direction, beta)) * seenByBody;
            seenByVelocity = 1 / c * Matrix3.Across(direction);
        }

        Vec3 inCamera = attitude * seen;
        PixelJacobian byCamera = camera.ProjectionJacobian(inCamera), bySeen = byCamera * attitude.Matrix;
        return new(
            camera.Project(inCamera),
            ByPosition: bySeen * (-1 * seenByBody),
            ByVelocity: bySeen * seenByVelocity,
            ByAttitude: byCamera * Matrix3.Cross(-inCamera),
            ByBodyPosition: bySeen * seenByBody,
            ByBodyVelocity: bySeen * (-delayS * seenByBody));
    }
}
