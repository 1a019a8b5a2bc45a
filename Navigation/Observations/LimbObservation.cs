using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>
/// The direction and angular radius of a resolved body in one frame. Its components are two angles across the direction and the radius,
/// each times the focal length, so they hold for a horizon whose centre is far outside the image.
/// </summary>
/// <param name="Axes">From the camera's axes to those of the measurement, whose z is the measured direction.</param>
/// <param name="RadiusRad">The arc sine of the equatorial radius over the range.</param>
/// <param name="NoisePx2">R, with the attitude's own noise in it.</param>
internal sealed record LimbObservation(
    Epoch Epoch, Body Body, Rotation Axes, double RadiusRad, Matrix3 NoisePx2, LimbScales Errors, Pointing Pointing,
    MeasurementSettings Settings) : ISighting
{
    /// <summary>Keeps a state that is inside the body from having no radius.</summary>
    private const double MaxSine = 0.999;

    /// <summary>How each term of the lens moves the three components, with the attitude held.</summary>
    public IReadOnlyList<Vec3> ByLensPx { get; init; } = [];

    public Measurement Linearised(StateValues state, Ephemeris ephemeris)
    {
        (Epoch epoch, StateVector observer) = Clock.TrueObserver(state, Epoch, ephemeris);
        StateVector body = ephemeris.Barycentric(Body, epoch);
        double focalPx = 1 / Pointing.Camera.PixelAngle.Radians;
        var pinhole = new CameraModel(1, 1, new(focalPx, focalPx), default);
        PixelPrediction centre = PixelModel.Predict(observer, body, Axes * Pointing.Attitude, pinhole, Settings);

        // Light time and aberration change the disc's size by v/c each, and leave only the relative motion's part.
        (Vec3 sightKm, Vec3 relativeKmS) = body - observer;
        double recedingKmS = relativeKmS.Dot(sightKm.Normalized());
        double rangeKm = sightKm.Length * (1 - (Settings.LightTime ? recedingKmS / Constants.LightSpeedKmS : 0));
        double radiusKm = Body.VisibleRadiiKm().X;
        double radiusRad = Math.Asin(Math.Min(radiusKm / rangeKm, MaxSine));
        double radiusPxPerKm = focalPx * Math.Tan(radiusRad) / radiusKm;
        Vec3 radiusByBody = -focalPx * Math.Tan(radiusRad) / rangeKm * sightKm.Normalized();

        var measurement = new Measurement(
            state, [-centre.Position.X, -centre.Position.Y, focalPx * (RadiusRad - radiusRad)],
            Matrix<double>.Build.Dense(3, 3, (row, column) => NoisePx2[row, column]));
        measurement.AddOrbitPartials(0, centre.ByPosition.OfX, centre.ByVelocity.OfX);
        measurement.AddOrbitPartials(1, centre.ByPosition.OfY, centre.ByVelocity.OfY);
        measurement.AddOrbitPartials(2, -radiusByBody, default);
        Pixel perSecond = centre.ByBodyPosition * relativeKmS;
        Clock.AddPartials(measurement, perSecond.X, perSecond.Y, radiusByBody.Dot(relativeKmS));
        for (int axis = 0; axis < 3; axis++)
        {
            measurement.AddLinearTerm(
                EphemerisError.NameOf(Body), axis, centre.ByBodyPosition.OfX[axis], centre.ByBodyPosition.OfY[axis], radiusByBody[axis]);
        }

        LimbError.AddTo(measurement, Body, Errors, radiusPxPerKm);
        AddCameraTerms(measurement, focalPx);
        return measurement;
    }

    private void AddCameraTerms(Measurement measurement, double focalPx)
    {
        (Vec3 x, Vec3 y, Vec3 direction) = Axes.Matrix;
        PixelJacobian byTurn = new PixelJacobian(focalPx * x, focalPx * y) * Matrix3.Cross(-direction);
        if (Lens.IsIn(measurement.State.Layout))
        {
            foreach ((int term, Vec3 shift) in ByLensPx.Index())
            {
                Pixel ofTurn = byTurn * (Pointing.TurnByLensRad?[term] ?? default);
                Lens.AddTerm(measurement, Pointing.Lens, term, shift.X + ofTurn.X, shift.Y + ofTurn.Y, shift.Z);
            }
        }

        if (Pointing.AlignmentRad is { } removedRad)
        {
            Alignment.AddTo(measurement, removedRad, byTurn);
        }
    }
}
