using Vbn.Core.Random;
using Vbn.Formats.Csv;
using Vbn.Formats.Images;

namespace Vbn.Tests;

public class FailureGroupTests : Sandbox
{
    private const int Side = 1024;

    /// <summary>By the reason that each should be given.</summary>
    private static readonly Dictionary<string, Func<ushort[], int, double>> Faults = new()
    {
        ["dark_frame"] = (_, _) => 0,
        ["unrecognised"] = (pixels, place) => pixels[place - place % Side + Side - 1 - place % Side],
        ["noisy_frame"] = (pixels, place) => pixels[place] + 2000 * new RandomStream((ulong)place).NextGaussian(),
        ["trailed_stars"] = (pixels, place) => Mean(pixels, place, 41) + new RandomStream((ulong)place).NextGaussian() * 3.4,
        ["not_detected"] = (pixels, place) => Math.Abs(place % Side - 512) < 110 && Math.Abs(place / Side - 512) < 110 ? 75 : pixels[place],
    };

    [Theory]
    [Slow]
    [InlineData("dark_frame", "unrecognised")]
    [InlineData("noisy_frame", "trailed_stars")]
    [InlineData("not_detected", "dark_frame")]
    public void TwoFaultsPlantedInABatchAreEachGivenTheirOwnReason(string one, string other)
    {
        Vbn(["render", "earth-mars", .. Short, "--out", At("set")]).Succeeded();
        string[] planted = ["", "", "", one, "", other, "", "", one, "", other, ""];
        foreach ((int index, string fault) in planted.Index().Where(frame => frame.Item != ""))
        {
            Frame frame = ImageReader.Read(At($"set/{index:0000}.png")).Frame;
            ushort[] whole = [.. frame.Pixels];
            for (int place = 0; place < whole.Length; place++)
            {
                frame.Pixels[place] = (ushort)Math.Clamp(Faults[fault](whole, place), 0, 4095);
            }

            ImageWriter.Write(At($"set/{index:0000}.png"), frame, ImageFormat.Png);
        }

        Assert.Contains("Why frames failed", Vbn("navigate", At("set"), "--out", At("out")).Out);
        Assert.Equal(planted, Rows("out/per_frame.csv").Select(row => row["reason"]));
        List<TableRow> groups = Rows("out/failure_groups.csv");
        Assert.Equal(4, groups.Sum(group => group.Number("count")));
        Assert.All(groups, group => Assert.Equal(planted[(int)group.Number("frame")], group["reason"]));
    }

    /// <summary>The rendered set's labels say where each planet really is, and the second case has the cure.</summary>
    [Fact]
    [Slow]
    public void TheGroupsOfRandomPosesAreTrueAndTheirCuresWork()
    {
        Vbn("run", "image-robustness", "--samples", "400", "--set", "cases.1e5.detection.threshold_sigma=4", "--out", At("out"))
            .Succeeded();
        ILookup<string, TableRow> byCase = Rows("out/per_frame.csv").ToLookup(row => row["case"]);
        TableRow[] frames = [.. byCase["1e4"]], cured = [.. byCase["1e5"]];
        TableRow[] faint = Array.FindAll(frames, row => row["reason"] == "too_faint");
        TableRow[] cut = Array.FindAll(frames, row => row["reason"] == "cut_by_edge");
        Assert.Equal(400, frames.Length);
        Assert.NotEmpty(faint);
        Assert.NotEmpty(cut);
        Assert.All(faint, row => Assert.Equal(("uranus", "ok"), (row["body"], cured[(int)row.Number("sample")]["outcome"])));
        Assert.All(cut, row => Assert.InRange(row.Number("edge_px"), -1, 3));
        Assert.DoesNotContain(byCase.SelectMany(rows => rows), row => row["reason"] == "other");

        List<TableRow> groups = Rows("out/failure_groups.csv");
        Assert.Equal(Rows("out/failures.csv").Count, groups.Sum(group => group.Number("count")));
        Assert.Contains(groups, group => group["description"].StartsWith("Uranus was too faint", StringComparison.Ordinal)
            && group["cure"].Contains("detection.threshold_sigma", StringComparison.Ordinal));
        Assert.Contains("Success against distance from the edge", File.ReadAllText(At("out/report.html")));
    }

    [Theory]
    [Slow]
    [InlineData("few_stars", "optics.exposure_ms=1")]
    [InlineData("not_shown", "sky.planets=false")]
    [InlineData("outside_image", "pointing.bias_sigma_deg=20")]
    [InlineData("outside_ellipse", "truth.manoeuvres.leak={ epoch = \"2027-03-15\", delta_v_m_s = [900, -900, 900] }")]
    public void ACampaignsLargestGroupIsWhatWasDoneToIt(string reason, string setting)
    {
        Vbn(["run", "earth-mars", "--samples", "1", .. Short, "--set", setting, "--out", At("out")]);
        Assert.Equal(reason, Rows("out/failure_groups.csv")[0]["reason"]);
    }

    [Fact]
    [Slow]
    public void AGroupNamesItsCameraIfThereAreSeveral()
    {
        Vbn(["run", "two-cameras", "--samples", "1", .. Short, "--set", "sensors.narrow.optics.exposure_ms=0.1", "--out", At("out")]);
        Assert.All(Rows("out/per_frame.csv"), row => Assert.Equal(row["camera"] == "narrow", row["reason"] == "few_stars"));
        Assert.StartsWith("In the camera 'narrow', too few stars", Rows("out/failure_groups.csv")[0]["description"]);
        Assert.EndsWith("[sensors.narrow].", Rows("out/failure_groups.csv")[0]["cure"]);
    }

    /// <summary>From 50,000 km the Earth is 15° wide.</summary>
    [Fact]
    [Slow]
    public void StarsThatTheEarthCoversAreNotBlamedOnTheExposure()
    {
        Vbn("run", "lunar-flyby", "--samples", "1", "--seed", "5", "--set", "camera.fov_deg=5", "--out", At("out"));
        TableRow first = Rows("out/per_frame.csv")[0];
        Assert.Equal(("earth", "too_few_stars", "large_body"), (first["body"], first["outcome"], first["reason"]));
    }

    [Fact]
    public void ARowHasWhatTheRenderersLabelsSayOfItsBody()
    {
        string[] oneLeg = ["earth-mars", "--set", "schedule.legs=1", "--set", "schedule.track_s=0"];
        Vbn(["run", .. oneLeg, "--samples", "1", "--out", At("out")]).Succeeded();
        Vbn(["render", .. oneLeg, "--out", At("set")]).Succeeded();
        List<TableRow> objects = TestData.Table(At("set/objects.csv"));
        Assert.All(Rows("out/per_frame.csv"), row =>
        {
            TableRow label = objects.Single(one => one["file"] == $"000{row["frame"]}.png" && one["id"] == row["body"]);
            Pixel place = label.Pixel();
            Assert.Equal(label.Number("magnitude"), row.Number("magnitude"), 0.011);
            Assert.Equal(Side / 2 - Math.Max(Math.Abs(place.X - 511.5), Math.Abs(place.Y - 511.5)), row.Number("edge_px"), 0.2);
        });
    }

    private static double Mean(ushort[] pixels, int first, int count)
    {
        double sum = 0;
        for (int step = 0; step < count; step++)
        {
            sum += pixels[(first + step) % pixels.Length];
        }

        return sum / count;
    }

    private List<TableRow> Rows(string table) => TestData.Table(At(table), "case");
}
