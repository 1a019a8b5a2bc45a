using Vbn.Core;
using Vbn.Navigation;
using Vbn.Pipeline;

namespace Vbn.Simulation;

/// <summary>An observation that a shot should give. Only its partials and its noise mean anything.</summary>
/// <param name="AttitudeShare">Of its noise's variance, from the attitude.</param>
/// <param name="EphemerisShare">The same from the beacon's position.</param>
internal sealed record ExpectedObservation(IObservation Observation, double AttitudeShare = 0, double EphemerisShare = 0)
{
    public bool IsOf(Body body) => (Observation as ISighting)?.Body == body;
}

/// <summary>What the flight side made of one rendered frame. It stands for other frames while the body looks the same.</summary>
/// <param name="SightKm">To the body.</param>
internal sealed record FramePreview(Shot Shot, Vec3 SightKm, IReadOnlyList<ExpectedObservation> Observations)
{
    /// <summary>A body is about as bright and as large within this share of its range, and has the same stars within this angle.</summary>
    private const double SameRangeShare = 0.15, SameFieldDeg = 10;

    public bool ShowsTarget => Observations.Any(one => one.IsOf(Shot.Body));

    public bool StandsFor(Vec3 sightKm) =>
        Math.Abs(sightKm.Length / SightKm.Length - 1) < SameRangeShare && sightKm.AngleTo(SightKm).Degrees < SameFieldDeg;

    /// <summary>The same observations, with the same noise and pointing error, in the geometry of another shot.</summary>
    public List<ExpectedObservation> MovedTo(Shot shot, StateSnapshot state, FlightModel model)
    {
        Vec3 observerKm = state.Values.Orbit.PositionKm;
        Vec3 sightKm = model.Ephemeris.Heliocentric(shot.Body, shot.Epoch).PositionKm - observerKm;

        // The camera follows the body along a great circle. An angle this small is its own sine.
        Rotation following = Rotation.FromVector(SightKm.Normalized().Cross(sightKm.Normalized()));
        Rotation rolling = shot.RollDeg is null ? following : Aim(shot, sightKm).Inverse() * Aim(Shot, SightKm);
        IObservation? Moved(IObservation observation) => observation switch
        {
            PixelObservation point => MovedPoint(point, rolling, state, model),
            LimbObservation limb => limb with { Epoch = shot.Epoch, Pointing = Turned(limb.Pointing, following) },
            _ => observation,
        };

        List<ExpectedObservation> moved = [];
        foreach (ExpectedObservation expected in Observations)
        {
            if (Moved(expected.Observation) is { } observation)
            {
                moved.Add(expected with { Observation = observation });
            }
        }

        return moved;
    }

    /// <summary>The attitude that a shot asks for.</summary>
    public static Rotation Aim(Shot shot, Vec3 sightKm) => Rotation.LookingAt(sightKm, Angle.FromDegrees(shot.RollDeg ?? 0));

    private static Pointing Turned(Pointing pointing, in Rotation onSky) =>
        pointing with { Attitude = pointing.Attitude * onSky.Inverse() };

    /// <summary>Null for a body that shared the field, and has left it.</summary>
    private static PixelObservation? MovedPoint(PixelObservation point, in Rotation onSky, StateSnapshot state, FlightModel model)
    {
        Pointing pointing = Turned(point.Pointing, onSky);
        var body = PlanetView.From(model.Ephemeris, point.Body, state.Epoch, state.Values.Orbit.PositionKm);
        if (!pointing.Camera.Sees(pointing.Attitude * body.Direction, out Pixel place))
        {
            return null;
        }

        var spike = new Centroid(place, 0, IsSaturated: point.Biases.Any(bias => bias.Block == SpotError.Offset));
        IReadOnlyList<PixelBias> biases = model.Survey?.Measurer.Biases(body, spike, pointing, state) ?? [];
        return point with { Epoch = state.Epoch, Measured = place, Pointing = pointing, Biases = biases };
    }
}
