using Vbn.Core.Stars;
using Vbn.Formats.Csv;

namespace Vbn.Tests;

/// <summary>Fields of a tenth of a degree, from a catalogue that the user adds.</summary>
public class NarrowCameraTests : NavigateSandbox
{
    private const double FieldDeg = 0.1;

    private static readonly Rotation Attitude = MadeSky.Towards(359.98, -62.7);
    private static readonly List<Star> Faint = MadeSky.RandomStars(Attitude.Boresight, 0.5, 3000);
    private static readonly MadeSky Field = new(FieldDeg) { Attitude = Attitude, Catalogue = Faint, Stars = 25 };

    private string Catalogue => Write("stars.csv", MadeSky.CatalogueText(Faint));

    [Theory]
    [Slow]
    [InlineData("", "--fov 0.105 --near 0.5,-62.4")]
    [InlineData("", "--near 359.9,-62.7,0.2")]
    [InlineData("RA=0.1|DEC=-62.6|PIXSCALE=0.7", "")]
    public void TheFieldIsFoundNearAGivenPointingOrTheHeaders(string cards, string options)
    {
        string[] given = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Vbn(["solve", Field.Save(At("a.fits"), cards), "--stars", Catalogue, .. given, "--out", At("out")]).Succeeded();
        TableRow row = TestData.Table(At("out/attitudes.csv"))[0];
        Assert.InRange(row.Pointing().AngleTo(Attitude.Boresight).Degrees / FieldDeg * Field.Width, 0, 0.2);
        Near.Angles(30, row.Number("up_pa_deg"), 0.05);
    }

    [Fact]
    [Slow]
    public void AScenarioSeeksItsStarsWhereItAimsAndASetWhereItsAttitudesSay()
    {
        string[] brief = Sets("schedule.legs=1", "schedule.track_s=100", "pointing.bias_sigma_deg=0", "pointing.jitter_sigma_deg=0.01");
        Vbn(["render", "earth-mars", "--limit", "1", .. brief, "--out", At("wide")]).Succeeded();

        // Too much sky to search with no pointing.
        Vec3 planet = TestData.Table(At("wide/truth.csv"))[0].Pointing();
        IEnumerable<Star> around = MadeSky.RandomStars(planet, 24, 200_000).Select(Brightened);
        string[] stars = ["--stars", Write("stars.csv", MadeSky.CatalogueText(around))];
        string[] narrow = [.. brief, .. stars, .. Sets(
            "camera.width=256", "camera.height=256", "camera.fx=29000", "camera.fy=29000", "camera.cx=127.5", "camera.cy=127.5",
            "star_id.index_magnitude=12", "star_id.tolerance_arcsec=10", "optics.focal_length_mm=400", "optics.defocus_px=0.9")];
        Vbn(["run", "earth-mars", "--samples", "1", .. narrow, "--out", At("run")]).Succeeded();
        Assert.Equal(2, (int)Summary("run")["cases"]!["MC1"]!["images"]!["beacon_correct"]!);

        Vbn(["render", "earth-mars", "--limit", "2", .. narrow, "--out", At("set")]).Succeeded();
        Assert.Contains("say where the camera points", Navigate(stars).Error + File.ReadAllText(At("out/attitudes.csv")));

        // An attitude that is 8 px off leads to the stars, which then give a better one.
        List<TableRow> truths = TestData.Table(At("set/truth.csv"));
        Write("set/frames.csv", "file,time,qw,qx,qy,qz,sigma_arcsec\n" + string.Concat(truths.Select(WithRoughAttitude)));
        Navigate([.. stars, "--profile", "precise"]).Succeeded();
        Assert.All(
            truths.Zip(TestData.Table(At("out/attitudes.csv"))),
            rows => Assert.InRange(rows.First.Pointing().AngleTo(rows.Second.Pointing()).Arcseconds, 0, 2));
    }

    [Theory]
    [InlineData("83")]
    [InlineData("83,2,1,1")]
    [InlineData("83,95")]
    [InlineData("05:32:00,2")]
    public void AFaultyPointingIsRefused(string near) =>
        Vbn("solve", Field.Save(At("a.fits")), "--near", near, "--out", At("out")).Refused("--near");

    private static Star Brightened(Star star) => star with { Magnitude = Math.Max(9.5, star.Magnitude - 7) };

    private static string WithRoughAttitude(TableRow truth)
    {
        Rotation error = Rotation.FromVector(Angle.FromArcseconds(57).Radians * Vec3.UnitX);
        (double scalar, Vec3 vector) = (error * Rotation.FromQuaternion(truth.Number("qw"), truth.Vector("q*"))).ToQuaternion();
        return $"{truth["file"]},{truth["time"]},{scalar},{vector.X},{vector.Y},{vector.Z},60\n";
    }
}
