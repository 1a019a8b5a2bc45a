using Vbn.Core.Camera;
using Vbn.Core.Time;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Scenarios;

namespace Vbn.Tests;

public class PlanTests : Sandbox
{
    private const string Header = "time,body,exposure_ms,roll_deg\n";

    [Fact]
    [Slow]
    public void APlanIsWrittenFlownAndBudgeted()
    {
        string[] leg = ["earth-mars", "--set", "schedule.legs=2"];
        Assert.Contains("Attack this first", Vbn(["plan", .. leg, "--frames", "8", "--out", At("plan.csv")]).Succeeded().Out);
        Vbn(["plan", .. leg, "--out", At("plan.csv")]).Refused("plan.csv", "--force");
        Assert.Equal(9, File.ReadAllLines(At("plan.csv")).Length);

        Outcome flown = Vbn(["run", .. leg, "--samples", "1", "--set", $"plan.file={At("plan.csv")}", "--out", At("run")]).Succeeded();
        Assert.Equal("", flown.Error);
        Assert.Equal(8, (int)Summary("run")["frames"]!);
        Assert.Contains("Attack this first", File.ReadAllText(At("run/report.html")));

        string[][] budget = [.. File.ReadLines(At("run/budget.csv")).Select(line => line.Split(','))];
        Assert.Equal(["case", "source", "position_3sigma_km", "velocity_3sigma_m_s"], budget[0]);
        Assert.Equal(("photon_noise", "total"), (budget[1][1], budget[^1][1]));
        double totalKm = double.Parse(budget[^1][2]);
        Near.Share(totalKm, Math.Sqrt(budget[1..^1].Sum(row => Math.Pow(double.Parse(row[2]), 2))), 1e-9);
        Near.Share(Summary("run")["cases"]!["MC1"]!["filter_position_3sigma_km"]!.AsArray().Max(axis => (double)axis!), totalKm, 0.03);
    }

    [Fact]
    public void APlanMayEndSoonerThanOneLegWould()
    {
        string path = Write("plan.csv", $"{Header}2027-03-12T00:10:00Z,mars,,\n");
        string[] brief = ["--set", $"plan.file={path}", "--set", "schedule.end=2027-03-12T00:20:00Z", "--samples", "1"];
        Vbn(["run", "earth-mars", .. brief, "--out", At("run")]).Succeeded();
        Assert.Equal(1, (int)Summary("run")["frames"]!);
    }

    [Fact]
    public void EachFrameHasItsRowsTimeExposureAndRoll()
    {
        string path = Write("plan.csv", $"{Header}2027-03-14T06:00:00Z,Mars,100,30\n2027-03-13T00:00:00Z,mars,,250\n");
        var simulator = new Simulator(Paper.Campaign("earth-mars", $"plan.file={path}"));
        var frames = simulator.Frames(0, 0).Select(frame => (frame.Truth.Pose, Pixels: frame.Frame.Copy(), frame.Cases[0].Fix)).ToArray();
        Assert.Equal(["2027-03-13T00:00:00.000Z", "2027-03-14T06:00:00.000Z"], frames.Select(frame => IsoTime.Format(frame.Pose.Epoch)));
        Near.Angles(250, ImagePointing.Of(Paper.Camera, frames[0].Pose.Attitude).UpPositionAngle.Degrees, 2);
        Near.Angles(30, ImagePointing.Of(Paper.Camera, frames[1].Pose.Attitude).UpPositionAngle.Degrees, 2);
        Assert.Equal(2.5 * Math.Log10(4), frames[0].Fix.Field!.ZeroPointMagnitude - frames[1].Fix.Field!.ZeroPointMagnitude, 0.2);
        Frame again = simulator.Render(0, 0, 1, frames[1].Pose);
        Assert.True(frames[1].Pixels.Pixels.SequenceEqual(again.Pixels));
    }

    [Theory]
    [InlineData("2027-03-13,marz,,", "line 3", "marz")]
    [InlineData("2028-03-13,mars,,", "line 3", "outside the flight")]
    [InlineData("2027-03-12T12:00:00,earth,,", "line 3", "has ended")]
    [InlineData("2027-03-13,mars,0,", "line 3", "exposure_ms")]
    [InlineData("2027-03-13,mars,,north", "line 3", "roll_deg")]
    [InlineData("soon,mars,,", "line 3", "time")]
    public void ABadRowIsRefusedWithItsPlace(string row, params string[] mentions) =>
        Run($"{Header}2027-03-12T12:00:00,mars,,\n{row}\n").Refused(["plan.csv", .. mentions]);

    [Fact]
    public void AnEditThatBreaksALimitIsReported()
    {
        string plan = $"{Header}2027-03-13T00:00:00,mars,,\n2027-03-13T00:05:00,earth,,\n2027-03-14T01:00:00,mars,,\n";
        string error = Run(plan, "beacons.sun_exclusion_deg=90", "plan.busy.pass={ start_days = 2, days = 1 }").Succeeded().Error;
        Assert.Contains("earth at 2027-03-13T00:05:00.000Z is nearer to the Sun", error);
        Assert.Contains("earth at 2027-03-13T00:05:00.000Z leaves less than schedule.slew_s", error);
        Assert.Contains("mars at 2027-03-14T01:00:00.000Z falls within schedule.slew_s of plan.busy.pass", error);
    }

    [Theory]
    [InlineData("los-earth-mars", "seed=1", "with images")]
    [InlineData("earth-mars", "plan.busy.all={ start_days = 0, days = 200 }", "never free")]
    [InlineData("earth-mars", "beacons.magnitude_limit=-9", "no beacon")]
    [InlineData("earth-mars", "plan.longest_exposure_ms=2e5", "interval_s")]
    [InlineData("earth-mars", "plan.max_gap_days=0.1", "plan.frames is 740")]
    [InlineData("earth-mars", "plan.minimise=arrival", "[transfer]")]
    public void WhatCannotBePlannedIsRefused(string scenario, string setting, string mention) =>
        Vbn("plan", scenario, "--set", setting, "--out", At("plan.csv")).Refused(mention);

    [Fact]
    [Slow]
    public void TheBundledPlanKeepsItsLimitsAndMeetsItsFigure()
    {
        Campaign campaign = Paper.Campaign("earth-mars-planned");
        var scenario = (CruiseScenario)campaign.Base;
        var mismatch = (CruiseScenario)Paper.Campaign("earth-mars-mismatch").Base;
        Assert.Equal(
            (mismatch.AimedCamera.Rendering, mismatch.Flight.InitialState, mismatch.End),
            (scenario.AimedCamera.Rendering, scenario.Flight.InitialState, scenario.End));
        Assert.Empty(UnusedScenarioSettings.Of(campaign));
        Assert.InRange(scenario.FramesPerSample, 1, mismatch.FramesPerSample);
        Assert.InRange(Paper.Flown("earth-mars-planned", "covariance_only=true")[0].Final!.Sigma.PositionKm.X, 100, 1200 / 3);
    }

    private Outcome Run(string plan, params string[] settings) => Vbn(
    [
        "run", "earth-mars", "--covariance-only", "--set", $"plan.file={Write("plan.csv", plan)}", "--out", At("run"),
        .. settings.SelectMany(setting => (string[])["--set", setting]),
    ]);
}
