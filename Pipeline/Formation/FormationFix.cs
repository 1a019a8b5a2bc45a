using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Navigation.Formation;
using Vbn.Navigation.State;

namespace Vbn.Pipeline.Formation;

/// <summary>Spacecraft 1 from one beat, with no filter and no prior: the measurement analysis of Vasile et al. (2017).</summary>
internal static class FormationFix
{
    /// <summary>Null if the measurements do not fix it. Without Doppler shifts the velocity is zero.</summary>
    /// <param name="heartbeat">Has been updated with the beat.</param>
    public static StateEstimate? Of(Beat beat, FormationSensors sensors, Heartbeat heartbeat)
    {
        List<FormationObservation> observations = beat.Observations(sensors, heartbeat.AheadS);
        observations.Add(new(ObservationKind.Clock, 0, default(StateVector), 0, Math.Sqrt(heartbeat.VarianceKm2)));

        Vec3 moonKm = EarthMoonSystem.Moon(beat.TimeS).PositionKm;
        (Vec3 pivotKm, Vec3 armKm) = FirstGuess(beat, sensors, heartbeat, moonKm);
        IEnumerable<Vec3> offsetsKm = beat.Links.Select(link => link.RangeKm * link.Direction).Prepend(default);
        var guess = new FormationLayout([.. offsetsKm.Select(offsetKm => new StateVector(pivotKm + armKm + offsetKm, default))]);
        if (PointSolution.Of(new(guess, observations), guess.Layout.Prior.All, pivotKm) is not { } solution)
        {
            return null;
        }

        StateEstimate first = guess.EstimateOf(0, beat.TimeS, solution.State, solution.Covariance);
        return IsPossible(moonKm - first.State.PositionKm, beat.MoonDirection) ? first : null;
    }

    /// <summary>Where spacecraft 1 roughly is: the point that the search swings about, and the way from there.</summary>
    private static (Vec3 PivotKm, Vec3 ArmKm) FirstGuess(Beat beat, FormationSensors sensors, Heartbeat heartbeat, Vec3 moonKm)
    {
        if (sensors.Radio.Timing == PulseTiming.Tdoa && beat.MoonDirection is { } towardsMoon)
        {
            // Differences of arrivals give no range, so the guess is halfway to the Moon.
            return (moonKm, -EarthMoonSystem.DistanceKm / 2 * towardsMoon);
        }

        // Ranges fit a mirror image of the formation as well. The guess takes the one on the Moon's side.
        double lightTimeS = beat.Receptions[0][0].DelayS - heartbeat.AheadS;
        Vec3 stationKm = EarthMoonSystem.Station(sensors.Stations[0], beat.TimeS - lightTimeS).PositionKm;
        return (stationKm, Constants.LightSpeedKmS * lightTimeS * Vec3.UnitX);
    }

    /// <summary>The equations of a bearing also hold behind the Moon, and at its centre.</summary>
    private static bool IsPossible(Vec3 toMoonKm, Vec3? seen) =>
        (seen is { } direction ? toMoonKm.Dot(direction) : toMoonKm.Length) > Body.Moon.RadiusKm;
}
