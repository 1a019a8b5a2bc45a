using System.Text.Json.Nodes;

namespace Vbn.Tests;

public class ScenarioKindTests : Sandbox
{
    private const string Arcs = "start_days,days,azimuth_deg,elevation_deg";

    [Theory]
    [Slow]
    [InlineData("m-argo", "schedule.legs=3", "nominal")]
    [InlineData("ifod-cruise", "cruise.restarts=2", "nominal")]
    [InlineData("formation-2-2", "hours=0.5", "30s")]
    [InlineData("formation-fix-doppler", "transfer.fix_interval_s=86400", "fine")]
    public void ShardsOfEveryKindMergeToTheBytesOfOneRun(string scenario, string shorter, string caseName)
    {
        string[] run = ["run", scenario, "--samples", "3", "--set", shorter];
        Vbn([.. run, "--out", At("whole")]).Succeeded();
        Array.ForEach([0, 1], shard => Vbn([.. run, "--shard", $"{shard}/2", "--threads", "1", "--out", At($"shard{shard}")]).Succeeded());
        Vbn("merge", At("shard1"), At("shard0"), "--out", At("merged")).Succeeded();
        AssertSameResults("whole", "merged");
        Assert.All(
            ["position_3sigma_km", "velocity_3sigma_m_s", "filter_position_3sigma_km", "filter_velocity_3sigma_m_s"],
            key => Assert.True((double)Summary("whole")["cases"]![caseName]![key]![2]! > 0));
        Vbn("inspect", At("whole"), "--sample", "0").Refused("has no frames");
    }

    [Fact]
    public void TheCovarianceAloneClaimsNoSampleFigures()
    {
        Vbn("run", "los-venus", "--covariance-only", "--out", At("out")).Succeeded();
        JsonObject figures = Summary("out")["cases"]!["nominal"]!.AsObject();
        Assert.Equal(["covariance_only", "filter_position_3sigma_km", "filter_velocity_3sigma_m_s", "condition_number", "integrity"],
            figures.Select(entry => entry.Key));
        Assert.Equal("", TestData.Table(At("out/samples.csv"), "case")[0]["nees"]);
        Assert.Contains(TestData.Table(At("out/merit.csv"), "days"), row => row["best"] == "true");
        Vbn("run", "image-robustness", "--covariance-only", "--out", At("poses"))
            .Refused("--covariance-only: covariance_only needs a cruise");
    }

    [Fact]
    [Slow]
    public void TheFormsTimesAreReportedAndSurviveARepeat() => Assert.All([0, 1], _ =>
        Assert.Matches(@"\n  D +[0-9.,]+ +5,560 +[0-9.]+e12 +1e12",
            Vbn("run", "filter-schemes", "--samples", "1", "--out", At("out")).Succeeded().Out));

    [Fact]
    public void AUsersThrustProfileIsFlownAndStoredWithTheRun()
    {
        string scenario = Write("mission/mine.toml", Vbn("scenarios", "m-argo").Out.Replace("file = \"m-argo\"", "file = \"arcs.csv\""));
        Write("mission/arcs.csv", $"{Arcs},throttle\n7,6,200,0,0.5\n0,6,10,5,1");
        Vbn("run", scenario, "--samples", "2", "--set", "schedule.legs=2", "--out", At("out")).Succeeded();

        // Nine days at 1.89 mN and 3022.59 s.
        Assert.Contains("It burns 0.0496 kg", File.ReadAllText(At("out/report.html")));
        File.Delete(At("mission/arcs.csv"));
        Vbn("merge", At("out"), "--out", At("again")).Succeeded();
        AssertSameResults("out", "again");
    }

    [Theory]
    [InlineData(Arcs + "\n0,6,0,0\n5,6,0,0", "line 3: thrust.arcs.2 starts before the arc of day 0 has ended")]
    [InlineData(Arcs + ",throttle\n0,6,0,0,50", "line 2: thrust.arcs.1.throttle must be a number from 0 to 1")]
    [InlineData(Arcs + ",throtle\n0,6,0,0,1", "the column throtle is not known, and would be ignored. Did you mean throttle?")]
    [InlineData(Arcs + ",throttle\n0,6,0,0,", "line 2: throttle is empty")]
    [InlineData(Arcs + "\n0,six,0,0", "line 2: days is 'six'")]
    [InlineData("start_days,days\n0,6", "Begin the table with " + Arcs)]
    [InlineData(Arcs, "no arcs are listed")]
    public void ABadThrustProfileIsRefused(string text, string message) =>
        Vbn("run", "m-argo", "--set", $"thrust.file={Write("arcs.csv", text)}", "--out", At("out")).Refused(At("arcs.csv"), message);

    [Theory]
    [InlineData("m-argo", "thrust.max_thrust_n=1.89", "thrust burns")]
    [InlineData("m-argo", "cases.other.thrust.file=x.csv", "thrust.file is the same for all cases")]
    [InlineData("m-argo", "beacons.candidates=['mars','vesta']", "beacons.candidates must name some of mercury")]
    [InlineData("m-argo", "optics.exposure_ms=1", "optics needs a camera")]
    [InlineData("m-argo", "kind=radar", "kind must be \"images\" or \"directions\"")]
    [InlineData("ifod-cruise", "triangulation.interval_s=20000", "triangulation.interval_s gives 4 sightings")]
    [InlineData("ifod-wheel", "cruise.retrograde_m_s=0", "notional beacons are placed by the offset")]
    [InlineData("formation-1-1", "orbit.e=0.9", "orbit.e takes the orbit into the Moon")]
    [InlineData("formation-fix-toa", "radio.timing=tdoa", "too few to fix a position")]
    [InlineData("formation-fix-doppler", "link.rates=false", "fix the velocity only together")]
    public void AnImpossibleSettingIsRefused(string scenario, string assignment, string message) =>
        Vbn("run", scenario, "--set", assignment, "--out", At("out")).Refused(message);
}
