using Vbn.Pipeline.Formation;
using Vbn.Simulation.Events;
using Vbn.Simulation.Statistics;

namespace Vbn.Tests;

public class FormationSampleTests
{
    [Theory]
    [Slow]
    [InlineData("formation-1-2")]
    [InlineData("formation-2-1")]
    public void BothFiltersEndWithinThePapersErrorsAndKnowIt(string scenario) => Assert.All(Paper.Flown(scenario, "samples=8"), one =>
    {
        Assert.InRange(one.Final!.Error.PositionKm.Length, 0.05, one.Case.Name.StartsWith("30s", StringComparison.Ordinal) ? 1 : 10);
        Assert.InRange(one.Final.Nees, 2.5, 11);
    });

    [Fact]
    [Slow]
    public void IteratedUpdatesSurviveAFirstGuessThatMisplacesEachSpacecraft() => Assert.InRange(
        Paper.Flown("formation-1-2", "samples=12", "hours=4", "first_guess.random=true",
            "unscented.update_iterations=6")[0].Final!.Nees, 3, 10);

    /// <summary>These expose errors of under a metre in the models, which the paper's noise hides.</summary>
    [Theory]
    [Slow]
    [InlineData("radio.arrival_sigma_s=1e-8")]
    [InlineData("radio.doppler_sigma_hz=0.1")]
    public void APreciseRadioLeavesTheFilterConsistentOverTwoOrbits(string precise) =>
        Assert.InRange(Paper.Flown("formation-1-2", "samples=10", "hours=40", precise)[0].Final!.Nees, 3, 10);

    /// <summary>Over an hour the clock gains 1079 km. Thirty beats of 1 m/s for 120 s leave 0.66 km.</summary>
    [Theory]
    [Slow]
    [InlineData("heartbeat", 0.66, 0.3)]
    [InlineData("none", 1079.25, 1e-4)]
    public void TheHeartbeatTakesOutTheDrift(string correction, double expectedKm, double share) => Near.Share(
        expectedKm,
        Paper.Flown("formation-1-2", "samples=40", "hours=1", $"radio.clock_correction={correction}")[0].Curves
            .Single(curve => curve.Plot == CurvePlot.Clock).RootMeanSquares().Last().Rms,
        share);

    /// <summary>A range of ½at² grows by at Δt in a beat less the ½aΔt² that the last shift overstates.</summary>
    [Theory]
    [InlineData("Heartbeat", 0)]
    [InlineData("HeartbeatOneEnded", -10 * 0.5 * 1e-4 * 120 * 120)]
    public void AccelerationMisleadsOnlyAOneEndedHeartbeat(string correction, double expectedKm)
    {
        var heartbeat = new Heartbeat(new() { ClockCorrection = Enum.Parse<ClockCorrection>(correction) });
        for (double timeS = 0; timeS <= 1200; timeS += 120)
        {
            double shiftHz = -12e9 * 1e-4 * timeS / Constants.LightSpeedKmS;
            heartbeat.Update(
                new(timeS, [[new(0.5e-4 * timeS * timeS / Constants.LightSpeedKmS + 1e-6 * timeS, shiftHz)]], shiftHz, [], null));
        }

        Assert.Equal(expectedKm, Constants.LightSpeedKmS * (heartbeat.AheadS - 1.2e-3), 1e-6);
    }

    [Theory]
    [InlineData("formation-fix-toa")]
    [InlineData("formation-fix-tdoa")]
    [InlineData("formation-fix-doppler")]
    public void ExactMeasurementsFixEveryPointOfTheTransfer(string scenario)
    {
        CaseStatistics exact = Paper.Flown(scenario, "covariance_only=true")[0];
        Assert.Equal(0, exact.Measurements!.Lost);
        Assert.NotEmpty(exact.History);
        Assert.All(exact.History, at => Assert.InRange(at.Error.PositionKm.Length / at.Sigma.PositionKm.Length, 0, 0.02));
    }

    [Theory]
    [Slow]
    [InlineData("formation-fix-toa", 3)]
    [InlineData("formation-fix-doppler", 6)]
    public void AFixKnowsItsErrorEvenWhereThatIsCurved(string scenario, int freedoms) => Assert.All(
        Paper.Flown(scenario, "samples=20", "transfer.sensitivity=false"),
        flown => Near.Share(freedoms, flown.History.Average(at => at.Nees), 0.2));

    [Theory]
    [Slow]
    [InlineData("formation-fix-tdoa")]
    [InlineData("formation-fix-doppler")]
    public void TheFinestLinkAllowedLosesNoFix(string scenario)
    {
        string[] finest = ["samples=2", "transfer.sensitivity=false", "link.angle_sigma_rad=1e-7", "link.range_sigma=1e-7"];
        MeasurementTally fixes = Paper.Flown(scenario, finest)[0].Measurements!;
        Assert.NotEqual(0, fixes.Used);
        Assert.Equal(0, fixes.Lost);
    }

    /// <summary>
    /// The links' angles turn the formation's plane, and the position with it. For an equilateral triangle the two links leave √(8/3) times
    /// the angle's error, at 370,000 km.
    /// </summary>
    [Fact]
    [Slow]
    public void AFixErrsByThePointingTimesTheRange()
    {
        CaseStatistics fine = Paper.Flown("formation-fix-toa", "samples=60", "transfer.fix_interval_s=86400")[0];
        Assert.InRange(fine.History.Average(at => at.Nees), 2.5, 3.8);
        Assert.All(
            fine.Curves.Single(curve => curve.Series == "timing 1e-8 s").RootMeanSquares(),
            point => Near.Share(Math.Sqrt(8 / 3.0) * 370_000 * point.X, point.Rms, 0.2));
    }
}
