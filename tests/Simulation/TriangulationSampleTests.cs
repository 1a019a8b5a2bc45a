using Vbn.Reports;
using Vbn.Simulation.Events;
using Vbn.Simulation.Statistics;

namespace Vbn.Tests;

public class TriangulationSampleTests
{
    private static readonly string[] Sparse = ["samples=12", "cruise.restarts=5", "cruise.restart_days=50"];

    [Fact]
    public void ADayReachesThePapersAccuracyAndOnlyTheExactFormHoldsNearMars()
    {
        IReadOnlyList<CaseStatistics> cases = Paper.Flown("ifod-cruise", Sparse);
        Assert.InRange(Quantity.Position.Median(cases[0]), 100, 600);
        Assert.InRange(cases[0].History.Max(at => at.Nees), 3, 8);
        Assert.Equal(Consistency.Overconfident, cases[1].Verdict);
    }

    [Fact]
    public void TheBestTargetGainsAccuracyAndAnUpdateAtEverySightingGainsTime()
    {
        IReadOnlyList<CaseStatistics> cases = Paper.Flown("ifod-improvements", [.. Sparse, "covariance_only=true"]);
        double After(int index, int sightings) =>
            cases[index].Curves.Single(curve => curve.Plot == CurvePlot.Convergence).RootMeanSquares().ElementAt(sightings - 5).Rms;
        Near.Share(After(0, 120), After(1, 120), 0.01);
        Assert.InRange(After(1, 19) / After(0, 19), 0, 0.8);
        Assert.InRange(After(2, 120) / After(0, 120), 0, 0.8);
    }

    [Fact]
    [Slow]
    public void AnAsteroidOffItsEphemerisLeavesEveryFormOfUpdateConsistent() => Assert.All(
        Paper.Flown("ifod-improvements", [.. Sparse, "asteroids.ceres.sigma_km=3000"]),
        flown => Assert.InRange(flown.History.Average(at => at.Nees), 3, 8));

    [Fact]
    public void TheWheelIsUnbiasedEvenAboutTheReference()
    {
        CaseStatistics wheel = Paper.Flown("ifod-wheel", [.. Sparse, "triangulation.linearisation=reference"])[0];
        Assert.InRange(Quantity.Position.Largest(wheel), 3, 20);
        Assert.InRange(wheel.History.Average(at => at.Nees), 2, 7);
    }

    [Fact]
    public void WithOneBeaconInSightThereIsNoEstimate()
    {
        CaseStatistics blind = Paper.Flown("ifod-cruise", "samples=1", "cruise.restarts=2", "beacons.candidates=['mars']")[0];
        Assert.Equal((null, 0, 240), (blind.Final, blind.Measurements!.Used, blind.Measurements.Lost));
    }
}
