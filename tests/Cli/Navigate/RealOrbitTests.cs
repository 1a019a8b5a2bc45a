using Vbn.Core.Ephemerides;
using Vbn.Core.Random;
using Vbn.Formats.Csv;

namespace Vbn.Tests;

public class RealOrbitTests : NavigateSandbox
{
    [Fact]
    [Slow]
    public void TessEndsNearItsMissionsOwnOrbitFromAnyStart()
    {
        string folder = TestData.External("real/flight/tess");
        StateVector truth = TestData.Table($"{folder}/truth.csv", "time")[0].State();
        var random = new RandomStream(1);
        static string List(Vec3 vector) => $"[{vector.X}, {vector.Y}, {vector.Z}]";

        for (int start = 0; start < 3; start++)
        {
            string[] drawn = start == 0 ? [] : Sets(
                $"initial_state.position_km={List(truth.PositionKm + 1e4 * random.NextGaussianVector())}",
                $"initial_state.velocity_km_s={List(truth.VelocityKmS + 0.03 * random.NextGaussianVector())}",
                "initial_state.sigma_velocity_km_s=0.03");
            Vbn(["navigate", $"{folder}/directions.csv", .. drawn, "--truth", $"{folder}/earth_sun_moon_tess.bsp", "--force", "--out",
                At("out")])
                .Succeeded();

            Vec3 errorKm = AssertEndsWithin(4, $"{folder}/truth.csv");
            Assert.InRange(errorKm.Length, 0, 1000);
            Near.Equal(errorKm, Final("truth", "position_error_km"), 5);
            Assert.Equal(("good", "earth"), (Verdict, (string)Summary("out")["final"]!["rtn_about"]!));
        }
    }

    [Fact]
    [Slow]
    public void TheEarthsOrbitFollowsFromAsteroidsWithNoPrior()
    {
        string folder = TestData.External("real/flight/earth-2016");

        Vbn("navigate", folder, "--settings", $"{folder}/no-prior.toml", "--out", At("out")).Succeeded();

        Assert.InRange(AssertEndsWithin(4, $"{folder}/truth.csv").Length, 0, 1000);
        Assert.Equal("good", Verdict);
    }

    [Fact]
    public void WisprFramesAloneFixThePositionAcrossTheLineToVenus()
    {
        string folder = TestData.External("real/flight/wispr");
        Directory.CreateDirectory(At("set"));
        foreach (string frame in Directory.GetFiles(folder, "*.fits").Order().Skip(1))
        {
            File.Copy(frame, At($"set/{Path.GetFileName(frame)}"));
        }

        Navigate("--fov", "40", "--settings", $"{folder}/start.toml").Succeeded();

        TableRow last = TestData.Table($"{folder}/truth.csv", "time")[^1];
        Vec3 toVenus = (Ephemeris.Bundled.Heliocentric(Body.Venus, last.Time("time")) - last.State()).PositionKm.Normalized();
        Assert.InRange(AssertEndsWithin(4, $"{folder}/truth.csv").Cross(toVenus).Length, 0, 25_000);
        Assert.Equal(3, TestData.Table(At("out/beacons.csv")).Count(row => row["body"] == "venus" && row["status"] == "ok"));
    }
}
