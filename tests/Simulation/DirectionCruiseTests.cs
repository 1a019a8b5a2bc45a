using Vbn.Reports;
using Vbn.Simulation.Statistics;

namespace Vbn.Tests;

public class DirectionCruiseTests
{
    /// <summary>The figures are from an independent linear covariance analysis on DE405.</summary>
    [Theory]
    [InlineData("los-earth-mars", 424, 139, 85, 0.038, 0.023, 0.014)]
    [InlineData("los-venus", 21, 95, 29, 0.023, 0.016, 0.021)]
    [InlineData("los-cassini", 2086, 2325, 1137, 0.162, 0.150, 0.080)]
    [InlineData("earth-mars", 3321, 1178, 561, 0.571, 0.130, 0.108)]
    public void TheCovarianceAloneIsTheExpectedOne(string scenario, double x, double y, double z, double vx, double vy, double vz)
    {
        double[] sigmas = Paper.Flown(scenario, "covariance_only=true")[0].Final!.Sigma.ToArray();
        Assert.All(new[] { x, y, z, vx / 1000, vy / 1000, vz / 1000 }.Zip(sigmas), pair => Near.Share(pair.First, 3 * pair.Second, 0.08));
    }

    [Theory]
    [Slow]
    [InlineData("los-earth-mars", 8)]
    [InlineData("los-venus", 14)]
    [InlineData("m-argo", 20)]
    public void TheSamplesStayInsideTheFiltersBoundsAndTheCovarianceAloneAgrees(string scenario, int legs)
    {
        CaseStatistics sampled = Paper.Flown(scenario, "samples=40", $"schedule.legs={legs}")[0];
        Assert.InRange(sampled.Final!.Nees, 4, 8);
        Assert.InRange(sampled.ShareWithinBounds, 0.99, 1);
        Assert.Equal(1, sampled.Measurements!.MeanNis!.Value, 0.03);
        Near.Share(
            sampled.Final.Sigma.PositionKm.Length,
            Paper.Flown(scenario, "covariance_only=true", $"schedule.legs={legs}")[0].Final!.Sigma.PositionKm.Length, 0.05);
    }

    [Theory]
    [InlineData("los-earth-mars", "directions.light_time=false")]
    [InlineData("los-earth-mars", "directions.aberration=false")]
    [InlineData("m-argo", "truth.thrust_error_scale=5")]
    public void AFilterThatIgnoresAnEffectIsCalledOverconfident(string scenario, string neglect) =>
        Assert.Equal(Consistency.Overconfident, Paper.Flown(scenario, "samples=4", "schedule.legs=8", neglect)[0].Verdict);

    /// <summary>The condition numbers are those of Andreis et al. (2022), Table 6.</summary>
    [Fact]
    public void TheFiveFormsAgreeAndAreConditionedAsPublished()
    {
        IReadOnlyList<CaseStatistics> forms = Paper.Flown("filter-schemes", "samples=2");
        Assert.All(forms, form => Near.Equal(forms[0].Final!.Bias.PositionKm, form.Final!.Bias.PositionKm, 0.001));
        Assert.Equal([33, 16, 32, 25, 12], forms.Select(form => (int)(Math.Log10(form.ConditionNumber!.Value) + 1e-6)));
    }

    [Fact]
    public void EveryFormDrivesThePixelFilter()
    {
        IReadOnlyList<CaseStatistics> forms = Paper.Flown(
            "earth-mars-precise", "samples=1", Sandbox.Short[1], Sandbox.Short[3], "sweep.key=filter.form",
            "sweep.values=['standard','A','B','C','D']");
        Assert.All(forms, form => Assert.Equal((12, 0), (form.Images.Frames, form.Images.Failures.Count)));
        Assert.All(forms, form => Near.Equal(forms[0].Final!.Bias.PositionKm, form.Final!.Bias.PositionKm, 0.01));
    }

    [Fact]
    public void AFixedPairIsKeptAndCostsAccuracy()
    {
        IReadOnlyList<CaseStatistics> cases = Paper.Flown("los-fixed-pair", "covariance_only=true");
        Assert.NotEmpty(cases[1].Pairs);
        Assert.All(cases[1].Pairs, pair => Assert.Equal([Body.Mars, Body.Jupiter], pair));
        Assert.True(
            Quantity.Position.WorstThreeSigma(cases[1].Final!.Sigma) > 1.5 * Quantity.Position.WorstThreeSigma(cases[0].Final!.Sigma));
    }

    [Fact]
    public void AnAsteroidsEphemerisErrorIsAllowedFor() => Assert.InRange(
        Paper.Flown(
            "los-earth-mars", "samples=40", "schedule.legs=6", "asteroids.ceres.sigma_km=20000",
            "beacons.magnitude_limit=12", "beacons.candidates=['mars','ceres']")[0]
            .Final!.Nees,
        4, 8);

    [Theory]
    [Slow]
    [InlineData("m-argo-images")]
    [InlineData("earth-mars-precise")]
    public void AnImageCruisesCovarianceAloneIsThatOfItsFrames(string scenario)
    {
        // A 3σ gate rejects one good sighting in 200, and there are over a hundred here.
        CaseStatistics Flown(string mode) =>
            Paper.Flown(scenario, mode, "schedule.legs=4", "schedule.track_s=600", "filter.gate_sigma=4")[0];
        CaseStatistics rendered = Flown("samples=2");
        Assert.Empty(rendered.Images.Failures);
        Assert.InRange(rendered.Final!.Nees, 0, 12);
        Near.Share(rendered.Final.Sigma.PositionKm.Length, Flown("covariance_only=true").Final!.Sigma.PositionKm.Length, 0.1);
    }
}
