using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Geometry;
using Vbn.Core.Random;
using Vbn.Pipeline.Formation;

namespace Vbn.Simulation.Samples.Formation;

/// <summary>A formation's real clock, radios, links and camera, for one sample.</summary>
/// <param name="clockSetS">When the clock was right.</param>
internal sealed class FormationRig(double clockDrift, double clockSetS, RandomKey key)
{
    private readonly ErrorSource noise = key.Errors(RandomPurpose.Radio), heartbeatNoise = key.Errors(RandomPurpose.Heartbeat);

    /// <summary>For one spacecraft's position and velocity, with the epoch as the seconds of <see cref="EarthMoonSystem"/>.</summary>
    public static DormandPrince NewIntegrator() => new(
        6,
        (epoch, values, rates) =>
        {
            Vec3 earthKm = EarthMoonSystem.Earth(epoch.TdbSeconds).PositionKm;
            Vec3 moonKm = EarthMoonSystem.Moon(epoch.TdbSeconds).PositionKm;
            values[3..].CopyTo(rates);
            EarthMoonSystem.AccelerationKmS2(Vec3.From(values), earthKm, moonKm).CopyTo(rates[3..]);
        },
        maxStepS: Constants.SecondsPerHour);

    public static StateVector Moved(DormandPrince integrator, in StateVector state, double fromS, double toS)
    {
        double[] values = state.ToArray();
        integrator.Integrate(Epoch.FromTdbSeconds(fromS), Epoch.FromTdbSeconds(toS), values);
        double fromMoonKm = (Vec3.From(values) - EarthMoonSystem.Moon(toS).PositionKm).Length;
        return fromMoonKm > Body.Moon.RadiusKm
            ? StateVector.From(values)
            : throw new InputException(
                $"a spacecraft hits the Moon by {toS / Constants.SecondsPerHour:F1} h. "
                + "Check [orbit] and the members' offsets, or fly fewer hours.");
    }

    public double ClockAheadS(double timeS) => clockDrift * (timeS - clockSetS);

    /// <summary>Every spacecraft hears every station, whatever is in the way, as in the paper.</summary>
    public Beat Measure(FormationSensors sensors, double timeS, StateVector[] formation)
    {
        Reception[] ReceiveAll(StationSettings station) =>
            Array.ConvertAll(formation, craft => Receive(sensors.Radio, station, craft, timeS, noise));

        Reception[][] receptions = [.. sensors.Stations.Select(ReceiveAll)];
        double heartbeatShiftHz = Receive(sensors.Radio, sensors.Stations[0], formation[0], timeS, heartbeatNoise).ShiftHz;
        LinkSighting[] links = [.. formation.Skip(1).Select(craft => Link(sensors.Link, craft - formation[0]))];
        Vec3 towardsMoon = (EarthMoonSystem.Moon(timeS) - formation[0]).PositionKm.Normalized();
        Vec3? moonDirection = sensors.MoonCamera is { } camera ? WithNoise(towardsMoon, camera.SigmaRad) : null;
        return new(timeS, receptions, heartbeatShiftHz, links, moonDirection);
    }

    private Reception Receive(RadioSettings radio, StationSettings station, in StateVector craft, double timeS, ErrorSource errors)
    {
        // The pulse left the station a light time ago. Each pass gains a factor of a million.
        StateVector apart = craft - EarthMoonSystem.Station(station, timeS);
        apart = craft - EarthMoonSystem.Station(station, timeS - apart.PositionKm.Length / Constants.LightSpeedKmS);

        // The rate of that very path, whose start moves with its length.
        Vec3 along = apart.PositionKm.Normalized();
        Vec3 stationKmS = craft.VelocityKmS - apart.VelocityKmS;
        double rateKmS = along.Dot(apart.VelocityKmS) / (1 - along.Dot(stationKmS) / Constants.LightSpeedKmS);

        double delayS = apart.PositionKm.Length / Constants.LightSpeedKmS + ClockAheadS(timeS) + radio.ArrivalSigmaS * errors.Next();
        double shiftHz = rateKmS / radio.KmSPerHz + radio.DopplerSigmaHz * errors.Next();
        return new(delayS, shiftHz);
    }

    private LinkSighting Link(LinkSettings link, in StateVector apart)
    {
        Vec3 along = apart.PositionKm.Normalized();
        double rangeKm = apart.PositionKm.Length;
        return new(
            RangeKm: rangeKm * (1 + link.RangeSigma * noise.Next()),
            Direction: WithNoise(along, link.AngleSigmaRad),
            RangeRateKmS: along.Dot(apart.VelocityKmS) + link.RangeSigma * rangeKm / link.RateTimeS * noise.Next(),
            TurnPerS: Matrix3.Across(along) * (apart.VelocityKmS / rangeKm + link.AngleSigmaRad / link.RateTimeS * noise.NextVector()));
    }

    private Vec3 WithNoise(Vec3 direction, double sigmaRad) =>
        (direction + sigmaRad * (Matrix3.Across(direction) * noise.NextVector())).Normalized();
}
