using Vbn.Formats.Csv;

namespace Vbn.Tests;

public class RollingShutterTests : Sandbox
{
    [Theory]
    [InlineData(40)]
    [InlineData(400)]
    [Slow]
    public void AttitudesAreWithinTenArcsecondsWhereIgnoringTheShutterCostsHundreds(int exposureMs)
    {
        Render(exposureMs, "pointing.slew_rate_deg_s=1.5");

        Vbn("navigate", At("set"), "--truth", At("set/truth.csv"), "--out", At("orbit")).Succeeded();
        Vbn("solve", At("set/0000.fits"), At("set/0005.fits"), At("set/0010.fits"), At("set/0015.fits"), "--camera", At("set/set.toml"),
            "--set", "camera.line_time_us=0", "--out", At("ignored"));

        Assert.InRange(Rms(ErrorsArcsec("orbit", frames: 24)), 0, 10);
        Assert.InRange(Rms(ErrorsArcsec("ignored", frames: 4)), 100, 600);
        Assert.Equal("good", (string)Summary("orbit")["verdict"]!);
        TableRow end = TestData.Table(At("orbit/errors.csv"))[^1];
        Assert.All(["r", "t", "n"], axis => Assert.InRange(end.Number($"e{axis}_km") / end.Number($"s{axis}_km"), -4, 4));
    }

    /// <summary>At 6°/s the image is skewed by 19 px, and no pattern matches until a rate is tried.</summary>
    [Theory]
    [InlineData("paper", 6, 0)]
    [InlineData("precise", 1, -5)]
    [Slow]
    public void TheStarsGiveTheRateAboutEachAxis(string profile, double slewDegS, double rollDegS)
    {
        Render(
            15, $"pointing.slew_rate_deg_s={slewDegS}", $"pointing.roll_rate_deg_s={rollDegS}", "optics.f_number=0.9", "schedule.legs=1");

        Vbn("navigate", At("set"), "--profile", profile, "--out", At("orbit"));

        Assert.All(TestData.Table(At("orbit/attitudes.csv")).Zip(TestData.Table(At("set/truth.csv"))), pair =>
            Near.Equal(pair.Second.Vector("rate_*_deg_s"), pair.First.Vector("rate_*_deg_s"), 0.7));
        Assert.InRange(Rms(ErrorsArcsec("orbit", frames: 4)), 0, 40);
    }

    [Fact]
    [Slow]
    public void AWrongExposureIsNotBelieved()
    {
        Render(200, "pointing.slew_rate_deg_s=1.5", "schedule.legs=2");
        Write("set/frames.csv", File.ReadAllText(At("set/frames.csv")).Replace(",200\n", ",100\n"));

        Vbn("navigate", At("set"), "--out", At("orbit"));

        Assert.InRange(Rms(ErrorsArcsec("orbit", frames: 8)), 0, 25);
    }

    /// <summary>The wide camera's spots are oval, and both cameras' have wings.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    [Slow]
    public void ALenssOwnSpotsLeaveTheSightingsHonest(double slewDegS)
    {
        string[] settings =
        [
            "camera.line_time_us=30", "instruments.narrow.camera.line_time_us=20", $"pointing.slew_rate_deg_s={slewDegS}",
            "schedule.track_s=100", "schedule.legs=5",
        ];

        Vbn(["run", "two-cameras", .. settings.SelectMany(one => new[] { "--set", one }), "--samples", "1", "--out", At("run")])
            .Succeeded();

        Assert.InRange((int)Summary("run")["cases"]!["MC1"]!["images"]!["beacon_correct"]!, 39, 42);
    }

    private static double Rms(double[] values) => Math.Sqrt(values.Average(value => value * value));

    private void Render(int exposureMs, params string[] changes)
    {
        string[] settings =
        [
            "profile=precise", "sky.discs=true", "camera.line_time_us=60", "schedule.legs=6", "schedule.track_s=100",
            $"optics.exposure_ms={exposureMs}", .. changes,
        ];
        Vbn(["render", "earth-mars", .. settings.SelectMany(one => new[] { "--set", one }), "--format", "fits", "--out", At("set")])
            .Succeeded();
    }

    private double[] ErrorsArcsec(string folder, int frames)
    {
        Dictionary<string, TableRow> truths = TestData.Table(At("set/truth.csv")).ToDictionary(row => row["file"]);
        List<TableRow> solved = TestData.Table(At($"{folder}/attitudes.csv")).FindAll(row => row["status"] == "ok");
        Assert.Equal(frames, solved.Count);
        static Rotation Of(TableRow row) => FrameList.Attitude(row)!.Rotation;
        return [.. solved.Select(row => Of(row).AngleTo(Of(truths[Path.GetFileName(row["file"])])).Arcseconds)];
    }
}
