using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Geometry;
using Vbn.Navigation.Formation;

namespace Vbn.Pipeline.Formation;

/// <param name="DelayS">When a pulse arrived by the formation's clock, less the time of sending that it bears.</param>
internal readonly record struct Reception(double DelayS, double ShiftHz);

/// <param name="Direction">A unit vector from spacecraft 1.</param>
/// <param name="TurnPerS">The rate of that vector.</param>
internal readonly record struct LinkSighting(double RangeKm, Vec3 Direction, double RangeRateKmS, Vec3 TurnPerS);

/// <summary>What a formation's sensors give at one pulse.</summary>
/// <param name="Receptions">By station, then by spacecraft.</param>
/// <param name="HeartbeatShiftHz">A measurement of its own, of the first station at spacecraft 1.</param>
/// <param name="Links">For spacecraft 2 and on.</param>
internal sealed record Beat(double TimeS, Reception[][] Receptions, double HeartbeatShiftHz, LinkSighting[] Links, Vec3? MoonDirection)
{
    /// <summary>The heartbeat leaves no noise in the arrival that it follows. It keeps this share, as none would make R singular.</summary>
    private const double KeptNoiseShare = 0.1;

    /// <param name="clockAheadS">What the clock is believed to have gained.</param>
    public List<FormationObservation> Observations(FormationSensors sensors, double clockAheadS)
    {
        List<FormationObservation> all = [];
        for (int station = 0; station < Receptions.Length; station++)
        {
            AddPulse(all, sensors, station, clockAheadS);
        }

        foreach ((int index, LinkSighting link) in Links.Index())
        {
            AddLink(all, sensors.Link, index + 1, link);
        }

        if (sensors.MoonCamera is { } camera && MoonDirection is { } towardsMoon)
        {
            all.AddRange(Sky.AxesAcross(towardsMoon).Select(
                axis => new FormationObservation(ObservationKind.Sine, 0, EarthMoonSystem.Moon(TimeS), 0, camera.SigmaRad, axis)));
        }

        return all;
    }

    /// <summary>The heartbeat takes the first arrival's error for drift, which removes it there and puts it into all the others.</summary>
    private static FormationObservation AfterHeartbeat(FormationObservation arrival, bool isFirst) =>
        isFirst ? arrival with { Sigma = KeptNoiseShare * arrival.Sigma } : arrival with { Shared = (0, arrival.Sigma) };

    private void AddPulse(List<FormationObservation> all, FormationSensors sensors, int station, double clockAheadS)
    {
        const double c = Constants.LightSpeedKmS;
        RadioSettings radio = sensors.Radio;
        Reception[] receptions = Receptions[station];
        double sigmaKm = c * radio.ArrivalSigmaS;

        // Each spacecraft has its own light time. The station moves under a metre in the difference, but the fix levers that 2000-fold.
        StateVector[] sources = Array.ConvertAll(
            receptions, reception => EarthMoonSystem.Station(sensors.Stations[station], TimeS - (reception.DelayS - clockAheadS)));
        foreach ((int craft, Reception reception) in receptions.Index())
        {
            StateVector source = sources[craft];
            if (radio.Timing == PulseTiming.Toa)
            {
                double pseudorangeKm = c * (reception.DelayS - clockAheadS);
                var arrival = new FormationObservation(ObservationKind.Arrival, craft, source, pseudorangeKm, sigmaKm);
                bool hasHeartbeat = radio.ClockCorrection != ClockCorrection.None;
                all.Add(hasHeartbeat ? AfterHeartbeat(arrival, isFirst: station == 0 && craft == 0) : arrival);
            }
            else if (craft > 0)
            {
                all.Add(new(ObservationKind.ArrivalDifference, craft, source, c * (reception.DelayS - receptions[0].DelayS), sigmaKm)
                {
                    SourceOfFirstKm = sources[0].PositionKm,
                    Shared = (station, sigmaKm),
                });
            }

            if (radio.Doppler)
            {
                all.Add(new(
                    ObservationKind.RangeRate, craft, source, radio.KmSPerHz * reception.ShiftHz, -radio.KmSPerHz * radio.DopplerSigmaHz));
            }
        }
    }

    /// <summary>The local axes lie across the measured direction, so both angles read zero, and no direction is a pole.</summary>
    private static void AddLink(List<FormationObservation> all, LinkSettings settings, int craft, LinkSighting link)
    {
        Vec3[] axes = Sky.AxesAcross(link.Direction);
        all.Add(new(ObservationKind.Range, craft, null, link.RangeKm, settings.RangeSigma * link.RangeKm));
        all.AddRange(axes.Select(axis => new FormationObservation(ObservationKind.Sine, craft, null, 0, settings.AngleSigmaRad, axis)));
        if (settings.Rates)
        {
            all.Add(new(
                ObservationKind.RangeRate, craft, null, link.RangeRateKmS, settings.RangeSigma * link.RangeKm / settings.RateTimeS));
            all.AddRange(axes.Select(axis => new FormationObservation(
                ObservationKind.SineRate, craft, null, axis.Dot(link.TurnPerS), settings.AngleSigmaRad / settings.RateTimeS, axis)));
        }
    }
}
