using Vbn.ImageProcessing.Fitting;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Techniques;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Statistics;

namespace Vbn.Tests;

public class PreciseProfileTests
{
    private static readonly string[] TwoShortLegs = ["schedule.legs=2", "schedule.track_s=900"];

    [Fact]
    public void UnderTheHardSkyPlanetsAreFoundFarBetterThanByTheCentroid()
    {
        CaseResult precise = Fly(), paper = Fly("profile=\"paper\"");
        Assert.InRange(precise.Images.BeaconRmsPx, 0, 0.015);
        Assert.InRange(paper.Images.BeaconRmsPx, 0.05, 0.5);
        Assert.InRange(precise.Images.CrossBoresightRmsArcsec, 0, 0.5);
        Assert.InRange(precise.History[^1].Nees, 0, 22.5);
    }

    [Theory]
    [Slow]
    [InlineData("precise.phase=false")]
    [InlineData("precise.fit_planets=false")]
    public void EachStepIsNeeded(string without) => Assert.True(Fly(without).Images.BeaconRmsPx > 3 * Fly().Images.BeaconRmsPx);

    /// <summary>The paper's rule sees only geometry, so it takes a near asteroid that is too faint to measure well.</summary>
    [Fact]
    public void ChoosingByCovariancePassesOverAFaintBeacon()
    {
        string[] withAsteroid =
        [
            "schedule.legs=10", "schedule.track_s=0", "covariance_only=true", "asteroids.vesta={}", "asteroids.ceres={}",
            "beacons.magnitude_limit=9", "beacons.candidates=[\"earth\", \"jupiter\", \"ceres\", \"vesta\"]",
        ];
        CaseResult byCovariance = Fly(withAsteroid), byGeometry = Fly([.. withAsteroid, "precise.choose_by_covariance=false"]);
        Assert.All(byGeometry.Pairs, pair => Assert.Matches("vesta|ceres", pair[1].Name));
        Assert.Equal("jupiter", byCovariance.Pairs[0][1].Name);
        Assert.InRange(byCovariance.History[^1].Sigma.PositionKm.Length / byGeometry.History[^1].Sigma.PositionKm.Length, 0, 0.7);
    }

    [Fact]
    [Slow]
    public void AKnownManoeuvreIsFlownByBothSidesAndItsErrorIsAllowedFor()
    {
        CaseResult burned = Fly(
            "schedule.legs=4", "manoeuvres.one={ epoch = \"2027-03-27 TDB\", delta_v_m_s = [100, -50, 20], sigma_m_s = 5 }");
        Assert.Equal((0, 0), (burned.Images.Recoveries, burned.Images.LostWindows));
        Assert.InRange(burned.History[^1].Nees, 0, 22.5);
        Assert.True(burned.History[^1].Sigma.VelocityKmS.Length > 1.2 * Fly("schedule.legs=4").History[^1].Sigma.VelocityKmS.Length);
    }

    [Theory]
    [Slow]
    [InlineData(0)]
    [InlineData(0.15)]
    public void ASaturatedSpotsWholeLightIsRecovered(double wingShare)
    {
        var simulator = new Simulator(Paper.Campaign("earth-mars-precise", [.. TwoShortLegs, $"optics.wing_share={wingShare}"]));
        Assert.All(simulator.Frames(0, 0).Where(frame => frame.Index % 5 == 0), frame =>
        {
            (StarFix fix, FrameResult step, _) = frame.Cases[0];
            Sighting sighting = step.Sightings.Single(one => one.Body == frame.Target);
            Stamp stamp = fix.Detail!.Stamps.MinBy(one => (one.Spike - sighting.Measured!.Value).Length)!;
            Assert.Equal(sighting.Search.Planet.Magnitude,
                fix.Field!.ZeroPointMagnitude - 2.5 * Math.Log10(WingFit.FluxDn(stamp, fix.Detail.Shape)!.Value), 1.0);
        });
    }

    private static CaseResult Fly(params string[] more) =>
        new Simulator(Paper.Campaign("earth-mars-precise", [.. TwoShortLegs, .. more])).Run(0).Cases[0];
}
