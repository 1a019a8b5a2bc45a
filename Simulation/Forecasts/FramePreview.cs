using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Navigation.Surfaces;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Outcomes;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;

namespace Vbn.Simulation.Forecasts;

/// <summary>What the flight side made of one rendered frame. It stands for other frames while the body looks the same.</summary>
/// <param name="SightKm">To the body.</param>
internal sealed record FramePreview(Visit Visit, Vec3 SightKm, IReadOnlyList<ExpectedObservation> Observations)
{
    /// <summary>A body is about as bright and as large within this share of its range, and has the same stars within this angle.</summary>
    private const double SameRangeShare = 0.15, SameFieldDeg = 10;

    /// <summary>Why it gave no true sighting of the visit's body. Null if it did.</summary>
    public Fault? Miss { get; init; }

    public FrameRow? Row { get; init; }

    public bool ShowsTarget => Observations.Any(one => one.IsOf(Visit.Body));

    public bool StandsFor(Vec3 sightKm) =>
        Math.Abs(sightKm.Length / SightKm.Length - 1) < SameRangeShare && sightKm.AngleTo(SightKm).Degrees < SameFieldDeg;

    /// <summary>The same observations, with the same noise and pointing error, in the geometry of another visit.</summary>
    public List<ExpectedObservation> MovedTo(Visit visit, StateSnapshot state, Ephemeris ephemeris, CameraInstrument camera)
    {
        Vec3 observerKm = state.Values.Orbit.PositionKm;
        Vec3 sightKm = ephemeris.Heliocentric(visit.Body, visit.Epoch).PositionKm - observerKm;

        // The camera follows the body along a great circle. An angle this small is its own sine.
        Rotation following = Rotation.FromVector(SightKm.Normalized().Cross(sightKm.Normalized()));
        Rotation rolling = visit.RollDeg is null ? following : Aim(visit, sightKm).Inverse() * Aim(Visit, SightKm);
        IObservation? Moved(IObservation observation) => observation switch
        {
            PixelObservation { IsOfLight: true } light => light with { Epoch = visit.Epoch, Pointing = Turned(light.Pointing, following) },
            ShapeObservation shape => shape with { Epoch = visit.Epoch, Pointing = Turned(shape.Pointing, following) },
            PixelObservation point => MovedPoint(point, rolling, state, ephemeris, camera),
            LimbObservation limb => limb with { Epoch = visit.Epoch, Pointing = Turned(limb.Pointing, following) },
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

    /// <summary>The attitude that a visit asks for.</summary>
    public static Rotation Aim(Visit visit, Vec3 sightKm) => Rotation.LookingAt(sightKm, Angle.FromDegrees(visit.RollDeg ?? 0));

    private static Pointing Turned(Pointing pointing, in Rotation onSky) =>
        pointing with { Attitude = pointing.Attitude * onSky.Inverse() };

    /// <summary>Null for a body that shared the field, and has left it.</summary>
    private static PixelObservation? MovedPoint(
        PixelObservation point, in Rotation onSky, StateSnapshot state, Ephemeris ephemeris, CameraInstrument camera)
    {
        Pointing pointing = Turned(point.Pointing, onSky);
        var body = PlanetView.From(ephemeris, point.Body, state.Epoch, state.Values.Orbit.PositionKm);
        if (!pointing.Camera.Sees(pointing.Attitude * body.Direction, out Pixel place))
        {
            return null;
        }

        var spike = new Centroid(place, 0, point.IsSaturated);
        return camera.FrontEnd.Points.Observed(body, spike, point.Noise, pointing, state) with { Modifiers = point.Modifiers };
    }
}
