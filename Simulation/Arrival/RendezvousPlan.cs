using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.ImageProcessing.Limb;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Arrival;

/// <summary>One burn of a rendezvous, and where it is to take the spacecraft.</summary>
/// <param name="Until">When it should be there. The burn's own time for one that only stops it.</param>
/// <param name="GoalKm">That place, given the one at the burn. Both are from the body, on ICRF axes.</param>
internal sealed record Waypoint(string Name, Epoch Epoch, Epoch Until, Func<Vec3, Vec3> GoalKm);

/// <summary>
/// The burns of a rendezvous: the corrections, the braking steps, the stop, and those that hold the station or the orbit.
/// </summary>
internal sealed class RendezvousPlan(EncounterSettings transfer, RendezvousSettings settings, Ephemeris ephemeris)
{
    /// <summary>A coast of more than a third of a turn cannot be aimed at one place.</summary>
    private const double MostTurnRad = Math.Tau / 3;

    public Body Body { get; } = transfer.TargetIn(ephemeris);

    public RendezvousSettings Settings => settings;

    public Epoch Arrival => transfer.Arrival;

    public Epoch End => Arrival.PlusSeconds(settings.HoldS);

    private double DistanceKm => settings.StationKm.Length;

    private double OrbitRatePerS => Math.Sqrt(Body.GmKm3S2 / Math.Pow(DistanceKm, 3));

    /// <summary>
    /// As near to the Sun's direction as the station allows. Sunlight then pushes across the plane, and cannot stretch it.
    /// </summary>
    private Vec3 OrbitPole
    {
        get
        {
            Vec3 ofSun = Matrix3.Across(settings.StationKm.Normalized()) * Vec3.UnitX;
            return SunAxes(Arrival).Inverse() * (ofSun.Length > 1e-6 ? ofSun.Normalized() : Vec3.UnitZ);
        }
    }

    /// <summary>From ICRF to the axes of <see cref="RendezvousSettings.StationKm"/>.</summary>
    public Rotation SunAxes(Epoch epoch)
    {
        (Vec3 positionKm, Vec3 velocityKmS) = ephemeris.Heliocentric(Body, epoch);
        Vec3 sunward = -positionKm.Normalized(), pole = positionKm.Cross(velocityKmS).Normalized();
        return new(new Matrix3(sunward, pole.Cross(sunward), pole));
    }

    /// <summary>From ICRF to the body's own axes, as given. Those of the station stand in for a body with no spin.</summary>
    public Rotation BodyAxes(Epoch epoch) => Body.Properties.Spin?.ToBodyFixed(epoch) ?? SunAxes(epoch);

    public Vec3 StationKm(Epoch epoch) => SunAxes(epoch).Inverse() * settings.StationKm;

    /// <summary>How far a place is from the station, or from the orbit's circle.</summary>
    public double StrayKm(Epoch epoch, Vec3 fromBodyKm) =>
        (fromBodyKm - (settings.Hold == Hold.Station ? StationKm(epoch) : OnOrbitKm(fromBodyKm, 0))).Length;

    /// <summary>In time order.</summary>
    public IEnumerable<Waypoint> Waypoints(Epoch start)
    {
        Epoch unbraked = settings.Unbraked(Arrival);
        IEnumerable<Waypoint> corrections = transfer.CorrectionsFrom(start)
            .Select(one => new Waypoint($"correction-{one.Name}", one.Epoch, unbraked, _ => StationKm(unbraked)));
        return [.. corrections, .. Braking(), .. Holding()];
    }

    /// <exception cref="InputException">It cannot be flown.</exception>
    public void Check()
    {
        double boundingKm = Body.Properties.Shape.BoundingRadiusKm;
        if (!ephemeris.Asteroids.Contains(Body))
        {
            throw new InputException(
                $"transfer.rendezvous needs an asteroid, and {Body} is not one. Name one of [asteroids] in transfer.to.");
        }

        if (DistanceKm <= boundingKm)
        {
            throw new InputException(
                $"transfer.rendezvous.station_km is {DistanceKm:G3} km from the centre of {Body}, which reaches {boundingKm:G3} km. "
                + "Move it out.");
        }

        if (settings.Hold == Hold.Orbit && !(Body.GmKm3S2 > 0))
        {
            throw new InputException(
                $"transfer.rendezvous.hold is an orbit, and {Body} has no mass. Give asteroids.{Body.Name}.gm_km3_s2.");
        }

        if (3600 * settings.HoldIntervalHours * OrbitRatePerS > MostTurnRad && (settings.HoldHours > 0 || settings.Hold == Hold.Orbit))
        {
            throw new InputException(
                "transfer.rendezvous.hold_interval_hours is over a third of an orbit at that distance. "
                + $"Give under {MostTurnRad / OrbitRatePerS / 3600:G2}.");
        }
    }

    /// <summary>
    /// The range to go falls as the square of the time to go, as in a steady braking. Each step also takes an even share of the way round
    /// to the station's side. That known change of the direction is what shows the range while the body is a point.
    /// </summary>
    private IEnumerable<Waypoint> Braking()
    {
        double[] secondsToGo = [.. settings.SecondsToGo(), 0];
        Vec3 Goal(int step, Vec3 fromKm)
        {
            double rangeKm = DistanceKm + (fromKm.Length - DistanceKm) * Math.Pow(secondsToGo[step + 1] / secondsToGo[step], 2);
            Vec3 from = fromKm.Normalized(), to = StationKm(Arrival).Normalized();
            Vec3 axis = from.Cross(to).Length > 1e-9 ? from.Cross(to).Normalized() : Silhouette.Axes(from).X;

            // The last step is straight down, where there is more than one.
            double turnRad = from.AngleTo(to).Radians / Math.Max(1, settings.Steps - 1 - step);
            return rangeKm * (Rotation.FromVector(turnRad * axis) * from);
        }

        return
            from step in Enumerable.Range(0, settings.Steps)
            let until = Arrival.PlusSeconds(-secondsToGo[step + 1])
            select new Waypoint($"braking-{step + 1}", Arrival.PlusSeconds(-secondsToGo[step]), until, fromKm => Goal(step, fromKm));
    }

    private IEnumerable<Waypoint> Holding()
    {
        int count = (int)Math.Max(1, Math.Ceiling(settings.HoldHours / settings.HoldIntervalHours));
        double intervalS = settings is { HoldHours: 0, Hold: Hold.Orbit } ? 3600 * settings.HoldIntervalHours : settings.HoldS / count;
        return
            from index in Enumerable.Range(0, count)
            let until = Arrival.PlusSeconds((index + 1) * intervalS)
            select new Waypoint(
                index == 0 ? "stop" : $"hold-{index}", Arrival.PlusSeconds(index * intervalS), until,
                fromKm => settings.Hold == Hold.Station ? StationKm(until) : OnOrbitKm(fromKm, intervalS));
    }

    /// <summary>The nearest place on the orbit's circle, so much later.</summary>
    private Vec3 OnOrbitKm(Vec3 fromKm, double laterS) =>
        Rotation.FromVector(laterS * OrbitRatePerS * OrbitPole) * (DistanceKm * (Matrix3.Across(OrbitPole) * fromKm).Normalized());
}
