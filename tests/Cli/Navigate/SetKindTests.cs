using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Light;
using Vbn.Formats.Csv;
using Vbn.Formats.Toml;
using Vbn.Formats.Trajectories;

namespace Vbn.Tests;

/// <summary>The ways in which a set and its start may be given, and its states taken.</summary>
public class SetKindTests : NavigateSandbox
{
    [Fact]
    public void AFolderOfImagesIsEnough()
    {
        RenderFrames();
        File.Delete(At("set/frames.csv"));
        KeepSettings(key => key != "camera");

        Navigate("--fov", "21").Succeeded();

        AssertEndsWithin(4, At("set/truth.csv"));
        AssertParameter("camera.focal", 2903.696, mostSigma: 0.1);
        Assert.InRange(Final("final", "position_sigma_km").Length, 0, 2000);
    }

    [Fact]
    [Slow]
    public void ImagesAndDirectionsShareOneOrbit()
    {
        RenderFrames();
        Navigate().Succeeded();
        double framesAloneKm = Final("final", "position_sigma_km").Length;
        List<TableRow> truth = TestData.Table(At("set/truth.csv"));
        IEnumerable<string> directions = truth.Select((row, index) =>
        {
            Body body = index % 2 == 0 ? Body.Venus : Body.Mercury;
            Epoch time = row.Time("time");
            Vec3 observerKm = (row.State() + Ephemeris.Bundled.Barycentric(Body.Sun, time)).PositionKm;
            Vec3 sightKm = LightTime.Iterate(Ephemeris.Bundled, body, time, observerKm).EmittedAtKm - observerKm;
            return $"{row["time"]},{body},{Sky.RightAscension(sightKm).Degrees},{Sky.Declination(sightKm).Degrees},0.002\n";
        });
        Write("set/directions.csv", "time,body,ra_deg,dec_deg,sigma_arcsec\n" + string.Concat(directions));

        Navigate(Sets("directions.aberration=false")).Succeeded();

        Assert.Equal(truth.SelectMany(row => new[] { row["file"], "directions.csv" }),
            TestData.Table(At("out/states.csv")).Select(row => row["file"]));
        Assert.InRange(Final("final", "position_sigma_km").Length, 0, 0.7 * framesAloneKm);
        AssertEndsWithin(4, At("set/truth.csv"));
        Assert.Contains("Predicted at", Vbn("inspect", At("out"), "--file", "0003.fits").Succeeded().Out);
    }

    [Fact]
    public void StatesGoInAndComeOutAboutAnyCentre()
    {
        RenderDirections();
        Navigate().Succeeded();
        TableRow aboutSun = TestData.Table(At("out/smoothed.csv"))[^1];
        File.Copy(At("out/trajectory.oem"), At("about-sun.oem"));
        InitialStateSettings start =
            SettingsReader.Read<InitialStateSettings>(TomlReader.ReadFile(At("set/set.toml")).Find("initial_state")!);
        StateVector fromEarth = start.IcrfState - Ephemeris.Bundled.Heliocentric(Body.Earth, start.Epoch);
        static string List(Vec3 vector) => $"[{vector.X}, {vector.Y}, {vector.Z}]";

        Navigate([
            "--centre", "mars", "--truth", At("about-sun.oem"),
            .. Sets("initial_state.centre=earth", $"initial_state.position_km={List(fromEarth.PositionKm)}",
                $"initial_state.velocity_km_s={List(fromEarth.VelocityKmS)}"),
        ]).Succeeded();

        TableRow aboutMars = TestData.Table(At("out/states.csv"))[^1];
        Near.Equal((aboutSun.State() - Ephemeris.Bundled.Heliocentric(Body.Mars, aboutSun.Time("time"))).PositionKm,
            aboutMars.State().PositionKm, 0.01);
        Assert.Equal("mars", aboutMars["centre"]);
        Assert.Equal(Body.Mars, TrajectoryFile.Read(At("out/trajectory.oem"))[0].Centre);
        Assert.InRange(Final("truth", "position_error_km").Length, 0, 0.01);
        Navigate(Sets("initial_state.centre=erth")).Refused("initial_state.centre", "'erth' is not a known body");
    }

    [Fact]
    public void TheTrueErrorIsGivenOnTheOrbitsOwnAxes()
    {
        RenderDirections();

        Navigate("--truth", At("set/truth.csv")).Succeeded();

        StateVector state = TestData.Table(At("out/states.csv"))[^1].State();
        Vec3 errorKm = AssertEndsWithin(4, At("set/truth.csv"));
        TableRow row = TestData.Table(At("out/errors.csv"))[^1];
        Assert.Equal(errorKm.Dot(state.PositionKm.Normalized()), row.Number("er_km"), 0.01);
        Assert.Equal(errorKm.Dot(state.PositionKm.Cross(state.VelocityKmS).Normalized()), row.Number("en_km"), 0.01);
        Assert.Equal(
            Math.Sign(errorKm.Dot(state.PositionKm.Cross(state.VelocityKmS).Cross(state.PositionKm))), Math.Sign(row.Number("et_km")));
    }

    [Fact]
    public void TheEphemerisGivesAStateAboutACentre()
    {
        string[] row = Vbn("ephemeris", "moon", "--centre", "earth", "--time", "2027-03-12").Succeeded().Out.Split('\n')[1].Split(',');

        Assert.InRange(Vec3.From([.. row[2..5].Select(double.Parse)]).Length, 356_000, 407_000);
    }

    [Fact]
    public void AStartIsFoundFromAPairAtTheVeryEndOfTheTable()
    {
        RenderDirections();
        KeepSettings(key => key != "initial_state");
        EditRows("set/directions.csv",
            rows => rows.Where((row, index) => index >= rows.Length - 14 || row.Split(',')[1] == rows[0].Split(',')[1]));

        Navigate().Succeeded();

        AssertEndsWithin(4, At("set/truth.csv"));
        Assert.InRange(Final("final", "position_sigma_km").Length, 0, 10_000);
    }

    /// <summary>On the second leg of this set, the Moon is nearer than the Earth to where a first guess puts the Earth.</summary>
    [Fact]
    [Slow]
    public void AStartFromImagesDoesNotTakeTheMoonForTheEarth()
    {
        string[] schedule = Sets("schedule.legs=6", "schedule.interval_s=1800");
        Vbn(["render", "earth-mars-precise", .. schedule, "--format", "fits", "--out", At("set")]).Succeeded();
        KeepSettings(key => key != "initial_state");

        Navigate().Succeeded();

        Assert.Equal("good", Verdict);
        AssertEndsWithin(4, At("set/truth.csv"));
    }

    private void KeepSettings(Func<string, bool> keeps) =>
        Write("set/set.toml", TomlWriter.Document(TomlReader.ReadFile(At("set/set.toml")).Where(keeps).Table!));

    private void RenderFrames() => Vbn(["render", "earth-mars-precise", .. Short, "--format", "fits", "--out", At("set")]).Succeeded();

    private void RenderDirections() =>
        Vbn(["render", "los-earth-mars", .. Sets("schedule.legs=6", "schedule.interval_s=600"), "--out", At("set")]).Succeeded();
}
