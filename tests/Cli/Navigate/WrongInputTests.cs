using System.Text.Json.Nodes;

namespace Vbn.Tests;

/// <summary>Sets with one mistake each, which release 0.2.0 called good or blamed on something else.</summary>
public class WrongInputTests : NavigateSandbox
{
    [Theory]
    [InlineData("of-date")]
    [InlineData("tdb-column")]
    public void AConventionThatAColumnStatesIsNoMistake(string name)
    {
        Solve(name);

        Assert.Equal("good", Verdict);
        Assert.Empty(Causes);
        Assert.InRange(Final("truth", "position_error_km").Length, 0, 200);
    }

    [Theory]
    [Slow]
    [InlineData("astrometric-venus", "aberration")]
    [InlineData("hours", "units")]
    [InlineData("thrust", "forces")]
    [InlineData("year-typo", "clock")]
    public void AMistakeThatShowsIsNamedFirst(string name, string cause)
    {
        Solve(name);

        Assert.NotEqual("good", Verdict);
        Assert.Equal(cause, Causes.First());
    }

    [Theory]
    [Slow]
    [InlineData("astrometric", "aberration")]
    [InlineData("clock69", "clock")]
    public void OneThatHidesIsListedWithItsShiftAndLiesWithinTheBound(string name, string cause)
    {
        Solve(name);

        Assert.Equal("good", Verdict);
        var doubt = Summary("out")["integrity"]!["unchecked"]!.AsArray().First(one => (string?)one!["cause"] == cause)!;
        Near.Share(Final("truth", "position_error_km").Length, (double)doubt["shift_km"]!, 0.2);
        AssertEveryRowIsWithinItsBound();
    }

    [Fact]
    [Slow]
    public void AMistakeThatMakesTheFilterRunAwayIsStillNamed()
    {
        string set = TestData.Beside("Reference/runaway");
        File.Copy($"{set}.toml", At("set.toml"));
        File.Copy($"{set}.csv", At("directions.csv"));

        Vbn("navigate", At("directions.csv"), "--kernel", $"{set}.bsp", "--out", At("out"));

        Assert.Equal(("failed", "aberration"), (Verdict, Causes[0]));
    }

    [Fact]
    [Slow]
    public void ErrorsThatRepeatWidenTheClaimAndAreNoBurn()
    {
        Solve("correlated");

        Assert.Equal(["noise"], Causes);
        Assert.All(TestData.Table(At("out/errors.csv"), "er_km"), row =>
            Assert.All("rtn", axis => Assert.InRange(row.Number($"ev{axis}_km_s") / row.Number($"sv{axis}_km_s"), -3, 3)));
    }

    [Fact]
    [Slow]
    public void TwoBurnsAreNamedAndNoRowIsOutsideItsBound()
    {
        Solve("two-burns");

        Assert.Contains("manoeuvre", Causes);
        Assert.True(Verdict != "good" || Causes.Length == 1, "A rescue that has a rival is not good.");
        AssertEveryRowIsWithinItsBound();
    }

    [Fact]
    [Slow]
    public void AWrongRadiusIsNamedOrLiesWithinTheBound()
    {
        Vbn("render", TestData.External("faults/studies/ceres.toml"), "--out", At("set"));

        Vbn("navigate", At("set"), "--truth", At("set/truth.csv"), "--set", "asteroids.ceres.radii_km=[500,500,500]", "--out", At("out"));

        var doubts = Summary("out")["integrity"]!["unchecked"]!.AsArray();
        Assert.Contains("radius", Verdict == "good" ? doubts.Select(one => (string)one!["cause"]!) : Causes.Take(1));
        AssertEveryRowIsWithinItsBound();
    }

    [Fact]
    [Slow]
    public void AForecastGivesTheBoundThatItsFlightThenHas()
    {
        Vbn("render", "los-earth-mars", "--out", At("set"));
        Vbn("navigate", At("set"), "--out", At("out"));
        var flown = Summary("out")["integrity"]!;

        Vbn("run", "los-earth-mars", "--covariance-only", "--out", At("forecast"));

        var forecast = Summary("forecast")["cases"]!.AsObject().First().Value!["integrity"]!;
        static double ThrustKm(JsonNode integrity) =>
            (double)integrity["unchecked"]!.AsArray().Single(one => (string)one!["input"]! == "thrust")!["shift_km"]!;
        Assert.InRange(ThrustKm(forecast) / ThrustKm(flown), 0.5, 2);
        Assert.InRange((double)forecast["protection_m_s"]! / (double)flown["protection_m_s"]!, 0.5, 2);

        // The flight's arc ends at its last sighting. The scenario coasts on for ten days, and a hidden burn acts over those.
        double coastedKm = (double)flown["protection_m_s"]! / 1000 * 10 * 86_400;
        Assert.InRange((double)forecast["protection_km"]! / coastedKm, 0.9, 1.1);
        Assert.Contains("could not check", File.ReadAllText(At("forecast/report.html")));
    }

    [Fact]
    public void ACheckedInputLeavesTheListAndTheBound()
    {
        Solve("clean", "--set", "integrity.checked=[\"bias\", \"tracker\"]");
        double beforeKm = (double)Summary("out")["integrity"]!["protection_km"]!;
        Assert.Contains("Unchecked (aberration)", File.ReadAllText(At("out/trajectory.oem")));

        Solve("clean", "--force", "--set", "integrity.checked=[\"bias\", \"tracker\", \"aberration\"]");

        Assert.InRange((double)Summary("out")["integrity"]!["protection_km"]!, 0, 0.8 * beforeKm);
        Assert.DoesNotContain("aberration:", File.ReadAllText(At("out/report.html")));
    }

    private void Solve(string name, params string[] options)
    {
        string folder = TestData.External($"faults/orbits/{name}");
        string[] truth = File.Exists($"{folder}/truth.csv") ? ["--truth", $"{folder}/truth.csv"] : [];
        Vbn(["navigate", $"{folder}/directions.csv", "--out", At("out"), .. truth, .. options]);
    }

    private void AssertEveryRowIsWithinItsBound() => Assert.All(
        TestData.Table(At("out/errors.csv"), "er_km").Zip(TestData.Table(At("out/smoothed.csv"))),
        rows => Assert.InRange(
            Math.Sqrt("rtn".Sum(axis => Math.Pow(rows.First.Number($"e{axis}_km"), 2))), 0, rows.Second.Number("protection_km")));
}
