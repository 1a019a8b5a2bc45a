using MathNet.Numerics.Statistics;
using Vbn.Api;
using Vbn.Formats.Csv;
using Vbn.Formats.Images;

namespace Vbn.Tests;

/// <summary>The labels and the draws that <c>render</c> writes.</summary>
public class RenderedSetTests : Sandbox
{
    private const string Training = """
        samples = 12
        [camera]
        width = 256
        height = 192
        fov_deg = 20
        saturation = 4095
        [poses]
        epoch = "2029-01-01T00:00:00Z"
        sigma_position_km = 1e4
        ra_deg = 84
        dec_deg = -2
        [sky]
        star_magnitude_limit = 6
        [random]
        optics.exposure_ms = { log_uniform = [20, 200] }
        "detector.bias_dn" = { normal = [300, 50] }
        detector.cosmic_rays = { choice = [0, 7] }
        camera.fov_deg = { uniform = [15, 30] }

        """;

    [Fact]
    public void EachFrameHasTheNumbersThatItsRowOfDrawsGives()
    {
        Vbn("render", Write("s.toml", Training), "--out", At("set"), "--masks", "--range-maps").Succeeded();

        List<TableRow> draws = TestData.Table(At("set/draws.csv"));
        ILookup<string, TableRow> objects = TestData.Table(At("set/objects.csv")).ToLookup(row => row["file"]);
        Assert.Equal(12, draws.DistinctBy(row => row["optics.exposure_ms"]).Count());
        foreach (TableRow draw in draws)
        {
            Frame frame = ImageFile.Read(At($"set/{draw["file"]}"));
            TableRow Star(string id) => objects[draw["file"]].Single(row => row["id"] == id);
            (TableRow alnitak, TableRow mintaka) = (Star("hip26727"), Star("hip25930"));
            double focalPx = 128 / Math.Tan(double.DegreesToRadians(draw.Number("camera.fov_deg") / 2));

            Assert.Equal(draw.Number("detector.bias_dn"), frame.Pixels.Select(count => (double)count).Median(), 8.0);
            Assert.Equal(draw.Number("detector.cosmic_rays"), objects[draw["file"]].Count(row => row["kind"] == "cosmic_ray"));
            double signalDn = 363.5 * draw.Number("optics.exposure_ms") * Math.Pow(10, -0.4 * mintaka.Number("magnitude"));
            Near.Share(signalDn, mintaka.Number("signal_dn"), 0.002);
            Near.Share(double.DegreesToRadians(2.736) * focalPx, (alnitak.Pixel() - mintaka.Pixel()).Length, 0.003);
            Assert.Equal(
                1, ImageFile.Read(At($"set/masks/{draw["file"]}"))[(int)Math.Round(mintaka.Pixel().X), (int)Math.Round(mintaka.Pixel().Y)]);
        }

        Assert.True(ImageReader.Read(At("set/ranges/0000.fits")).Frame.HasGaps);
        Assert.Equal(
            draws.Select(row => row["optics.exposure_ms"]), TestData.Table(At("set/frames.csv")).Select(row => row["exposure_ms"]));
    }

    [Fact]
    public void AnotherDrawAndOtherThreadsChangeNoDraw()
    {
        string path = Write("s.toml", Training);
        Vbn("render", path, "--limit", "3", "--threads", "1", "--out", At("one")).Succeeded();
        Vbn("render", At("one/scenario.toml"), "--limit", "3", "--threads", "3", "--out", At("again")).Succeeded();
        Vbn("render", path, "--limit", "3", "--set", "random.optics.vignetting.uniform=[0,0.5]", "--out", At("more")).Succeeded();

        AssertSameResults("one", "again");
        Assert.Equal(Exposures("one"), Exposures("more"));
        IEnumerable<string> Exposures(string set) => TestData.Table(At($"{set}/draws.csv")).Select(row => row["optics.exposure_ms"]);
    }

    [Fact]
    public void ACruisesDrawsChangeItsPointingAndNotWhatTheFlightSideIsTold()
    {
        const string Slews = "random.pointing.slew_rate_deg_s.uniform=[0,0.1]";
        Vbn(["render", "earth-mars", .. Short, "--limit", "4", "--set", Slews, "--out", At("set")])
            .Succeeded();

        Assert.All(TestData.Table(At("set/draws.csv")).Zip(TestData.Table(At("set/truth.csv"))), rows =>
            Assert.Equal(rows.First.Number("pointing.slew_rate_deg_s"), rows.Second.Vector("rate_*_deg_s").Length, 1e-9));
        Assert.DoesNotContain("random", File.ReadAllText(At("set/set.toml")));
    }

    [Theory]
    [InlineData("optics.exposure = { uniform = [1, 2] }", "no number of this scenario")]
    [InlineData("filter.gate_sigma = { uniform = [1, 2] }", "[sweep]")]
    [InlineData("camera.width = { choice = [64, 128] }", "whole flight")]
    [InlineData("optics.efficiency = { uniform = [0.5, 2] }", "narrow the draw")]
    [InlineData("optics.defocus_px = { uniform = [2, 1] }", "the smaller first")]
    [InlineData("optics.defocus_px = { uniform = [1, 2], choice = [1] }", "only one")]
    [InlineData("optics.defocus_px = 3", "must be a table")]
    [InlineData("camera.saturation = { uniform = [100, 4095] }", "fills every pixel")]
    public void ADrawThatCannotBeMadeIsRefused(string line, string cure) =>
        Vbn("render", Write("s.toml", Training.Replace("[sky]", "[detector]\nbias_dn = 200\n[sky]") + line), "--out", At("set"))
            .Refused("s.toml, line", cure);

    [Theory]
    [InlineData("optics.baffle.angle_deg=[0, 30]", "give one for each")]
    [InlineData("optics.baffle={angle_deg=[30, 20], transmittance=[1, 1]}", "each above the one before")]
    [InlineData("optics.baffle.transmittance=[1, 1, 1, 1, 1, 1, -7]", "a number from")]
    [InlineData("camera.fov_deg=130", "0.05 to 120")]
    public void ACurveOrAFieldThatCannotBeIsRefused(string setting, string cure) =>
        Vbn("render", "earth-mars", "--set", setting, "--out", At("set")).Refused("--set", cure);

    [Fact]
    public void AFieldOfViewReplacesTheFocalLengthsAndSurvivesStoring()
    {
        string path = Write(
            "s.toml",
            Training + "[cases.a]\n[cases.b]\ncamera.fx = 300\n[cases.c]\ncamera = { fov_deg = 60, distortion = [-0.1, 0, 0, 0] }");
        var campaign = Api.Inputs.ScenarioFile.Load(path, Api.Inputs.Overrides.None, Core.Ephemerides.Ephemeris.Bundled);
        var stored = Paper.Campaign(Write("stored.toml", Api.Inputs.ScenarioFile.Resolved(campaign)));
        CameraModel[] cameras =
            [.. stored.Cases.Select(one => ((Simulation.Scenarios.CruiseScenario)one.Scenario).Flight.Camera!.ToModel())];

        Near.Equal(new Pixel(725.924, 725.924), cameras[0].FocalLengthPx, 1e-3);
        Near.Equal(new Pixel(300, 300), cameras[1].FocalLengthPx, 0);
        Assert.Equal(60, cameras[2].FieldOfViewX.Degrees, 1e-9);
        var narrowed = (Simulation.Scenarios.CruiseScenario)Paper.Campaign("earth-mars", "camera.fov_deg=10").Base;
        Near.Equal(new Pixel(5852.187, 5852.187), narrowed.Flight.Camera!.ToModel().FocalLengthPx, 1e-3);
        Vbn("render", Write("both.toml", Training.Replace("fov_deg = 20", "fov_deg = 20\nfx = 700")), "--out", At("set"))
            .Refused("one of the two");
    }

    [Fact]
    public void ADiscHasItsOutlineAndTheLongFrameItsOwnLabels()
    {
        Vbn("render", "lunar-flyby", "--limit", "1", "--out", At("set")).Succeeded();

        List<TableRow> truths = TestData.Table(At("set/truth.csv"));
        TableRow[] discs = [.. TestData.Table(At("set/objects.csv")).Where(row => row["id"] == truths[0]["body"])];
        double longer = truths[1].Number("exposure_ms") / truths[0].Number("exposure_ms");
        Near.Share(longer, discs[1].Number("signal_dn") / discs[0].Number("signal_dn"), 1e-6);
        TableRow[] outline = [.. TestData.Table(At("set/outlines.csv")).Where(row => row["file"] == "0000.png")];
        Assert.NotEmpty(outline);
        Assert.All(outline, row => Near.Share(truths[0].Number("radius_px"), (row.Pixel() - truths[0].Pixel()).Length, 0.02));
    }
}
