using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>Foresees which bodies a flight will resolve, so that only those get states for their limbs, and moons as beacons.</summary>
internal static class CloseBodies
{
    /// <summary>A quarter of the radius at which limbs are fitted, which leaves room for the errors of the forecast.</summary>
    private const double CloseRadiusPx = 1;

    /// <summary>Each step closes at most this share of the distance to any body, so that no pass is stepped over.</summary>
    private const double StepShare = 0.5;
    private const int MaxSteps = 400;

    /// <summary>The model with the bodies that are close at any time from its start to an end.</summary>
    public static FlightModel Reaching(this FlightModel model, Epoch end)
    {
        IEnumerable<Body> known = model.Ephemeris.MoonsAt(model.Start.Epoch).Intersect(model.Ephemeris.MoonsAt(end));
        bool IsNamed(Body moon) => model.Settings.Beacons.Candidates?.Names.Contains(moon.Name) == true;
        if (model.Camera is null)
        {
            return model with { Ephemeris = model.Ephemeris.WithBeacons([.. known.Where(IsNamed)]) };
        }

        if (model is not { Settings: FlightSettings { PreciseSteps: not null } settings, Camera: { } camera })
        {
            return model;
        }

        HashSet<Body> close = Find(model, end, camera.PixelAngle);
        bool IsWanted(Body moon) => IsNamed(moon) || close.Contains(moon.Properties.Parent.GetValueOrDefault());
        Body[] moons = settings.Beacons.Moons ? [.. known.Where(IsWanted)] : [];
        Ephemeris ephemeris = model.Ephemeris.WithBeacons(moons);
        return model with
        {
            Ephemeris = ephemeris,
            Survey = new(ephemeris, settings.Beacons, settings.Measurement, settings.PreciseSteps, settings.StarId)
            {
                Start = model.Start.Epoch,
            },
            LimbBodies = [.. ephemeris.Beacons.Where(body => close.Contains(body) || moons.Contains(body))
                .Where(body => ApparentSize.WhyNoLimb(body) is null)],
        };
    }

    /// <summary>For a photograph from a known place: the ephemeris with the moons of any planet that is close.</summary>
    public static Ephemeris WithMoons(Ephemeris ephemeris, SolveSettings settings, Epoch epoch, Angle pixel)
    {
        if (settings is not { PreciseSteps: not null, Beacons.Moons: true, PositionKm: { } observerKm })
        {
            return ephemeris;
        }

        double RangeKm(Body planet) => (ephemeris.Heliocentric(planet, epoch).PositionKm - observerKm).Length;
        bool IsClose(Body planet) => ApparentSize.RadiusRad(planet, RangeKm(planet)) > CloseRadiusPx * pixel.Radians;
        return ephemeris.WithBeacons([.. ephemeris.MoonsAt(epoch).Where(moon => IsClose(moon.Properties.Parent.GetValueOrDefault()))]);
    }

    private static HashSet<Body> Find(FlightModel model, Epoch end, Angle pixel)
    {
        var forces = new Forces(model.Ephemeris, model.Forces);
        var impulses = new Queue<Impulse>(model.Impulses);
        HashSet<Body> close = [];
        Epoch epoch = model.Start.Epoch;
        StateVector state = model.Start.IcrfState;
        for (int step = 0; step < MaxSteps; step++)
        {
            double stepS = end.SecondsSince(epoch);
            foreach (Body body in model.Ephemeris.Beacons)
            {
                (Vec3 sightKm, Vec3 relativeKmS) = model.Ephemeris.Heliocentric(body, epoch) - state;
                if (sightKm.Length < body.RadiusKm)
                {
                    return [.. close, body];
                }

                if (ApparentSize.RadiusRad(body, sightKm.Length) > CloseRadiusPx * pixel.Radians)
                {
                    close.Add(body);
                }

                double fallKmS = Math.Sqrt(relativeKmS.LengthSquared + 2 * body.GmKm3S2 / sightKm.Length);
                stepS = Math.Min(stepS, StepShare * sightKm.Length / fallKmS);
            }

            if (epoch >= end)
            {
                break;
            }

            Impulse? due = impulses.TryPeek(out Impulse? next) && next.Epoch <= epoch.PlusSeconds(stepS) ? impulses.Dequeue() : null;
            Epoch later = due?.Epoch ?? epoch.PlusSeconds(stepS);
            state = forces.Coast(state, epoch, later) + new StateVector(default, due?.DeltaVKmS ?? default);
            epoch = later;
        }

        return close;
    }
}
