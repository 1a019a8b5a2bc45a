using Vbn.Api;
using Vbn.Formats.Csv;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Sensors;

namespace Vbn.Tests;

/// <summary>The tool, the library and a campaign are one flight side, so the same frames give them the same states.</summary>
public class EntryPointTests : Sandbox
{
    /// <summary>Of the claim. Times go through text, and a campaign's coasts are integrated in other steps.</summary>
    private const double ToleranceShare = 1e-3;

    [Fact]
    public void ACruiseWithErrorsOfTheCameraAndTheClock() => AssertSameStates(
        "earth-mars-precise", "schedule.legs=2", "schedule.track_s=200", "truth.focal_error=2e-4", "truth.clock_offset_s=0.7");

    [Fact]
    [Slow]
    public void ACruiseWithTwoCameras() => AssertSameStates("two-cameras", "schedule.legs=2", "schedule.track_s=100");

    [Fact]
    [Slow]
    public void ALunarFlyby() => Assert.InRange(AssertSameStates("lunar-flyby"), 20, 100);

    [Fact]
    [Slow]
    public void AHaloOrbit() => Assert.InRange(AssertSameStates(TestData.External("faults/studies/halo.toml"), "schedule.legs=6"), 3, 12);

    /// <summary>The Moon is some 150 px wide, so each frame is too short for its stars.</summary>
    [Fact]
    public void TheManualsLoopUsesEveryFrameOfANearMoon()
    {
        var flight = SimulatedFlight.Load(TestData.External("faults/studies/halo.toml"));
        (AttitudeSolver solver, OrbitEstimator filter) = (new(flight.Setup), new(flight.Setup));
        for (int count = 1; count <= 12; count++)
        {
            Epoch time = flight.Setup.Start.PlusSeconds(count * 4 * 3600);
            Frame frame = flight.Render(time, Rotation.LookingAt(filter.DirectionTo(Body.Moon, time), default));
            FilterStep step = filter.Step(solver.Solve(frame, time));
            Assert.Contains(step.Sightings, sighting => sighting.Body == Body.Moon && sighting.IsUsed);
        }

        double errorKm = (filter.Estimate.State - flight.TruthAt(filter.Estimate.Time)).PositionKm.Length;
        Assert.InRange(errorKm, 0, 3 * filter.Estimate.Sigma.PositionKm.Length);
        Assert.InRange(filter.Estimate.Sigma.PositionKm.Length, 0, 50);
    }

    [Fact]
    public void TheLibraryRendersTheFramesOfACampaignWithAllTheirErrors()
    {
        string[] changes =
            ["schedule.legs=1", "schedule.track_s=0", "truth.k1_error=0.01", "truth.clock_offset_s=500", "sensors.narrow.cy_error_px=3"];
        var flight = SimulatedFlight.Load("two-cameras", sample: 2, changes);
        Campaign campaign = Paper.Campaign("two-cameras", changes);
        TrueCamera narrow = ((CruiseScenario)campaign.Base).AimedCamera;
        var frames =
            new Simulator(campaign).Frames(0, 2).Take(2).Select(one => (one.Label, one.Truth.Pose, one.Frame.Copy().Pixels)).ToList();

        Rotation asStated = narrow.StatedMounting * frames[0].Pose.Attitude;
        IReadOnlyList<SimulatedExposure> exposures = flight.Expose(flight.Setup.Start, asStated);
        Assert.Equal(["camera", "narrow"], exposures.Select(exposure => exposure.Camera));
        Assert.Equal(-500, frames[0].Pose.Epoch.SecondsSince(exposures[0].Time), 1e-6);
        Assert.All(exposures.Zip(frames), pair => Assert.Equal(pair.Second.Pixels, pair.First.Frame.Pixels));
    }

    /// <returns>How often the library used the Moon.</returns>
    private int AssertSameStates(string scenario, params string[] changes)
    {
        Vbn(["render", scenario, .. changes.SelectMany(change => new[] { "--set", change }), "--format", "fits", "--out", At("set")])
            .Succeeded();
        Vbn("navigate", At("set"), "--set", "filter.solution=on_board", "--out", At("out")).Succeeded();
        List<TableRow> ofTool = TestData.Table(At("out/states.csv"));
        Assert.DoesNotContain("duplicates", File.ReadAllText(At("out/summary.json")));

        // The library. A short frame's body is measured once its long frame has come.
        var setup = FlightSetup.Load(At("set/set.toml"));
        (AttitudeSolver solver, OrbitEstimator filter) = (new(setup), new(setup));
        Dictionary<string, string> cameras = TestData.Table(At("set/frames.csv")).ToDictionary(row => row["file"], row => row["camera"]);
        int ofMoon = 0, compared = 0;
        foreach (TableRow row in ofTool)
        {
            Frame frame = ImageFile.Read(At($"set/{row["file"]}"));
            string camera = cameras[row["file"]];
            FilterStep step =
                filter.Step(camera == "" ? solver.Solve(frame, row.Time("time")) : solver.Solve(frame, row.Time("time"), camera));
            ofMoon += step.Sightings.Count(one => one.IsUsed && one.Body == Body.Moon);
            if (step.Attitude is not null)
            {
                AssertSame(row, step.Estimate.State, step.Estimate.Sigma);
                compared++;
            }
        }

        Assert.InRange(compared, ofTool.Count / 2, ofTool.Count);

        // The campaign, wherever it records its errors as a window ends.
        compared = 0;
        SampleEvent? previous = null;
        foreach (SampleEvent happened in new Simulator(Paper.Campaign(scenario, changes)).FlyCase(0, 0))
        {
            if (previous is WindowEnded && happened is Checkpoint { Estimates: [{ } estimate] }
                && ofTool.FindLast(row => Math.Abs(row.Time("time").SecondsSince(estimate.Epoch)) < 1e-3) is { } row)
            {
                AssertSame(row, estimate.State, estimate.SigmaIn(Rotation.Identity));
                compared++;
            }

            previous = happened;
        }

        Assert.InRange(compared, 4, int.MaxValue);
        return ofMoon;
    }

    private static void AssertSame(TableRow row, StateVector state, StateVector sigma)
    {
        StateVector claim = row.State("s");
        Near.Equal(row.State().PositionKm, state.PositionKm, ToleranceShare * claim.PositionKm.Length);
        Near.Equal(row.State().VelocityKmS, state.VelocityKmS, ToleranceShare * claim.VelocityKmS.Length);
        Near.Equal(claim.PositionKm, sigma.PositionKm, ToleranceShare * claim.PositionKm.Length);
    }
}
