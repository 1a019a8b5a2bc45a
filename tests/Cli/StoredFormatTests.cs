using System.Text.Json.Nodes;
using Vbn.Formats.Csv;

namespace Vbn.Tests;

/// <summary>The fixtures were saved by a release, and are never made again.</summary>
public class StoredFormatTests : Sandbox
{
    [Fact]
    public void ARunOfFormatOneGivesItsSummaryAgain()
    {
        Vbn("merge", Copied("run"), "--out", At("out")).Succeeded();
        JsonNode saved = Summary("run")["cases"]!["MC1"]!, again = Summary("out")["cases"]!["MC1"]!;
        Assert.All(["position_3sigma_km", "filter_position_3sigma_km", "nees", "images"],
            key => Assert.Equal(saved[key]!.ToJsonString(), again[key]!.ToJsonString()));
        Assert.Contains("Verdict", Vbn("inspect", At("run"), "--sample", "1", "--frame", "0").Succeeded().Out);
    }

    [Theory]
    [InlineData("directions")]
    [InlineData("triangulation")]
    [InlineData("formation")]
    [InlineData("formation-fixes")]
    public void ARunOfEachOtherKindOpensAndItsScenarioFliesAgain(string kind)
    {
        Vbn("merge", Copied(kind), "--out", At("merged")).Succeeded();
        Vbn("run", At($"{kind}/scenario.toml"), "--out", At("again")).Succeeded();
        double Claim(string folder) => (double)Summary(folder)["cases"]!["nominal"]!["filter_position_3sigma_km"]![0]!;
        Assert.Equal(Claim(kind), Claim("merged"));
        Near.Share(Claim(kind), Claim("again"), 0.01);
    }

    [Fact]
    public void ASetOfDirectionsOfFormatOneIsNavigated()
    {
        Vbn("navigate", Copied("direction-set"), "--out", At("out")).Succeeded();
        TableRow last = TestData.Table(At("out/states.csv"))[^1];
        Near.Equal(
            TestData.Table(At("direction-set/truth.csv"), "time")[^1].State().PositionKm, last.State().PositionKm,
            3 * last.State("s").PositionKm.Length);
    }

    [Fact]
    public void AScenarioOfFormatOneRuns()
    {
        Vbn("run", Path.Combine(Copied("run"), "scenario.toml"), "--out", At("out")).Succeeded();
        Assert.Equal(4, (int)Summary("out")["frames"]!);
    }

    [Fact]
    public void AnImageSetOfFormatOneIsNavigated()
    {
        Vbn("navigate", Copied("set"), "--out", At("out")).Succeeded();
        List<TableRow> beacons = TestData.Table(At("out/beacons.csv"));
        Assert.All(TestData.Table(At("set/truth.csv")), truth =>
            Near.Equal(truth.Pixel(), beacons.Single(row => row["file"] == truth["file"] && row["body"] == truth["body"]).Pixel(), 0.5));
    }

    private string Copied(string folder)
    {
        Directory.CreateDirectory(At(folder));
        Array.ForEach(Directory.GetFiles(TestData.Beside($"Fixtures/format-1/{folder}")),
            file => File.Copy(file, At($"{folder}/{Path.GetFileName(file)}")));
        return At(folder);
    }
}
