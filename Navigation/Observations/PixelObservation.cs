using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Observations;

/// <summary>How far one component of the state moves a sighting when it is 1.</summary>
internal readonly record struct PixelBias(string Block, int Component, Pixel ShiftPx);

/// <summary>The pixel of a body's centre in one frame.</summary>
/// <param name="Noise">R, with the attitude's own noise in it.</param>
internal sealed record PixelObservation(
    Epoch Epoch, Body Body, Pixel Measured, PixelCovariance Noise, Pointing Pointing, MeasurementSettings Settings)
    : ImageObservation(Epoch, Body, Pointing)
{
    /// <summary>Empty where the body's centre was not found from the centre of its light.</summary>
    public IReadOnlyList<PixelBias> Biases { get; init; } = [];

    public bool IsSaturated { get; init; }

    /// <summary>It is the centre of the light of an irregular body that is resolved.</summary>
    public bool IsOfLight { get; init; }

    public override Vec3[] ByTurn()
    {
        Vec3 direction = Pointing.Camera.Direction(Measured);
        (Vec3 ofX, Vec3 ofY) = Pointing.Camera.ProjectionJacobian(direction) * Matrix3.Cross(-direction);
        return [ofX, ofY];
    }

    public override double[][] ByLens()
    {
        Vec3 direction = Pointing.Camera.Direction(Measured);
        var slopes = new LensSlopes(Pointing.Camera);
        double[][] shifts = new double[LensCorrection.Terms][];
        for (int term = 0; term < shifts.Length; term++)
        {
            Pixel shift = slopes.Of(term, direction, Measured);
            shifts[term] = [shift.X, shift.Y];
        }

        return shifts;
    }

    protected override Measurement Predicted(Epoch epoch, in StateVector observer, StateValues state, Ephemeris ephemeris)
    {
        StateVector body = ephemeris.Barycentric(Body, epoch);
        CameraModel camera = Pointing.CameraFor((body - observer).PositionKm);
        PixelPrediction prediction = PixelModel.Predict(observer, body, Pointing.Attitude, camera, Settings);

        var measurement = new Measurement(state, Measured - prediction.Position, Noise);
        measurement.AddSightPartials((body - observer).VelocityKmS, prediction.ByBodyPosition.OfX, prediction.ByBodyPosition.OfY);
        measurement.AddVelocityPartials(prediction.ByVelocity.OfX, prediction.ByVelocity.OfY);
        return measurement;
    }
}
