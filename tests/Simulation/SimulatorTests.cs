using Vbn.Pipeline.Instruments;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;

namespace Vbn.Tests;

public class SimulatorTests
{
    /// <summary>The expected figures are from an independent linear covariance analysis.</summary>
    [Fact]
    [Slow]
    public void OneWholeSampleMeetsTheExpectedFigures()
    {
        SampleResult result = Run(Paper.Campaign("light-effects"));
        CaseResult corrected = result.Cases[0];
        ErrorPoint final = corrected.History[^1];
        Assert.Equal((740, 740L, 720L), (result.Frames, corrected.Images.GoodAttitudes, corrected.Images.Tracked));
        Assert.InRange(corrected.Images.BeaconCorrect, 733, 740);
        Assert.InRange(corrected.Images.BeaconRmsPx, 0.06, 0.11);
        Assert.Equal(10, corrected.Pairs.Count);
        Assert.All(corrected.Pairs, pair => Assert.Equal([Body.Earth, Body.Mars], pair));
        Assert.Equal(10 * (10 + 2.5 / 24), final.Days, 1e-9);
        Assert.All([0, 1, 2], axis =>
        {
            Near.Share(new Vec3(3321, 1178, 561)[axis], 3 * final.Sigma.PositionKm[axis], 0.01);
            Near.Share(new Vec3(0.571, 0.130, 0.108)[axis], 3000 * final.Sigma.VelocityKmS[axis], 0.01);
        });
        Assert.InRange(final.Nees, 0, 22.5);

        // The cases share their frames and their starting error, so what separates them is the model.
        double BiasKm(int index) => (result.Cases[index].History[^1].Error - final.Error).PositionKm.Length;
        Assert.All(result.Cases, one => Assert.Equal(corrected.History[0], one.History[0]));
        Near.Share(10_000, BiasKm(1), 0.3);
        Near.Share(3_000, BiasKm(2), 0.3);
        Near.Share(7_000, BiasKm(3), 0.3);
        Assert.InRange(BiasKm(4), 0, 300);
        Assert.InRange(result.Cases[4].Images.CrossBoresightRmsArcsec, 8, 20);
    }

    [Fact]
    public void TheStartingErrorIsDrawnFromTheStatedCovariance()
    {
        double Rms(double scale) => Math.Sqrt(Enumerable.Range(0, 3000).Average(sample =>
            ((Paper.Scenario with { World = new() { Truth = new() { InitialErrorScale = scale } } })
                .InitialEstimate(new(1, sample)).IcrfState
                - Paper.StartState)
            .PositionKm.LengthSquared / 3));
        Near.Share(1e4, Rms(1), 0.03);
        Near.Share(3e4, Rms(3), 0.03);
    }

    [Fact]
    public void AFilterThatRefusesEverySightingSaysSoAndRecovers()
    {
        string[] farOff = ["schedule.legs=4", "schedule.track_s=1100", "truth.initial_error_scale=20"];
        CaseResult stuck = Run(Paper.Campaign("earth-mars", [.. farOff, "filter.recover_after=0"])).Cases[0];
        CaseResult recovered = Run(Paper.Campaign("earth-mars", farOff)).Cases[0];
        Assert.InRange(stuck.Images.LostWindows, 4, 8);
        Assert.True(stuck.History[^1].Nees > 100);
        Assert.InRange(recovered.Images.Recoveries, 1, 6);
        Assert.Contains(recovered.Failures, failure => failure.Fault.Reason.Contains("widened"));
        Assert.InRange(recovered.History[^1].Error.PositionKm.Length, 0, 10_000);
        Assert.InRange(recovered.History[^1].Nees, 0, 30);
    }

    [Fact]
    public void WithNoPlanetsInTheSkyTheFilterOnlyPropagates()
    {
        CaseResult result = Run(Paper.Campaign("earth-mars", "schedule.legs=2", "schedule.track_s=900",
            "sky.planets=false", "detector.cosmic_rays=50")).Cases[0];
        Assert.Equal((40, 0, 4), (result.Images.Count(FailureCause.BeaconMissed), result.Images.Recoveries, result.Images.LostWindows));
        Assert.True(result.History[^1].Sigma.PositionKm.X > 1e5);
    }

    [Fact]
    public void TheCameraIsPointedByTheEstimateAndNotTheTruth()
    {
        double OffCentrePx(string errorScale)
        {
            Campaign campaign = Paper.Campaign(
                "earth-mars", "pointing.bias_sigma_deg=0", "pointing.jitter_sigma_deg=0", $"truth.initial_error_scale={errorScale}");
            FrameProcessed first = new Simulator(campaign).Frames(0, 0).First();
            return (first.Truth.PositionOf(first.Target)!.Value - Paper.Camera.Centre).Length;
        }

        Assert.InRange(OffCentrePx("0"), 0, 0.5);
        Assert.InRange(OffCentrePx("100"), 5, 200);
    }

    [Fact]
    public void RandomPosesShowAPlanetAndAreNeverWrong()
    {
        Campaign campaign = Paper.Campaign("image-robustness");
        var simulator = new Simulator(campaign);
        var statistics = new CampaignStatistics(campaign);
        Enumerable.Range(0, 100).Select(simulator.Run).ToList().ForEach(statistics.Add);
        Assert.Equal(100, statistics.Frames);
        Assert.All(statistics.Cases, one => Assert.Equal((100, 100), (one.Images.GoodAttitudes, one.Images.BeaconsSought)));
        Assert.InRange(statistics.Cases[0].Images.BeaconCorrect, 95, 100);
        Assert.InRange(statistics.Cases[3].Images.BeaconCorrect, 82, 100);
    }

    [Fact]
    public void AnAsteroidsEphemerisErrorDoesNotAverageAway()
    {
        // This one passes so near that it is always chosen, and its error is then several pixels.
        Campaign campaign = Paper.Campaign(
            "earth-mars", "schedule.legs=2", "schedule.track_s=900", "beacons.sun_exclusion_deg=0",
            "beacons.magnitude_limit=9.5", "optics.exposure_ms=3000",
            "asteroids.near.h=8", "asteroids.near.sigma_km=5000",
            "asteroids.near.elements={epoch = \"2027-03-12 TDB\", a_au = 1.4, e = 0, i_deg = 3, "
                + "node_deg = 100, periapsis_deg = 0, mean_anomaly_deg = 56}");
        var simulator = new Simulator(campaign);
        CaseResult[] results = [.. Enumerable.Range(0, 12).Select(sample => simulator.Run(sample).Cases[0])];
        Assert.All(results, result => Assert.Contains(result.Pairs[0], body => body.Name == "near"));
        Assert.InRange(results.Sum(result => result.Images.BeaconCorrect), 0.95 * 12 * 40, 12 * 40);
        Assert.InRange(results.Average(result => result.History[^1].Nees), 2, 10);
    }

    [Fact]
    public void AStoredPoseGivesTheFrameThatTheFilterMet()
    {
        var simulator = new Simulator(Paper.Campaign("earth-mars"));
        FrameProcessed met = simulator.Frames(0, 3).ElementAt(5);
        Assert.True(met.Frame.Pixels.SequenceEqual(simulator.Render(0, 3, 5, met.Truth.Pose).Pixels));
    }

    private static SampleResult Run(Campaign campaign) => new Simulator(campaign).Run(0);
}
