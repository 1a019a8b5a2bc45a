using Vbn.Core;
using Vbn.Navigation.Beacons;
using Vbn.Simulation.Forecasts;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Planning;

/// <summary>
/// A few frames of the target after the last correction. They cannot improve the delivery. But without them the error along the path is
/// so large at periapsis, where the path bends, that the filter's covariance no longer describes it.
/// </summary>
internal static class FlybyVisits
{
    /// <summary>They take at most this many frames, and this share of them.</summary>
    private const int MaxFrames = 8;
    private const double FramesShare = 0.05;

    /// <summary>Each leaves this share of the time to go that the one before left, so the target grows by the same factor.</summary>
    private const double TimeToGoShare = 0.6;

    /// <param name="flight">At the last correction.</param>
    public static List<Visit> Of(CruiseScenario scenario, Body target, NominalFlight flight, int framesInAll)
    {
        ScheduleSettings schedule = scenario.Schedule;
        List<Stretch> free = FreeTime.Before(scenario.End, scenario);
        double toGoS = scenario.End.SecondsSince(flight.Epoch) - Opportunity.VisitS(1, schedule);
        int frames = Math.Min(MaxFrames, (int)(FramesShare * framesInAll));
        List<Visit> visits = [];
        for (int frame = 0; frame < frames && toGoS * (1 - TimeToGoShare) > schedule.IntervalS; frame++, toGoS *= TimeToGoShare)
        {
            Epoch epoch = Opportunity.WholeSecondFrom(scenario.End.PlusSeconds(-toGoS));
            flight.AdvanceTo(epoch);
            bool isFree = free.Exists(one => one.From <= epoch && (one.To == scenario.End || epoch.PlusSeconds(schedule.SlewS) <= one.To));
            if (isFree && PlanetView.From(flight.Model.Ephemeris, target, epoch, flight.State.Orbit.PositionKm).IsVisible(scenario.Beacons))
            {
                visits.Add(new(epoch, target, scenario.AimedCamera.Rendering.Optics.ExposureMs));
            }
        }

        return visits;
    }
}
