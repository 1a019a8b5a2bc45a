using System.Text.Json.Nodes;
using Vbn.Api;
using Vbn.Formats.Csv;

namespace Vbn.Tests;

public class WholeArcTests : Sandbox
{
    private static readonly string[] WholeArc = ["--set", "filter.solution=whole_arc"];

    [Theory]
    [Slow]
    [InlineData("los-earth-mars", "nominal", "schedule.legs=4", "schedule.track_s=600")]
    [InlineData("earth-mars-precise", "MC1", "schedule.legs=2", "schedule.track_s=100", "truth.focal_error=0.01")]
    public void ASampleGetsTheOrbitAndTheVerdictOfItsRenderedSet(string scenario, string name, params string[] changes)
    {
        string[] settings = [.. WholeArc, .. changes.SelectMany(change => new[] { "--set", change })];
        Vbn(["run", scenario, .. settings, "--samples", "2", "--out", At("run")]).Succeeded();
        Vbn(["render", scenario, .. settings, "--sample", "1", "--out", At("set")]).Succeeded();
        Vbn("navigate", At("set"), "--truth", At("set/truth.csv"), "--out", At("orbit")).Succeeded();

        TableRow scored = TestData.Table(At("run/verdicts.csv"), "case").First(row => row["sample"] == "1");
        Assert.Equal((string?)Summary("orbit")["verdict"], scored["verdict"]);
        Assert.Equal((string?)Summary("orbit")["findings"]!.AsArray().FirstOrDefault()?["cause"] ?? "", scored["cause"]);
        TableRow last = TestData.Table(At("orbit/errors.csv"))[^1];
        double errorKm = new Vec3(last.Number("er_km"), last.Number("et_km"), last.Number("en_km")).Length;
        Near.Share(errorKm, scored.State("e").PositionKm.Length, 1e-3);

        JsonNode counts = Summary("run")["cases"]!.AsObject().First().Value!["verdicts"]!;
        Assert.Equal(name, Summary("run")["cases"]!.AsObject().First().Key, ignoreCase: true);
        Assert.Equal(2, (int)counts["good"]! + (int)counts["suspect"]! + (int)counts["failed"]!);
    }

    /// <summary>All the bodies lie 30,000 km from their ephemeris, which no sighting can tell from an error of the orbit.</summary>
    [Theory]
    [InlineData(0, 0)]
    [InlineData(30_000, 4)]
    public void AGoodOrbitThatEndsFarOffIsMisleading(double offsetKm, int misleading)
    {
        string[] changes =
        [
            "samples=4", "filter.solution=whole_arc", "schedule.legs=2", "schedule.track_s=600", "schedule.coast_days=1",
            "initial_state.sigma_position_km=1e5", .. Body.Planets.Select(body => $"truth.bodies.{body}.offset_km=[0, 0, {offsetKm}]"),
        ];
        VerdictCounts counts = MonteCarlo.Load("los-earth-mars", changes).Run(threads: 1, cancellation: Cancellation)[0].Verdicts!;
        Assert.Equal((4, 0, 0, misleading), (counts.Good, counts.Suspect, counts.Failed, counts.Misleading));
    }

    [Fact]
    public void AnErrorThatHasNoStateIsJudgedAndItsCauseIsCounted()
    {
        string[] leak = ["--set", "truth.acceleration_km_s2=[0, 0, 2e-8]", "--set", "schedule.legs=8", "--set", "schedule.track_s=300"];
        Outcome outcome = Vbn(["run", "los-earth-mars", .. WholeArc, .. leak, "--samples", "2", "--out", At("run")]).Succeeded();
        Assert.Contains("Misleading", outcome.Out);
        Assert.Equal(0, (int)Summary("run")["cases"]!.AsObject().First().Value!["verdicts"]!["good"]!);
        Assert.All(TestData.Table(At("run/verdicts.csv"), "case"), row => Assert.NotEqual("", row["cause"]));
    }

    [Fact]
    public void WithoutTheSettingThereAreNoVerdicts() =>
        Assert.Null(MonteCarlo.Load("los-earth-mars", ["samples=1", "schedule.legs=1"]).Run(cancellation: Cancellation)[0].Verdicts);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;
}
