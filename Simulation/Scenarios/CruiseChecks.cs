using Vbn.Core.Camera;
using Vbn.Core.Settings;
using Vbn.Render.Settings;
using Vbn.Simulation.Scenarios.Tables;
using Vbn.Simulation.Sensors;

namespace Vbn.Simulation.Scenarios;

/// <summary>
/// What can be wrong between the tables of a cruise. Only the first problem is asked for, so each may rely on those before.
/// </summary>
internal static class CruiseChecks
{
    private const string NeedsCruise = "needs a cruise, and random [poses] have none; leave it out";

    public static IEnumerable<SettingProblem> Problems(CruiseScenario scenario) =>
        OfKind(scenario).Concat(OfFlight(scenario)).Concat(OfSensors(scenario)).Concat(OfPlan(scenario))
            .Concat(RandomSettings.Problems(scenario, OfFrames));

    private static IEnumerable<SettingProblem> OfFrames(CruiseScenario scenario) =>
        scenario.Flight.Cameras.SelectMany(camera => camera.Settings.Camera.Problems()).Concat(OfSensors(scenario))
            .Concat(scenario.Poses?.Problems() ?? []);

    private static IEnumerable<SettingProblem> OfKind(CruiseScenario scenario)
    {
        if (scenario.Kind == ScenarioKind.Images && !scenario.HasCameras)
        {
            yield return new("Camera", "is missing; add [camera]");
        }

        if (scenario.Kind == ScenarioKind.Directions && scenario.HasCameras)
        {
            yield return new("Kind", "is for a flight without a camera; leave it out, and add [sensors.directions] to fly directions too");
        }

        if (scenario.Flight.InitialState is null && !scenario.HasCameras)
        {
            yield return new("InitialState", "is missing; add it");
        }

        if (scenario.Flight.InitialState is null == scenario.Poses is null)
        {
            yield return new("InitialState", "or [poses] must be given, but not both; see 'vbn scenarios' for examples");
        }

        if (scenario.Poses is null)
        {
            yield break;
        }

        (string Key, bool IsGiven)[] ofCruise =
        [
            ("Transfer", scenario.Transfer is not null), ("Plan", scenario.Plan is not null), ("CovarianceOnly", scenario.CovarianceOnly),
            ("Instruments", scenario.Flight.Instruments.Entries.Count > 0), ("Sensors", scenario.World.Sensors.Entries.Count > 0),
        ];
        foreach ((string key, _) in ofCruise.Where(one => one.IsGiven))
        {
            yield return new(key, NeedsCruise);
        }
    }

    private static IEnumerable<SettingProblem> OfFlight(CruiseScenario scenario)
    {
        IEnumerable<SettingProblem> ofTransfer = scenario.Transfer?.ProblemsFrom(scenario.Start) ?? [];
        foreach (SettingProblem problem in ofTransfer.Concat(scenario.Timeline.Problems(needsLegs: !scenario.HasPlan)))
        {
            yield return problem;
        }

        if (scenario.Transfer is not null && (scenario.World.Trajectory is not null || scenario.Flight.Thrust is not null))
        {
            yield return new("Transfer", "is flown by impulses, and cannot stand beside [trajectory] or [thrust]; remove one");
        }

        if (scenario.Transfer?.Rendezvous is not null && scenario.HasPlan)
        {
            yield return new("Plan", "needs a fixed path, and a rendezvous has none; give [schedule.phases] in its place");
        }

        IHeliocentricScenario amongPlanets = scenario;
        string[] known = amongPlanets.BeaconNames;
        IEnumerable<SettingProblem> ofPhases = scenario.Schedule.Phases.Entries
            .Where(phase => phase.Table.Bodies?.Names.Except(known).Any() == true)
            .Select(phase => new SettingProblem(
                "Schedule.Phases", $"names an unknown body in {phase.Name}; use {string.Join(", ", known)}"));
        IEnumerable<SettingProblem> ofThrust = scenario.Flight.ThrustProblems(scenario.Start, scenario.End);
        foreach (SettingProblem problem in amongPlanets.CandidateProblems().Concat(ofPhases).Concat(ofThrust))
        {
            yield return problem;
        }
    }

    private static IEnumerable<SettingProblem> OfSensors(CruiseScenario scenario)
    {
        foreach (TrueCamera camera in scenario.Cameras)
        {
            (CameraSettings calibration, OpticsSettings optics, DetectorSettings detector, _, _) = camera.Rendering;
            var own = scenario.World.Sensors.Find(camera.Name) as CameraSensorSettings;
            string Key(object? ownTable, string key) => ownTable is null ? key : $"Sensors.{camera.Name}.{key}";
            double darkDn = detector.DarkEPerS * optics.ExposureMs / 1000 / detector.GainEPerDn;
            if (detector.BiasDn + darkDn >= (calibration.Saturation ?? ushort.MaxValue))
            {
                yield return new(
                    Key(own?.Detector, "Detector.BiasDn"),
                    "with the dark current fills every pixel to camera.saturation; lower one of them, or the exposure");
            }

            if (scenario.Poses is null && scenario.Schedule.FramesPerWindow > 1 && optics.ExposureMs > 1000 * scenario.Schedule.IntervalS)
            {
                yield return new(Key(own?.Optics, "Optics.ExposureMs"), "is longer than schedule.interval_s; shorten it");
            }
        }
    }

    private static IEnumerable<SettingProblem> OfPlan(CruiseScenario scenario)
    {
        if (scenario is not { Plan: { } plan, HasCameras: true })
        {
            yield break;
        }

        string[] beacons = ((IHeliocentricScenario)scenario).BeaconNames;
        double exposureMs = scenario.AimedCamera.Rendering.Optics.ExposureMs;
        foreach (SettingProblem problem in plan.RowProblems(scenario.Start, scenario.End, beacons, exposureMs))
        {
            yield return problem with { Path = $"Plan.{problem.Path}" };
        }

        if ((plan.LongestExposureMs ?? plan.ShortestExposureMs) > 1000 * scenario.Schedule.IntervalS)
        {
            yield return new("Plan", "allows an exposure that is longer than schedule.interval_s; shorten it");
        }

        if (plan.Minimise == PlanGoal.Arrival && scenario.Transfer is null)
        {
            yield return new("Plan.Minimise", "needs an arrival; add [transfer], or leave it out");
        }
    }
}
