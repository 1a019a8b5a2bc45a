using Vbn.Navigation.Estimators;
using Vbn.Pipeline.Directions;
using Vbn.Pipeline.Flight;
using Vbn.Simulation.Planning;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;
using Vbn.Simulation.Sensors;

namespace Vbn.Simulation.Campaigns;

/// <summary>Finds the settings of a campaign that differ from their defaults, and yet have no effect in any of its cases.</summary>
internal static class UnusedScenarioSettings
{
    /// <summary>Each is a whole sentence.</summary>
    public static IEnumerable<string> Of(Campaign campaign) => campaign.Cases.Select(one => Of(one.Scenario))
        .Aggregate((inAll, next) => inAll.FindAll(next.Contains)).Concat(PlanCheck.Warnings(campaign));

    private static List<string> Of(IScenario scenario)
    {
        if (scenario is not CruiseScenario cruise)
        {
            return [];
        }

        bool hasDirections = cruise.Tables.Any(table => table.Name == DirectionInstrument.UsualName);
        List<string> unused = [.. UnusedSettings.Of(cruise.Flight, cruise.Start, cruise.End, hasDirections)];
        TruthSettings truth = cruise.World.Truth;
        unused.AddRange(UnusedSettings.OfManoeuvres(truth.Manoeuvres, "truth.manoeuvres", cruise.Start, cruise.End));
        if (!cruise.HasCameras && truth.HasCameraErrors)
        {
            unused.Add("The camera's errors in [truth] have no effect, as there are no images.");
        }

        if (!cruise.World.Sky.Colours && cruise.Cameras.Any(camera => camera.Rendering.Detector.Response is not null))
        {
            unused.Add("[detector.response] has no effect without sky.colours = true.");
        }

        if (truth.RadiationPressureError != 0 && (cruise.Flight.Spacecraft is null || !truth.RadiationPressure))
        {
            unused.Add("truth.radiation_pressure_error has no effect, as there is no radiation pressure. It needs [spacecraft].");
        }

        if (cruise.World.Trajectory is not null && (truth.Manoeuvres.Entries.Count > 0 || truth.RadiationPressureError != 0))
        {
            unused.Add("The forces and burns in [truth] have no effect, as [trajectory] gives the true path.");
        }

        if (scenario is CruiseScenario { Plan: not null, HasPlan: false })
        {
            unused.Add("[plan] has no effect on a run without plan.file, so the schedule is flown. Make the file with vbn plan.");
        }

        if (scenario is CruiseScenario { HasPlan: true, Schedule: var schedule }
            && (schedule.Phases.Entries.Count > 0 || schedule.LeadDays > 0 || schedule.TrackS != new ScheduleSettings().TrackS))
        {
            unused.Add("The schedule's windows and phases only set when the flight ends, as the plan's frames are taken in their place.");
        }

        if (cruise.Flight.Filter.Solution == Solution.WholeArc && !cruise.SolvesWholeArc)
        {
            unused.Add("filter.solution has no effect, as a covariance analysis and random [poses] have no arc to solve.");
        }

        return unused;
    }
}
