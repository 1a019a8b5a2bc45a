using System.Text.Json.Nodes;
using Vbn.Core.Random;
using Vbn.Formats.Csv;

namespace Vbn.Tests;

public class ScoreTests : Sandbox
{
    private JsonNode Yours => Summary("score")["cases"]!["yours"]!;

    /// <summary>Half the objects with 0.2 px of noise, and then a false alarm for each nine of those.</summary>
    [Fact]
    public void ATableMadeFromTheTruthScoresWhatWasPutInIt()
    {
        var random = new RandomStream(4);
        TableRow[] sources = [.. Rendered().Where(row => row["kind"] is "star" or "body")];
        List<string> rows = [];
        foreach (TableRow row in sources.Where((row, index) => index % 2 == 0 && Inside(row.Pixel())))
        {
            Pixel place = row.Pixel() + 0.2 * new Pixel(random.NextGaussian(), random.NextGaussian());
            rows.Add($"set/{row["file"]},{place.X},{place.Y},{row["signal_dn"]}");
            rows.AddRange(rows.Count % 10 == 9 ? [$"{row["file"]},{random.NextUniform(0, 1023)},{random.NextUniform(0, 1023)},100"] : []);
        }

        Score("--centroids", Write("c.csv", string.Join('\n', rows.Prepend("file,x_px,y_px,flux")))).Succeeded();

        Assert.Equal(0.5, (double)Yours["detection"]!["recall"]!, 0.015);
        Assert.Equal(0.9, (double)Yours["detection"]!["precision"]!, 0.005);
        Near.Share(0.2, (double)Yours["detection"]!["rms_px"]!, 0.12);
        Assert.Equal((4, 0), ((int)Yours["attitude"]!["solved"]!, (int)Yours["attitude"]!["wrong"]!));

        // 100 DN is V 7.9 in this camera.
        TableRow worst = TestData.Table(At("score/magnitudes.csv"), "case").Where(row => row["case"] == "yours")
            .MaxBy(row => row.Number("false_alarms"))!;
        Assert.Equal(7.5, worst.Number("from_magnitude"));
        Assert.Equal(["precise", "paper", "yours"], Summary("score")["ranking"]!["common_rms_px"]!.AsArray().Select(name => (string)name!));
    }

    [Fact]
    public void AttitudesAreJudgedInEitherFormAndAWrongOneCostsItsBeacon()
    {
        Rendered();
        List<TableRow> truths = TestData.Table(At("set/truth.csv"));
        double[] offsetsArcsec = [30, 30, 7200];
        IEnumerable<string> rows = truths.Zip(
            offsetsArcsec, (row, arcsec) => $"{row["file"]},{row["ra_deg"]},{row.Number("dec_deg") + arcsec / 3600},{row["up_pa_deg"]}");

        Outcome outcome =
            Score("--attitudes", Write("a.csv", string.Join('\n', rows.Prepend("file,ra_deg,dec_deg,up_pa_deg")))).Succeeded();

        Assert.Equal((3, 1), ((int)Yours["attitude"]!["solved"]!, (int)Yours["attitude"]!["wrong"]!));
        Assert.Equal(30, (double)Yours["attitude"]!["rms_arcsec"]!, 0.01);
        Assert.Null(Yours["detection"]);
        Assert.Contains("0003.png: your table gives it no attitude", outcome.Error);
        Assert.Equal([true, true, false, false], TestData.Table(At("score/scores.csv")).Take(4).Select(row => row.Number("beacons") > 0));

        Score("--attitudes", At("set/truth.csv"), "--force").Succeeded();
        Assert.Equal(0, (double)Yours["attitude"]!["rms_arcsec"]!, 1e-3);
    }

    [Fact]
    public void TheBuiltInCasesHaveTheOrbitOfNavigate()
    {
        Rendered();
        Vbn("navigate", At("set"), "--out", At("orbit"));

        Score().Succeeded();

        Vec3 errorKm =
            TestData.Table(At("orbit/states.csv"))[^1].State().PositionKm - TestData.Table(At("set/truth.csv"))[^1].State().PositionKm;
        Assert.Equal(errorKm.Length, (double)Summary("score")["cases"]!["paper"]!["orbit"]!["position_error_km"]!, 0.01);
        Assert.Equal(["paper", "precise"], Summary("score")["cases"]!.AsObject().Select(one => one.Key));
    }

    [Theory]
    [InlineData("--centroids", "file,x_px,y_px,flux\n0000.png,1,2,-3", "line 2", "not magnitudes")]
    [InlineData("--centroids", "file,x_px,y_px,flux\nother.png,1,2,3", "other.png", "0000.png")]
    [InlineData("--centroids", "file,x,y,flux\n0000.png,1,2,3", "line 1", "x_px")]
    [InlineData("--attitudes", "file,qw,qx,qy,qz\n0000.png,1,0,0,0\n0000.png,1,0,0,0", "line 3", "Keep one")]
    [InlineData("--attitudes", "file,roll\n0000.png,1", "t.csv", "qw")]
    public void ABadTableIsRefusedBeforeAnythingIsWritten(string option, string text, string place, string cure)
    {
        Rendered(frames: 1);

        Score(option, Write("t.csv", text)).Refused(place, cure);

        Assert.False(Directory.Exists(At("score")));
    }

    [Fact]
    public void ASetWithoutLabelsIsRefused()
    {
        Rendered(frames: 1);
        File.Delete(At("set/objects.csv"));

        Score().Refused("objects.csv", "vbn render");
    }

    private static bool Inside(Pixel place) => Math.Max(Math.Abs(place.X - 511.5), Math.Abs(place.Y - 511.5)) < 511;

    private List<TableRow> Rendered(int frames = 4)
    {
        Vbn(["render", "earth-mars", .. Short, "--limit", $"{frames}", "--out", At("set")]).Succeeded();
        return TestData.Table(At("set/objects.csv"));
    }

    private Outcome Score(params string[] options) => Vbn(["score", At("set"), .. options, "--out", At("score")]);
}
