using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Core.Light;
using Vbn.ImageProcessing.Limb;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Observations;

namespace Vbn.Pipeline.Techniques;

/// <summary>Turns a fitted limb into what the estimator takes.</summary>
internal static class LimbObservations
{
    /// <summary>
    /// Close over bare hills the arc in view changes from frame to frame, so what earlier frames taught of the limb soon misleads. The new
    /// part of the error then grows by this times the sine of the angular radius. Air smooths the hills away. It is an allowance, sized on
    /// a pass 200 km above the Moon.
    /// </summary>
    private const double BareHillsShare = 4;

    /// <summary>
    /// An exposure for the stars shows air that is ten thousand times thinner, some nine scale heights further up. So a saturated limb may
    /// lie this many times the air's usual height above a plain one.
    /// </summary>
    private const double SaturatedAirs = 2;

    /// <param name="sun">The unit vector from the body to the Sun, in the camera frame.</param>
    /// <param name="attitudeAgeS">From when the attitude was measured.</param>
    public static LimbObservation Of(
        Epoch epoch, Body body, LimbMeasurement limb, Vec3 sun, FramePointing frame, double attitudeAgeS, MeasurementSettings settings)
    {
        CameraModel camera = frame.Pointing.Camera;
        double focalPx = 1 / camera.PixelAngle.Radians;
        (Vec3 x, Vec3 y) = Silhouette.Axes(limb.Direction);
        var axes = new Rotation(new(x, y, limb.Direction));
        Matrix3 ofFit = focalPx * focalPx * limb.CovarianceRad2;

        Matrix3 byTurn = focalPx * (new Matrix3(x, y, default) * Matrix3.Cross(-limb.Direction));
        Matrix3 ofAttitude = byTurn * frame.CovarianceAfter(attitudeAgeS) * byTurn.Transposed();

        Vec3 sunward = axes * LitSphere.Sunward(limb.Direction, -sun);
        double edgePx = focalPx * limb.EdgeSigmaRad;
        double airPx = focalPx * Math.Tan(limb.RadiusRad) * SaturatedAirs * body.Properties.Surface.AirKm / body.RadiusKm;
        double saturatedPx = double.Hypot(edgePx, airPx) * Math.Sqrt(limb.SaturatedShare);
        double unsaturatedPx = edgePx * Math.Sqrt(1 - limb.SaturatedShare);

        // A fit's error comes from the ground on the limb. From afar the next frame sees the same ground, and in a flyby other ground.
        // One frame cannot tell which, so the whole covariance counts both as repeating and as new. That bounds any split between the two.
        var errors = new LimbScales(unsaturatedPx, saturatedPx, sunward, Waves(ofFit, sunward))
        {
            Crescent = Math.Max(0, -Math.Cos(limb.Phase.Radians)),
        };
        double newShare = 1 + (body.Properties.Surface.AirKm == 0 ? BareHillsShare * Math.Sin(limb.RadiusRad) : 0);
        return new(epoch, body, axes, limb.RadiusRad, newShare * ofFit + ofAttitude, errors, frame.Pointing, settings)
        {
            ByLensPx = ByLens(limb, camera),
        };
    }

    /// <summary>A square root of the covariance on axes that follow the Sun, so that it does not change as the camera rolls.</summary>
    private static Vec3[] Waves(Matrix3 covariance, Vec3 sunward)
    {
        var toSunAxes = new Matrix3(sunward, Vec3.UnitZ.Cross(sunward), Vec3.UnitZ);
        Matrix3 turned = toSunAxes * covariance * toSunAxes.Transposed();
        Matrix<double> root = Matrix<double>.Build.Dense(3, 3, (row, column) => turned[row, column]).LowerRoot();
        return [.. root.EnumerateColumns().Select(column => Vec3.From(column.ToArray()) * toSunAxes)];
    }

    /// <summary>The cone through the ends and the middle of the measured arc moves with the lens as the whole fit does.</summary>
    private static Vec3[] ByLens(LimbMeasurement limb, CameraModel camera)
    {
        const double StepPx = 0.01;
        var slopes = new LensSlopes(camera);
        Pixel[] places = [.. ((int[])[1, 5, 9]).Select(tenths => limb.Points[tenths * limb.Points.Count / 10].Position)];
        Silhouette? Cone(Func<Pixel, Pixel> shift)
        {
            Vec3[] rays = Array.ConvertAll(places, place => camera.Direction(place + shift(place)));
            return Silhouette.Through(rays[0], rays[1], rays[2], Matrix3.Identity);
        }

        (Vec3 x, Vec3 y) = Silhouette.Axes(limb.Direction);
        Silhouette? plain = Cone(_ => default);
        var changes = new Vec3[LensCorrection.Terms];
        for (int term = 0; term < changes.Length; term++)
        {
            double step = StepPx / slopes.AtCornerPx(term);
            if (plain is not null && Cone(place => step * slopes.Of(term, camera.Direction(place), place)) is { } moved)
            {
                Vec3 turn = moved.Direction - plain.Direction;
                changes[term] = new Vec3(turn.Dot(x), turn.Dot(y), moved.RadiusRad - plain.RadiusRad) / (step * camera.PixelAngle.Radians);
            }
        }

        return changes;
    }
}
