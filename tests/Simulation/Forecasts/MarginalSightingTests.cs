using Vbn.Simulation.Statistics;

namespace Vbn.Tests;

public class MarginalSightingTests
{
    /// <summary>
    /// Two frames of Uranus, of which about a third show it. One sighting shrinks the error across the line of sight a hundredfold.
    /// </summary>
    private static readonly string[] AtTheLimit =
    [
        "schedule.legs=1", "schedule.track_s=0", "schedule.coast_days=0.1", "beacons.candidates=[\"uranus\"]", "beacons.magnitude_limit=9",
        "beacons.sun_exclusion_deg=5", "measurement.noise_from_frame=true", "initial_state.sigma_position_km=2e6", "optics.exposure_ms=150",
    ];

    [Fact]
    [Slow]
    public void AForecastGivesTheClaimThatMonteCarloHasOnAverageWhateverItsSeed()
    {
        static double AcrossKm(CaseStatistics flown) => flown.Final!.Sigma.PositionKm.Z;
        double flownKm = AcrossKm(Paper.Flown("earth-mars", [.. AtTheLimit, "samples=100"])[0]);
        Assert.InRange(flownKm, 6e5, 1.6e6);
        Assert.All([1, 2, 3, 4], seed =>
            Near.Share(flownKm, AcrossKm(Paper.Flown("earth-mars", [.. AtTheLimit, "covariance_only=true", $"seed={seed}"])[0]), 0.4));
    }
}
