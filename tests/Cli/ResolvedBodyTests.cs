using Vbn.Formats.Csv;
using Vbn.Formats.Images;

namespace Vbn.Tests;

public sealed class ResolvedBodyTests : NavigateSandbox
{
    /// <summary>Two days of a fall towards a planet, with a small camera.</summary>
    private const string Approach = """
        profile = "precise"
        camera = { width = 384, height = 384, fx = 1500, saturation = 4095 }
        sky = { discs = true, parallax = true, reflectance = "minnaert", albedo_contrast = 0.2 }
        schedule = { legs = 3, track_s = 0, slew_s = 14400, coast_days = 0.17, phases.all = { until_days = 1, bodies = ["mars"] } }

        [initial_state]
        epoch = "2027-08-10T00:00:00 TDB"
        centre = "mars"
        position_km = [280000, 0, 10000]
        velocity_km_s = [-2.6, 0, 0]
        sigma_position_km = 100
        sigma_velocity_km_s = 0.001
        """;

    private string Scenario => Write("approach.toml", Approach);

    [Fact]
    [Slow]
    public void AnotherRenderersApproachIsNavigated()
    {
        string truthPath = TestData.External("reference/approach-example-truth.csv");

        // No stars show in these frames, and the search for them would take most of the time.
        string[] noStars = Sets("detection.method=\"global\"", "detection.threshold_sigma=100", "detection.fallback=false");
        Vbn(["navigate", TestData.External("reference/approach-example"), .. noStars, "--out", At("out")]).Succeeded();

        Pixel[] errorsPx =
        [
            .. TestData.Table(At("out/beacons.csv")).Zip(TestData.Table(truthPath))
                .Where(pair => pair.Second.Number("radius_px") > 50).Select(pair => pair.First.Pixel() - pair.Second.Pixel()),
        ];
        Assert.Equal("good", Verdict);
        Assert.InRange(Math.Sqrt(errorsPx.Average(error => error.X * error.X)), 0, 0.15);
        Assert.InRange(Math.Sqrt(errorsPx.Average(error => error.Y * error.Y)), 0, 0.15);
        Assert.InRange(AssertEndsWithin(4, truthPath).Length, 0, 50);
    }

    [Theory]
    [Slow]
    [InlineData(0)]
    [InlineData(1)]
    public void CassinisFramesGiveTheirRanges(int row)
    {
        string folder = TestData.External("real/flight/cassini");
        TableRow truth = TestData.Table($"{folder}/truth.csv")[row];
        Vbn("solve", $"{folder}/{truth["file"]}", "--camera", $"{folder}/narrow-angle.toml", "--body", truth["body"], "--out", At("out"))
            .Succeeded();

        TableRow found = Assert.Single(TestData.Table(At("out/beacons.csv")));
        double rangeKm = truth.Number("range_km");
        Assert.Equal(rangeKm, found.Number("range_km"), Math.Min(0.01 * rangeKm, 3 * found.Number("sigma_range_km")));
    }

    [Fact]
    [Slow]
    public void ShortAndLongFramesAreNavigatedInPairs()
    {
        Vbn("render", Scenario, "--format", "fits", "--out", At("set")).Succeeded();
        Navigate().Succeeded();

        Assert.Equal("good", Verdict);
        Assert.Equal(12, TestData.Table(At("set/frames.csv")).Count);
        Assert.Equal(6, TestData.Table(At("out/beacons.csv")).Count(row => row["status"] == "ok" && row["range_km"] != ""));
        AssertEndsWithin(4, At("set/truth.csv"));
        Assert.Contains("Its limb fits at", Vbn("inspect", At("out"), "--file", "0010.fits").Succeeded().Out);
    }

    [Theory]
    [Slow]
    [InlineData("--covariance-only")]
    [InlineData("--samples=1")]
    public void RingedSaturnIsDeclinedByName(string mode)
    {
        string[] nearSaturn = Sets(
            "initial_state.centre=\"saturn\"", "initial_state.position_km=[-3e6, -1e6, 0]", "schedule.phases.all.bodies=[\"saturn\"]");
        string said = Vbn(["run", Scenario, mode, .. nearSaturn, "--out", At("out")]).Succeeded().Out;

        Assert.Contains("its rings hide its limb", said);
        Assert.Equal("saturn", (string)Assert.Single(Summary("out")["declined"]!.AsArray())!["body"]!);
    }

    [Fact]
    [Slow]
    public void SolveGivesARangeWithNoStarsAndNoPosition()
    {
        var view = new CloseUp(Body.Mars, 70, 60);
        ImageWriter.Write(At("disc.png"), view.Render().Frame, ImageFormat.Png, CloseUp.Time);
        string camera = Write("camera.toml", "[camera]\nwidth = 256\nheight = 256\nfx = 2000\n");

        Outcome outcome = Vbn("solve", At("disc.png"), "--camera", camera, "--body", "mars", "--out", At("out")).Succeeded();

        Assert.Contains("Range to Mars", outcome.Out);
        Near.Share(view.RangeKm, Assert.Single(TestData.Table(At("out/beacons.csv"))).Number("range_km"), 0.005);
    }

    [Theory]
    [InlineData("saturn", "rings")]
    [InlineData("phobos", "irregular")]
    [InlineData("marz", "not a known body")]
    public void SolveRefusesABodyThatItCannotMeasure(string body, string mention)
    {
        ImageWriter.Write(At("disc.png"), new CloseUp(Body.Mars, 40, 20).Render().Frame, ImageFormat.Png, CloseUp.Time);

        Vbn("solve", At("disc.png"), "--fov", "7.3", "--body", body, "--out", At("out")).Refused("--body", mention);
    }
}
