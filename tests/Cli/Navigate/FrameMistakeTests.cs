namespace Vbn.Tests;

public class FrameMistakeTests : NavigateSandbox
{
    private static readonly string[] NoStars = ["sky.star_magnitude_limit=-2", "truth.tracker_sigma_arcsec=2"];

    [Fact]
    [Slow]
    public void TheCameraAndTheTrackerAreEstimatedFromTheStars()
    {
        Render();
        Navigate().Succeeded();
        double cleanKm = Final("final", "position_sigma_km").Length;
        Render(
            "truth.focal_error=0.005", "truth.cx_error_px=5", "truth.tracker_sigma_arcsec=2", "truth.tracker_alignment_arcsec=[30, 0, 0]");

        Navigate().Succeeded();

        Assert.Equal("good", Verdict);
        Assert.Equal(["alignment", "camera"], Causes.Order());
        AssertEndsWithin(4, At("set/truth.csv"));
        Assert.InRange(Final("final", "position_sigma_km").Length, 0, 2 * cleanKm);
        AssertParameter("camera.focal", 1.005 * 2903.696, mostSigma: 0.1);
        AssertParameter("camera.cx", 516.5, mostSigma: 0.2);
        AssertParameter("alignment.x", 30, mostSigma: 10);
    }

    [Fact]
    [Slow]
    public void AFixedCameraThatLosesEveryStarIsNamedAndKept()
    {
        Render("schedule.legs=1", "truth.focal_error=0.02");

        Assert.Contains("a focal length of 296", Navigate("--profile", "paper").Error);

        Assert.Equal(("failed", "camera"), (Verdict, Causes[0]));
        Assert.Contains("fx = 2903.69", File.ReadAllText(At("out/settings.toml")));
    }

    [Fact]
    [Slow]
    public void ATrackerFarOutsideItsPriorIsAllowedForWithoutStars()
    {
        Render([.. NoStars, "schedule.legs=6", "schedule.interval_s=3600", "truth.tracker_alignment_arcsec=[300, -200, 0]"]);

        Navigate().Succeeded();

        Assert.Equal(("good", "alignment"), (Verdict, Causes[0]));
        AssertParameter("alignment.x", 300, mostSigma: 50);
        AssertEndsWithin(4, At("set/truth.csv"));
    }

    [Fact]
    [Slow]
    public void LaterPassesFindThePlanetsThatTheFirstLeftInDoubt()
    {
        Render("schedule.legs=2");
        string[] loose = Sets("initial_state.sigma_position_km=1e7", "initial_state.sigma_velocity_km_s=5");
        int Used() => TestData.Table(At("out/beacons.csv")).Count(row => row["status"] == "ok");
        Navigate().Succeeded();
        int all = Used();

        Navigate([.. loose, .. Sets("filter.solution=on_board")]);
        Assert.InRange(Used(), 1, all - 1);
        Navigate(loose).Succeeded();

        Assert.Equal(all, Used());
    }

    [Fact]
    [Slow]
    public void ScalarLastQuaternionsAreNamedWithoutStars()
    {
        Render(NoStars);
        EditRows("set/frames.csv",
            rows => rows.Select(row => row.Split(',')).Select(cell => string.Join(',', [.. cell[..2], .. cell[3..6], cell[2], cell[6]])));

        Assert.Contains("fit as scalar-last", Navigate().Error);

        Assert.Equal(("failed", "quaternion_order"), (Verdict, Causes[0]));
    }

    [Fact]
    [Slow]
    public void ASuppliedAttitudesNoiseCountsEvenWithThePapersFixedNoise()
    {
        double ClaimKm(string sigmaArcsec)
        {
            EditRows("set/frames.csv", rows => rows.Select(row => row[..(row.LastIndexOf(',') + 1)] + sigmaArcsec));
            Navigate(["--profile", "paper", .. Sets("measurement.noise_from_frame=false")]);
            return Final("final", "position_sigma_km").Length;
        }

        Render(NoStars);

        Assert.InRange(ClaimKm("40") / ClaimKm("2"), 2, 6);
    }

    [Fact]
    public void ThePaperProfileOnLitPlanetsIsNotGood()
    {
        Render("schedule.interval_s=400");

        Navigate("--profile", "paper");

        Assert.NotEqual("good", Verdict);
        Assert.Contains("phase", Causes);
    }

    [Theory]
    [InlineData("sigma_arcsecs", "Did you mean sigma_arcsec?")]
    [InlineData("q0", "qw, qx, qy and qz")]
    [InlineData("sigma_arcsec", "but no attitude")]
    public void AColumnThatWouldBeIgnoredIsRefused(string column, string cure)
    {
        Write("set/frames.csv", $"file,time,{column}\na.png,2027-03-12,1\n");

        Navigate().Refused("frames.csv", column, cure);
    }

    private void Render(params string[] changes) => Vbn([
        "render", "earth-mars-precise", .. Sets(["schedule.legs=3", "schedule.interval_s=1800", .. changes]), "--format", "fits", "--force",
        "--out", At("set"),
    ]).Succeeded();
}
