using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Observations;

/// <summary>How far each repeating error of a limb moves its centre and radius when it is one deviation, in px.</summary>
/// <param name="EdgePx">Of the whole edge, by the blur and the shading.</param>
/// <param name="SaturatedEdgePx">The same where the limb is saturated, which is a different error.</param>
/// <param name="Sunward">The unit vector towards the Sun, in the first two components.</param>
/// <param name="WavesPx">The slow waves of albedo and relief, as three independent errors.</param>
internal sealed record LimbScales(double EdgePx, double SaturatedEdgePx, Vec3 Sunward, IReadOnlyList<Vec3> WavesPx)
{
    /// <summary>From 0 for a disc that is at least half lit, to 1 for the thinnest crescent.</summary>
    public double Crescent { get; init; }
}

/// <summary>
/// The direction and angular radius of a resolved body in one frame. Its components are two angles across the direction and the radius,
/// each times the focal length, so they hold for a horizon whose centre is far outside the image.
/// </summary>
/// <param name="Axes">From the camera's axes to those of the measurement, whose z is the measured direction.</param>
/// <param name="RadiusRad">The arc sine of the equatorial radius over the range.</param>
/// <param name="NoisePx2">R, with the attitude's own noise in it.</param>
internal sealed record LimbObservation(
    Epoch Epoch, Body Body, Rotation Axes, double RadiusRad, Matrix3 NoisePx2, LimbScales Errors, Pointing Pointing,
    MeasurementSettings Settings) : ImageObservation(Epoch, Body, Pointing)
{
    /// <summary>Keeps a state that is inside the body from having no radius.</summary>
    private const double MaxSine = 0.999;

    /// <summary>How each term of the lens moves the three components, with the attitude held.</summary>
    public IReadOnlyList<Vec3> ByLensPx { get; init; } = [];

    private double FocalPx => 1 / Pointing.Camera.PixelAngle.Radians;

    public override double[][] ByLens() => [.. ByLensPx.Select(shift => (double[])[shift.X, shift.Y, shift.Z])];

    public override Vec3[] ByTurn()
    {
        (Vec3 x, Vec3 y, Vec3 direction) = Axes.Matrix;
        return [FocalPx * x * Matrix3.Cross(-direction), FocalPx * y * Matrix3.Cross(-direction)];
    }

    protected override Measurement Predicted(Epoch epoch, in StateVector observer, StateValues state, Ephemeris ephemeris)
    {
        StateVector body = ephemeris.Barycentric(Body, epoch);
        double focalPx = FocalPx;
        var pinhole = new CameraModel(1, 1, new(focalPx, focalPx), default);
        PixelPrediction centre = PixelModel.Predict(observer, body, Axes * Pointing.Attitude, pinhole, Settings);

        // Light time and aberration change the disc's size by v/c each, and leave only the relative motion's part.
        (Vec3 sightKm, Vec3 relativeKmS) = body - observer;
        double recedingKmS = relativeKmS.Dot(sightKm.Normalized());
        double rangeKm = sightKm.Length * (1 - (Settings.LightTime ? recedingKmS / Constants.LightSpeedKmS : 0));
        double radiusKm = Body.VisibleRadiiKm().X;
        double radiusRad = Math.Asin(Math.Min(radiusKm / rangeKm, MaxSine));
        Vec3 radiusByBody = -focalPx * Math.Tan(radiusRad) / rangeKm * sightKm.Normalized();

        var measurement = new Measurement(
            state, [-centre.Position.X, -centre.Position.Y, focalPx * (RadiusRad - radiusRad)],
            Matrix<double>.Build.Dense(3, 3, (row, column) => NoisePx2[row, column]));
        measurement.AddSightPartials(relativeKmS, centre.ByBodyPosition.OfX, centre.ByBodyPosition.OfY, radiusByBody);
        measurement.AddVelocityPartials(centre.ByVelocity.OfX, centre.ByVelocity.OfY);
        measurement.ByBodyRadius = [0, 0, focalPx * Math.Tan(radiusRad) / radiusKm];
        return measurement;
    }
}
