using Vbn.Formats.Csv;

namespace Vbn.Tests;

public class RealDataTests : Sandbox
{
    [Fact]
    public void AnotherRenderersSetIsNavigated()
    {
        Vbn("navigate", TestData.External("reference/example-set"), "--profile", "paper", "--out", At("out")).Succeeded();
        List<TableRow> truths = TestData.Table(TestData.External("reference/example-set-truth.csv")),
            beacons = TestData.Table(At("out/beacons.csv"));
        Assert.All(truths.Zip(TestData.Table(At("out/attitudes.csv")), TestData.Table(At("out/states.csv"))), rows =>
        {
            (TableRow truth, TableRow attitude, TableRow state) = rows;
            TableRow beacon = beacons.Single(row => row["file"] == truth["file"] && row["body"] == truth["body"]);
            Assert.InRange(attitude.Pointing().AngleTo(truth.Pointing()).Arcseconds, 0, 10);
            Near.Angles(truth.Number("up_pa_deg"), attitude.Number("up_pa_deg"), 0.01);
            Assert.Equal(("ok", truth["time"]), (beacon["status"], state["time"]));
            Near.Equal(truth.Pixel(), beacon.Pixel(), 0.5);
        });
    }

    [Fact]
    public void ThePreciseProfileMeasuresAnotherRenderersFramesToHundredthsOfAPixel()
    {
        Vbn("navigate", TestData.External("reference/example-set"), "--out", At("out")).Succeeded();
        List<TableRow> truths = TestData.Table(TestData.External("reference/example-set-truth.csv")),
            beacons = TestData.Table(At("out/beacons.csv"));
        Assert.InRange(
            Math.Sqrt(truths.Average(truth => (truth.Pixel()
                - beacons.Single(row => row["file"] == truth["file"] && row["body"] == truth["body"]).Pixel()).LengthSquared)), 0, 0.02);
        Assert.InRange(
            Math.Sqrt(truths.Zip(TestData.Table(At("out/attitudes.csv")),
                (truth, row) => Math.Pow(row.Pointing().AngleTo(truth.Pointing()).Arcseconds, 2)).Average()), 0, 0.5);
    }

    [Fact]
    public void TheBlackflyPhotographsAreSolved()
    {
        Vbn("solve", TestData.External("real/images/tetra3_blackfly"), "--fov", "11.4", "--out", At("out")).Succeeded();
        List<TableRow> rows = TestData.Table(At("out/attitudes.csv")), truths = TestData.Table(TestData.External("real/images-truth.csv"));
        Assert.Equal(4, rows.Count);
        Assert.All(rows, row =>
        {
            TableRow truth = truths.Single(one => row["file"].EndsWith(one["file"], StringComparison.Ordinal));
            Assert.InRange(row.Pointing().AngleTo(truth.Pointing()).Degrees, 0, 11.42 / 1024);
            Near.Angles(truth.Number("up_pa_deg"), row.Number("up_pa_deg"), 0.05);
            Assert.Equal(truth.Number("fov_x_deg"), row.Number("fov_x_deg"), 0.01);
        });
    }

    [Theory]
    [Slow]
    [InlineData(0.9)]
    [InlineData(1.1)]
    [InlineData(0)]
    public void EveryStarImageIsSolvedFromARoughFieldOrNone(double fieldFactor) =>
        Assert.All(TestData.Table(TestData.External("real/images-truth.csv")).Where(truth => truth["ra_deg"] != ""), truth =>
        {
            string[] field = fieldFactor == 0 ? [] : ["--fov", $"{fieldFactor * truth.Number("fov_x_deg")}"];
            Vbn(["solve", TestData.External($"real/images/{truth["file"]}"), .. field, "--out", At("out"), "--force"]).Succeeded();
            TableRow row = TestData.Table(At("out/attitudes.csv"))[0];
            bool isWispr = truth["file"].Contains("wispr");
            Assert.InRange(
                row.Pointing().AngleTo(truth.Pointing()).Degrees / truth.Number("fov_x_deg") * truth.Number("width"), 0, isWispr ? 3 : 2);
            Near.Angles(truth.Number("up_pa_deg"), row.Number("up_pa_deg"), isWispr ? 0.5 : 0.3);
            Assert.Equal((truth["mirrored"], truth["utc"]), (row["mirrored"], row["time"]));
        });

    [Fact]
    [Slow]
    public void AWrongFieldOfViewIsNamed()
    {
        Outcome outcome = Vbn("solve", TestData.External("real/images/creusot_16mm"), "--fov", "20", "--out", At("out"));
        Assert.Equal(3, outcome.Code);
        Assert.Contains("matches at 14.2°, not 20°", outcome.Error);
    }

    [Fact]
    public void VenusAndSaturnAreFoundFromParkerSolarProbe() =>
        Assert.All(TestData.Table(TestData.External("real/planets-truth.csv")).GroupBy(row => row["file"]), frame =>
    {
        (double x, double y, double z) = frame.First().Vector("sc_*_km");
        Vbn("solve", TestData.External($"real/images/{frame.Key}"), "--fov", "40", "--position-km",
            $"{x},{y},{z}", "--out", At("out"), "--force").Succeeded();
        Assert.All(frame, truth => Near.Equal(
            new Pixel(truth.Number("x_measured"), truth.Number("y_measured")),
            TestData.Table(At("out/beacons.csv")).Single(row => row["body"].Equals(truth["planet"], StringComparison.OrdinalIgnoreCase))
                .Pixel(), 1));
    });

    [Fact]
    [Slow]
    public void JunosCruiseIsNavigatedWithinTheFiltersBounds()
    {
        string scenario = Write("juno.toml", $"""
            samples = 2
            trajectory.file = "{TestData.External("real/horizons/juno.csv")}"
            camera = {"{"} width = 1024, height = 1024, fx = 2903.7, saturation = 4095 {"}"}
            initial_state = {"{"} epoch = "2014-06-01 TDB", sigma_position_km = 1e4, sigma_velocity_km_s = 0.1 {"}"}
            schedule = {"{"} legs = 4, track_s = 400 {"}"}
            """);
        Vbn("run", scenario, "--out", At("out")).Succeeded();
        Assert.InRange((double)Summary("out")["cases"]!["MC1"]!["nees"]!, 0.5, 15);
        Vbn("inspect", At("out"), "--sample", "1", "--frame", "6").Succeeded();
        Vbn("run", scenario, "--set", "initial_state.epoch=2020-05-01").Refused("juno.csv covers", "2020-05-07");
        Vbn("run", scenario, "--set", "initial_state.epoch=2013-10-01").Refused("km of interpolation error");
    }

    [Fact]
    [Slow]
    public void FramesWithNoStarsAreRefused()
    {
        Assert.Equal(3, Vbn("solve", TestData.External("real/images/negatives"), "--fov", "14", "--out", At("out")).Code);
        Assert.Equal(["failed", "failed"], TestData.Table(At("out/attitudes.csv")).Select(row => row["status"]));
    }
}
