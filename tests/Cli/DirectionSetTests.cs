using Vbn.Core.Geometry;
using Vbn.Formats.Csv;
using Vbn.Formats.Toml;
using Vbn.Formats.Trajectories;

namespace Vbn.Tests;

public class DirectionSetTests : Sandbox
{
    private const string Header = "time,body,ra_deg,dec_deg\n";

    [Theory]
    [InlineData("los-earth-mars", false)]
    [InlineData("los-earth-mars", true)]
    [InlineData("m-argo", false)]
    public void ATableOfDirectionsGivesTheTrajectory(string scenario, bool isCold)
    {
        Vbn("render", scenario, "--set", "schedule.legs=5", "--out", At("set")).Succeeded();
        Write("set/set.toml",
            TomlWriter.Document(TomlReader.ReadFile(At("set/set.toml")).Where(key => !isCold || key != "initial_state").Table!));
        Assert.Contains("Consistent", Vbn("navigate", At("set/directions.csv"), "--out", At("out")).Succeeded().Out);

        List<TableRow> truth = TestData.Table(At("set/truth.csv"), "time");
        Assert.All([("states", ^1), ("smoothed", ^1), ("smoothed", new Index(0))], at =>
        {
            TableRow state = TestData.Table(At($"out/{at.Item1}.csv"))[at.Item2];
            Assert.InRange(state.State("s").PositionKm.Length, 100, 5000);
            Near.Equal(truth[at.Item2].State().PositionKm, state.State().PositionKm, 3.5 * state.State("s").PositionKm.Length);
        });
        Assert.Single(TrajectoryFile.Read(At("out/trajectory.oem")));
    }

    [Fact]
    public void EclipticAnglesInAnyOrderGiveTheSameOrbitAndABlunderIsListed()
    {
        Vbn("render", "los-earth-mars", "--limit", "150", "--out", At("set")).Succeeded();
        static string OnTheEcliptic(TableRow row)
        {
            Vec3 seen = Rotation.EclipticToIcrf.Inverse() * row.Pointing();
            double elevationDeg = Sky.Declination(seen).Degrees, azimuthDeg = Sky.RightAscension(seen).Degrees - 360;
            return $"{row["body"].ToUpperInvariant()};{elevationDeg};{azimuthDeg};{row["time"]};5";
        }

        IEnumerable<string> rows = TestData.Table(At("set/directions.csv"), "time").Select(OnTheEcliptic);
        string path = Write("mine.csv",
            $"Body;elevation_deg;azimuth_deg;time;sigma_arcsec\nmars;0;0;2026-12-05T00:00:00;\n{string.Join('\n', rows.Reverse())}");
        Vbn("navigate", At("set"), "--set", "filter.gate_sigma=6", "--out", At("a")).Succeeded();
        Vbn("navigate", path, "--settings", At("set/set.toml"), "--set", "filter.gate_sigma=6", "--out", At("b")).Succeeded();
        Near.Equal(
            TestData.Table(At("a/states.csv"))[^1].State().PositionKm, TestData.Table(At("b/states.csv"))[^1].State().PositionKm, 0.01);
        Assert.Matches(@"2 +Beacon rejected \(Mars\)", Vbn("inspect", At("b")).Succeeded().Out);
    }

    [Fact]
    [Slow]
    public void AFilterThatStartsFarOffRecoversAndSaysSo()
    {
        Vbn("render", "los-earth-mars", "--set", "schedule.legs=4", "--set", "truth.initial_error_scale=40", "--out", At("set"))
            .Succeeded();
        Assert.Contains(
            "diverged and recovered", Vbn("navigate", At("set"), "--set", "filter.gate_sigma=3", "--out", At("out")).Succeeded().Out);
        Near.Equal(TestData.Table(At("set/truth.csv"), "time")[^1].State().PositionKm,
            TestData.Table(At("out/states.csv"))[^1].State().PositionKm, 20_000);
    }

    [Theory]
    [InlineData(Header, "no directions are listed")]
    [InlineData(Header + "2027-01-01,marz,1,2", "line 2: body is 'marz'", "Did you mean mars?")]
    [InlineData(Header + "2027-01-01,mars,1,92", "line 2: dec_deg is 92. Give a number from -90 to 90")]
    [InlineData(Header + "2027-01-01,mars,1,2\n2027-01-01,499,1,2", "line 3: line 2 has the same body and time")]
    [InlineData(Header + "1980-01-01,mars,1,2", "line 2: nothing holds mars")]
    [InlineData(Header + "2027-01-01,mars,1,2", "two different bodies must be sighted", "add [initial_state]")]
    [InlineData("time,body,ra,dec\n2027-01-01,mars,1,2", "line 2: the table has no direction")]
    [InlineData("time,body,ra_deg,dec_deg,sigma_deg\n2027-01-01,mars,1,2,3", "sigma_deg is not known", "sigma_arcsec")]
    public void ABadTableIsRefusedBeforeAnyWork(string text, params string[] mentions)
    {
        Vbn("navigate", Write("mine.csv", text), "--out", At("out")).Refused([At("mine.csv"), .. mentions]);
        Assert.False(Directory.Exists(At("out")));
    }
}
