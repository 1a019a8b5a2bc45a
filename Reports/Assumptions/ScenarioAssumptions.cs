using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Formats.Files;
using Vbn.Pipeline.Flight;
using Vbn.Render.Settings;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;
using Vbn.Simulation.Sensors;
using static Vbn.Reports.Assumptions.FlightAssumptions;

namespace Vbn.Reports.Assumptions;

/// <summary>What a scenario assumes, in words.</summary>
internal static class ScenarioAssumptions
{
    public static TextTable Of(Campaign campaign)
    {
        Case only = campaign.Cases[0];
        (IScenario scenario, Ephemeris ephemeris) =
            campaign.Cases.Count == 1 ? (only.Scenario, campaign.EphemerisOf(only)) : (campaign.Base, campaign.Ephemeris);
        IEnumerable<(string, string)> rows = scenario switch
        {
            CruiseScenario cruise => OfCruise(cruise, ephemeris),
            TriangulationScenario triangulation => OfTriangulation(triangulation, ephemeris),
            FormationScenario formation => OfFormation(formation),
            _ => [],
        };
        return Table(rows, campaign.Cases.Count == 1 ? "What was assumed" : "What was assumed, where a case does not differ");
    }

    private static IEnumerable<(string, string)> OfCruise(CruiseScenario scenario, Ephemeris ephemeris)
    {
        foreach (TrueCamera camera in scenario.Cameras)
        {
            yield return (TopicOf(camera.Name), $"{Camera(camera.Rendering.Camera)} {Optics(camera.Rendering)}");
        }

        foreach ((string name, _) in scenario.Tables)
        {
            yield return (Words.Capitalised(name), Instrument(name, scenario.Flight));
        }

        yield return ("Sky", scenario.HasCameras ? Sky(scenario) : "");
        if (scenario.Poses is { } poses)
        {
            yield return ("Poses", $"Single frames, from random places within {Words.Setting(poses.HalfWidthAu)} au of the Sun on each "
                + $"ecliptic axis, over {Words.Setting(poses.SpanDays)} days from {Date(poses.Epoch)}. The flight side is given each "
                + $"position to {Words.Setting(poses.SigmaPositionKm)} km, 1σ on each axis.");
            yield return ("Method", $"The {StoredJson.Name(scenario.Flight.Profile)} profile, lost in space and with no filter.");
        }
        else if (scenario.Flight.InitialState is { } start)
        {
            yield return ("Orbit", $"{Start(start, ephemeris)} {Course(scenario)}");
            yield return ("Schedule", Schedule(scenario));
            yield return ("True forces", $"{TrueForces(scenario)} {Spacecraft(scenario.Flight)}");
            Vec3 startKm = start.SunCentred(ephemeris).PositionKm;
            yield return ("Filter's forces", Forces(ForceChoice.For(scenario.Flight, ephemeris, start.Epoch, startKm)));
            yield return ("Method", Method(scenario.Flight));
        }
    }

    private static string Optics(RenderSettings camera)
    {
        (OpticsSettings optics, DetectorSettings detector) = (camera.Optics, camera.Detector);
        IEnumerable<string> byBody = optics.Bodies?.Entries.Select(body => $"{Words.Setting(body.Table.ExposureMs)} ms for {body.Name}")
            ?? [];
        string exposures = Words.List([$"{Words.Setting(optics.ExposureMs)} ms", .. byBody], "and");
        return $"An aperture of {Words.Number(optics.FocalLengthMm / optics.FNumber)} mm, exposed for {exposures}. Spots have a deviation "
            + $"of {Words.Setting(optics.DefocusPx)} px. The detector has {Words.Setting(detector.ReadNoiseE)} e⁻ of read noise, "
            + $"{Words.Count(detector.HotPixels, "hot pixel")}, and {Words.Count(detector.CosmicRays, "cosmic ray")} a frame.";
    }

    private static string Sky(CruiseScenario scenario)
    {
        (SkySettings sky, PointingSettings pointing) = (scenario.World.Sky, scenario.World.Pointing);
        string aim = scenario.Poses is null
            ? $" The camera's aim is off by {Words.Setting(pointing.BiasSigmaDeg)}°, "
                + $"with {Words.Setting(pointing.JitterSigmaDeg)}° of jitter."
            : "";
        string[] drawn = [.. scenario.Random.Entries.Select(entry => entry.Name)];
        return $"Stars to V {Words.Setting(sky.StarMagnitudeLimit)}, and planets as {(sky.Discs ? "sunlit discs" : "points")}"
            + $"{(sky.Moon ? ", with moons" : "")}. A beacon is brighter than V {Words.Setting(scenario.Beacons.MagnitudeLimit)}, and over "
            + $"{Words.Setting(scenario.Beacons.SunExclusionDeg)}° from the Sun.{aim}"
            + (drawn.Length > 0 ? $" Each frame draws its own {Words.List(drawn, "and")}." : "");
    }

    private static string Course(CruiseScenario scenario)
    {
        string days = $"The flight lasts {Words.Number(scenario.End.SecondsSince(scenario.Start) / Constants.SecondsPerDay)} days.";
        if (scenario.Transfer is not { } transfer)
        {
            return scenario.World.Trajectory is null ? days : $"{days} It follows a trajectory from a file.";
        }

        if (transfer.Rendezvous is { } stop)
        {
            return $"{days} It is to stop {Words.Number(stop.StationKm.Length)} km from {Words.Capitalised(transfer.To)} on "
                + $"{Date(transfer.Arrival)}, after {Words.Count(stop.Steps, "braking burn")} "
                + $"good to {Words.Setting(100 * transfer.ExecutionSigma)}%.";
        }

        string aim = transfer.AltitudeKm is { } altitudeKm
            ? $"{Words.Setting(altitudeKm)} km up"
            : $"at B·T {Words.Setting(transfer.BTKm ?? 0)} km and B·R {Words.Setting(transfer.BRKm ?? 0)} km";
        return $"{days} It is to pass {Words.Capitalised(transfer.To)} on {Date(transfer.Arrival)}, {aim}, after "
            + $"{Words.Count(transfer.Corrections.Entries.Count, "correction")} good to {Words.Setting(100 * transfer.ExecutionSigma)}%.";
    }

    private static string Schedule(CruiseScenario scenario)
    {
        if (scenario.HasPlan)
        {
            return $"A plan of {Words.Count(scenario.PlanRows.Count(), "sighting")}.";
        }

        string Phase(IGrouping<string, Leg> legs)
        {
            ScheduleSettings timing = legs.First().Timing;
            string bodies = legs.First().Bodies is { } named
                ? Words.List([.. named.Names.Select(Words.Capitalised)], "and")
                : "two beacons";
            string pace = timing.FramesPerWindow > 1 ? $", {Words.Setting(timing.IntervalS)} s apart" : "";
            return $"{(legs.Key == "" ? "" : $"{Words.Capitalised(legs.Key)}: ")}{Words.Count(legs.Count(), "leg")} on {bodies}. A leg has "
                + $"two windows of {Words.Count(timing.FramesPerWindow, "sighting")}{pace}, "
                + $"and coasts for {Words.Setting(timing.CoastDays)} days.";
        }

        return string.Join(' ', scenario.Timeline.Legs().GroupBy(leg => leg.Phase).Select(Phase));
    }

    private static string TrueForces(CruiseScenario scenario)
    {
        TruthSettings truth = scenario.World.Truth;
        string random = truth.ResidualSigmaKmS2 + truth.RadiationSigmaKmS2 > 0
            ? $" Random accelerations of {Words.Setting(truth.ResidualSigmaKmS2)} and {Words.Setting(truth.RadiationSigmaKmS2)} km/s²."
            : "";
        string untold = truth == truth.AsDescribed() ? "" : " [truth] also has errors that the flight side is not told of.";
        return Forces(truth.Forces(scenario.Flight.Spacecraft)) + random + untold;
    }

    private static (string, string)[] OfTriangulation(TriangulationScenario scenario, Ephemeris ephemeris) =>
    [
        ("Directions", $"One every {Words.Setting(scenario.Triangulation.IntervalS)} s, "
            + $"good to {Words.Setting(scenario.Directions.SigmaArcsec)}″ "
            + $"(1σ), to {(scenario.Notional is null ? "real" : "notional")} beacons."),
        ("Orbit", $"{Start(scenario.Reference, ephemeris)} "
            + $"The spacecraft leaves that reference at {Words.Setting(scenario.Cruise.RetrogradeMS)} m/s."),
        ("Schedule", $"{Words.Count(scenario.Cruise.Restarts, "fresh start")}, {Words.Setting(scenario.Cruise.RestartDays)} days apart, of "
            + $"{Words.Count(scenario.SightingsPerRun, "sighting")} each."),
        ("True forces", Forces(scenario.Truth.Forces(scenario.Spacecraft))),
    ];

    private static (string, string)[] OfFormation(FormationScenario scenario) =>
    [
        ("Formation", $"{Words.Count(scenario.Members.Entries.Count + 1)} spacecraft. Their links measure angles to "
            + $"{Words.Setting(scenario.Link.AngleSigmaRad)} rad, and ranges to a share of {Words.Setting(scenario.Link.RangeSigma)}."),
        ("Radio", $"{Words.Count(scenario.Stations.Entries.Count, "station")}, "
            + $"with a pulse every {Words.Setting(scenario.Radio.PeriodS)} s that is "
            + $"timed to {Words.Setting(scenario.Radio.ArrivalSigmaS)} s"
            + (scenario.Radio.Doppler ? $", and Doppler good to {Words.Setting(scenario.Radio.DopplerSigmaHz)} Hz." : ".")),
        ("Camera", scenario.MoonCamera is { } camera ? $"It sees the Moon's direction to {Words.Setting(camera.SigmaRad)} rad." : ""),
        ("Orbit", scenario is FormationFilterScenario orbit
            ? $"About the Moon, for {Words.Setting(orbit.Hours)} hours."
            : "From the Earth to the Moon."),
        ("Forces", "The pull of the Earth and the Moon."),
    ];
}
