using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>The pixel of a body's centre in one frame.</summary>
/// <param name="Noise">R, with the attitude's own noise in it.</param>
internal sealed record PixelObservation(
    Epoch Epoch, Body Body, Pixel Measured, PixelCovariance Noise, Pointing Pointing, MeasurementSettings Settings) : ISighting
{
    /// <summary>Empty where the body's centre was not found from the centre of its light.</summary>
    public IReadOnlyList<PixelBias> Biases { get; init; } = [];

    public Measurement Linearised(StateValues state, Ephemeris ephemeris)
    {
        (Epoch epoch, StateVector observer) = Clock.TrueObserver(state, Epoch, ephemeris);
        StateVector body = ephemeris.Barycentric(Body, epoch);
        CameraModel camera = Pointing.CameraFor((body - observer).PositionKm);
        PixelPrediction prediction = PixelModel.Predict(observer, body, Pointing.Attitude, camera, Settings);

        var measurement = new Measurement(state, Measured - prediction.Position, Noise);
        measurement.AddOrbitPartials(0, prediction.ByPosition.OfX, prediction.ByVelocity.OfX);
        measurement.AddOrbitPartials(1, prediction.ByPosition.OfY, prediction.ByVelocity.OfY);
        Pixel perSecond = prediction.ByBodyPosition * (body - observer).VelocityKmS;
        Clock.AddPartials(measurement, perSecond.X, perSecond.Y);
        EphemerisError.AddTo(measurement, Body, prediction.ByBodyPosition);
        foreach ((string block, int component, Pixel shiftPx) in Biases)
        {
            measurement.AddLinearTerm(block, component, shiftPx.X, shiftPx.Y);
        }

        Pointing.AddTo(measurement, Measured);
        return measurement;
    }
}
