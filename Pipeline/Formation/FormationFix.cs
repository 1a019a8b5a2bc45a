using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>Spacecraft 1 from one beat, with no filter and no prior: the measurement analysis of Vasile et al. (2017).</summary>
internal static class FormationFix
{
    /// <summary>Null if the measurements do not fix it. Without Doppler shifts the velocity is zero.</summary>
    /// <param name="heartbeat">Has heard the beat.</param>
    public static StateEstimate? Of(Beat beat, FormationSensors sensors, Heartbeat heartbeat)
    {
        List<FormationObservation> observations = beat.Observations(sensors, heartbeat.AheadS);
        observations.Add(new(ObservationKind.Clock, 0, default(StateVector), 0, Math.Sqrt(heartbeat.VarianceKm2)));

        double lightTimeS = beat.Receptions[0][0].DelayS - heartbeat.AheadS;

        // Ranges fit a mirror image of the formation as well. The guess takes the one on the Moon's side.
        (Vec3 stationKm, Vec3 moonKm) = (EarthMoonSystem.Station(sensors.Stations[0], beat.TimeS - lightTimeS).PositionKm,
            EarthMoonSystem.Moon(beat.TimeS).PositionKm);
        (Vec3 pivotKm, Vec3 armKm) = sensors.Radio.Timing == PulseTiming.Tdoa && beat.MoonDirection is { } towardsMoon
            ? (moonKm, -EarthMoonSystem.DistanceKm / 2 * towardsMoon)
            : (stationKm, Constants.LightSpeedKmS * lightTimeS * Vec3.UnitX);
        IEnumerable<Vec3> offsetsKm = beat.Links.Select(link => link.RangeKm * link.Direction).Prepend(default);
        var guess = new FormationLayout([.. offsetsKm.Select(offsetKm => new StateVector(pivotKm + armKm + offsetKm, default))]);
        if (PointSolution.Of(new(guess, observations), guess.Layout.Prior.All, pivotKm) is not { } solution)
        {
            return null;
        }

        StateEstimate first = guess.EstimateOf(0, beat.TimeS, solution.State, solution.Covariance);
        return Fits(moonKm - first.State.PositionKm, beat.MoonDirection) ? first : null;
    }

    /// <summary>The equations of a bearing also hold behind the Moon, and at its centre.</summary>
    private static bool Fits(Vec3 toMoonKm, Vec3? seen) =>
        (seen is { } direction ? toMoonKm.Dot(direction) : toMoonKm.Length) > Body.Moon.RadiusKm;
}
