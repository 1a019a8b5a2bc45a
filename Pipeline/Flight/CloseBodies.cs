using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Beacons;
using Vbn.Pipeline.Instruments;

namespace Vbn.Pipeline.Flight;

/// <summary>Foresees which bodies a flight will resolve, so that only those get states for their limbs, and moons as beacons.</summary>
internal static class CloseBodies
{
    /// <summary>A quarter of the radius at which limbs are fitted, which leaves room for the errors of the forecast.</summary>
    private const double CloseRadiusPx = 1;

    private const double HorizonStepShare = 0.95;

    /// <summary>The model's context, with the bodies that are close at any time from its start to an end.</summary>
    public static FlightContext Foreseen(FlightModel model, Epoch end)
    {
        FlightContext flight = model.Context;
        IEnumerable<Body> known = flight.Ephemeris.MoonsAt(flight.Start).Intersect(flight.Ephemeris.MoonsAt(end));
        bool IsNamed(Body moon) => flight.Beacons.Candidates?.Names.Contains(moon.Name) == true;
        if (!model.Cameras.Any())
        {
            return flight with { Ephemeris = flight.Ephemeris.WithBeacons([.. known.Where(IsNamed)]) };
        }

        if (!flight.Preset.MeasuresDiscs)
        {
            return flight;
        }

        HashSet<Body> close = Find(model, end, Angle.FromRadians(model.Cameras.Min(one => one.Camera.PixelAngle.Radians)));
        close.UnionWith(model.Destination is { } destination ? [destination] : []);
        bool IsWanted(Body moon) => IsNamed(moon) || close.Contains(moon.Properties.Parent.GetValueOrDefault());
        Body[] moons = flight.Beacons.Moons ? [.. known.Where(IsWanted)] : [];
        Ephemeris ephemeris = flight.Ephemeris.WithBeacons(moons);
        IEnumerable<Body> resolved = ephemeris.Beacons.Where(body => close.Contains(body) || moons.Contains(body))
            .Where(body => body.Properties.Outline != Outline.Ringed);
        return flight with { Ephemeris = ephemeris, ResolvedBodies = [.. resolved] };
    }

    /// <summary>
    /// An end for a flight that has none: a span after its start, or sooner if the kernels run out of a body that they have then.
    /// </summary>
    public static Epoch Horizon(Ephemeris ephemeris, Epoch start, double spanS)
    {
        Body[] bodies = [Body.Sun, .. ephemeris.Beacons, .. ephemeris.MoonsAt(start)];
        while (spanS > 1 && !bodies.All(body => ephemeris.Holds(body, start.PlusSeconds(spanS))))
        {
            spanS *= HorizonStepShare;
        }

        return start.PlusSeconds(spanS > 1 ? spanS : 0);
    }

    /// <summary>For a photograph from a known place: the ephemeris with the moons of any planet that is close.</summary>
    public static Ephemeris WithMoons(Ephemeris ephemeris, Vec3 observerKm, Epoch epoch, Angle pixel)
    {
        double RangeKm(Body planet) => (ephemeris.Heliocentric(planet, epoch).PositionKm - observerKm).Length;
        bool IsClose(Body planet) => ApparentSize.RadiusRad(planet, RangeKm(planet)) > CloseRadiusPx * pixel.Radians;
        return ephemeris.WithBeacons([.. ephemeris.MoonsAt(epoch).Where(moon => IsClose(moon.Properties.Parent.GetValueOrDefault()))]);
    }

    private static HashSet<Body> Find(FlightModel model, Epoch end, Angle pixel) =>
    [
        .. from at in ForeseenPath.Of(model, end, model.Ephemeris.Beacons)
           from body in model.Ephemeris.Beacons
           let rangeKm = (model.Ephemeris.Heliocentric(body, at.Epoch) - at.State).PositionKm.Length
           where ApparentSize.RadiusRad(body, rangeKm) > CloseRadiusPx * pixel.Radians
           select body,
    ];
}
