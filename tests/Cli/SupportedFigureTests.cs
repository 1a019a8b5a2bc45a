using System.Text.Json.Nodes;
using Vbn.Formats.Csv;
using Vbn.Reports.Campaigns;

namespace Vbn.Tests;

/// <summary>A campaign says what it did not see, and prints no figure that its samples cannot support.</summary>
public class SupportedFigureTests : Sandbox
{
    /// <summary>Neptune is too faint for this exposure, and its wide ellipse often holds a hot pixel.</summary>
    private const string AmongHotPixels = """
        [camera]
        width = 256
        height = 256
        fx = 726.0
        [optics]
        exposure_ms = 40
        [detector]
        hot_pixels = 40
        [truth]
        tracker_sigma_arcsec = 5
        [measurement]
        noise_from_frame = true
        [initial_state]
        epoch = "2027-03-12 TDB"
        position_km = [-179708770.1, 74509530.2, 35307648.4]
        velocity_km_s = [-15.123, -18.478, -8.328]
        sigma_position_km = 1e4
        sigma_velocity_km_s = 0.01
        [beacons]
        magnitude_limit = 9
        check_appearance = false
        attitude_sigma_arcsec = 7000
        [schedule]
        track_s = 0
        coast_days = 1
        [schedule.phases.far]
        until_days = 3
        bodies = ["neptune"]
        """;

    /// <summary>Tables of χ² give 0.484 and 11.14 for 4 degrees of freedom, and 74.22 and 129.56 for 100.</summary>
    [Theory]
    [InlineData(4, 0.484, 11.14)]
    [InlineData(100, 74.22, 129.56)]
    public void TheIntervalOfASigmaFollowsChiSquared(int samples, double low, double high)
    {
        Near.Share(Math.Sqrt(samples / high), SampleSize.SigmaInterval(samples).Low, 1e-3);
        Near.Share(Math.Sqrt(samples / low), SampleSize.SigmaInterval(samples).High, 1e-3);
    }

    [Fact]
    [Slow]
    public void OneSampleGivesNoPercentileAndSaysWhatItsSigmaIsWorth()
    {
        string scenario = TestData.Beside("Fixtures/release-0.2.0/inputs/transfer.toml");
        string shown = Vbn("run", scenario, "--samples", "1", "--out", At("out")).Succeeded().Out;

        Assert.All([shown, File.ReadAllText(At("out/report.html"))], text =>
        {
            Assert.Contains("the RMS error of 1 sample, so the true one is from 0.45 to 31.91 times it", text);
            Assert.Contains("largest of 1", text);
            Assert.DoesNotContain("/ 99%", text);
        });
        JsonObject arrival = Summary("out")["cases"]!.AsObject().First().Value!["arrival"]!.AsObject();
        Assert.True(arrival.TryGetPropertyValue("delta_v_99_m_s", out JsonNode? percentile) && percentile is null);
    }

    [Fact]
    public void FramesWithNoAttitudeCountAgainstTheBeaconsAndHaveNoErrors()
    {
        Outcome outcome = Vbn(["run", "earth-mars", "--samples", "1", .. Short, "--set", "optics.exposure_ms=0.1", "--out", At("out")]);

        Assert.Matches(@"MC1 +0 of 12 +0.00 to 24.25 +12 of 12 +0 of 12\n", outcome.Out.ReplaceLineEndings("\n"));
        JsonNode images = Summary("out")["cases"]!["MC1"]!["images"]!;
        Assert.Equal((null, null), (images["beacon_rms_px"], images["attitude_rms_arcsec"]));
    }

    [Fact]
    public void AForecastGainsNothingFromHotPixelsAndListsTheFramesThatWouldMiss()
    {
        string[] command = ["run", Write("far.toml", AmongHotPixels), "--covariance-only"];
        Outcome outcome = Vbn([.. command, "--out", At("hot")]).Succeeded();
        Vbn([.. command, "--set", "detector.hot_pixels=0", "--set", "detector.cosmic_rays=0", "--out", At("clean")]).Succeeded();

        double ClaimKm(string folder) => (double)Summary(folder)["cases"]!["MC1"]!["filter_position_3sigma_km"]![0]!;
        Near.Share(ClaimKm("clean"), ClaimKm("hot"), 1e-9);
        List<TableRow> misses = TestData.Table(At("hot/failures.csv"), "cause");
        Assert.Equal(6, misses.Count);
        Assert.Contains(misses, row => row["cause"] == "beacon_wrong");
        Assert.Matches("far +neptune +6 of 6", outcome.Out);
        Assert.Contains("Phase far could not track neptune: 6 of 6 readings", outcome.Error);
    }

    [Theory]
    [InlineData("beacons.magnitude_limit=5", "it was of magnitude 7.")]
    [InlineData("beacons.sun_exclusion_deg=60", "from the Sun, and beacons.sun_exclusion_deg is 60")]
    public void APhaseSaysWhyItWentWithoutItsBody(string change, string reason)
    {
        string scenario = Write("far.toml", AmongHotPixels);
        string warnings = Vbn("run", scenario, "--samples", "2", "--set", change, "--out", At("out")).Error;

        Assert.Contains("Phase far could not track neptune on 6 of 6 legs", warnings);
        Assert.Contains(reason, warnings);
        Assert.Contains("Phase far could not track", File.ReadAllText(At("out/report.html")));
    }
}
