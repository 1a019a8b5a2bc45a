using System.Text.Json.Nodes;
using Vbn.Formats.Csv;

namespace Vbn.Tests;

public class OwnDetectorTests : Sandbox
{
    /// <summary>It answers from the set's own labels, and does what FAULT says on the second frame.</summary>
    private const string Script = """
        import csv, json, os, sys, time
        rows = list(csv.DictReader(open(sys.argv[1])))
        while line := sys.stdin.buffer.readline():
            request = json.loads(line)
            assert len(sys.stdin.buffer.read(request["bytes"])) == 2 * request["width"] * request["height"]
            stars = [[float(row[key]) for key in ("x_px", "y_px", "signal_dn")] for row in rows if row["file"] == request["file"]]
            answer = {"id": request["id"], "centroids": stars}
            if request["file"] == "0001.png":
                FAULT
            print(json.dumps(answer), flush=True)
        """;

    [Theory]
    [InlineData("1 / 0", "ended with code 1; it last said: ZeroDivisionError")]
    [InlineData("os.abort()", "ended with code 134")]
    [InlineData("time.sleep(600)", "no answer in 4 s")]
    [InlineData("print('loading model')", "answered 'loading model'")]
    [InlineData("answer['id'] += 1", "answered '{")]
    [InlineData("answer['centroids'] = [[1, 2]]", "answered '{")]
    [InlineData("stars[0][0] = float('nan')", "answered '{")]
    [InlineData("stars[0][0] = 5000", "centroid 0 is at (5000")]
    [InlineData("answer['error'] = 'too dark'", "the detector says: too dark")]
    [Slow]
    public void AProgramThatGoesWrongFailsThatFrameAlone(string fault, string reason)
    {
        Render();

        Vbn("navigate", At("set"), "--detector", Command(fault), "--detector-timeout", "4", "--out", At("orbit"));

        List<TableRow> rows = TestData.Table(At("orbit/attitudes.csv"));
        Assert.Equal(["ok", "failed", "ok"], rows.Select(row => row["status"]));
        Assert.Contains(reason, rows[1]["reason"]);
        Assert.InRange(rows[2].Number("rms_arcsec"), 0, 2);
        Assert.Contains("Detector failed", Vbn("inspect", At("orbit")).Succeeded().Out);
    }

    [Fact]
    public void ACommandThatDoesNotExistSaysSo()
    {
        Render();

        Outcome outcome = Vbn("solve", At("set"), "--fov", "20", "--detector", "no-such-detector", "--out", At("out"));

        Assert.Equal(3, outcome.Code);
        Assert.Contains("code 127", outcome.Error);
        Assert.Contains("not found", outcome.Error);
    }

    [Fact]
    [Slow]
    public void AProgramThatNeverAnswersIsGivenUpOn()
    {
        Vbn(["run", "earth-mars", .. Short, "--samples", "1", "--detector", "sleep 600", "--detector-timeout", "0.2", "--out", At("run")]);

        IEnumerable<string> reasons = TestData.Table(At("run/failures.csv"), "case").Select(row => row["reason"]);
        Assert.Equal([3, 9], reasons.CountBy(reason => reason).Select(count => count.Value));
        Assert.Equal(12, (int)Summary("run")["cases"]!["MC1"]!["images"]!["no_attitude"]!);
    }

    [Fact]
    public void ATableFliesInSolveAndNavigateAndAnotherIsAnotherRun()
    {
        Render();
        string[] rows =
            [.. TestData.Table(At("set/objects.csv")).Select(row => $"{row["file"]},{row["x_px"]},{row["y_px"]},{row["signal_dn"]}")];
        string table = Write("c.csv", string.Join('\n', rows.Prepend("file,x_px,y_px,flux")));

        Vbn("solve", At("set"), "--fov", "20", "--centroids", table, "--out", At("solved")).Succeeded();
        Vbn("navigate", At("set"), "--centroids", table, "--out", At("orbit"));

        Assert.All(TestData.Table(At("solved/attitudes.csv")), row => Assert.InRange(row.Number("rms_arcsec"), 0, 2));
        List<TableRow> beacons = TestData.Table(At("orbit/beacons.csv"));
        Assert.All(TestData.Table(At("set/truth.csv")), truth =>
            Near.Equal(truth.Pixel(), beacons.Single(row => row["file"] == truth["file"] && row["body"] == truth["body"]).Pixel(), 1e-3));
        Vbn("navigate", At("set"), "--out", At("orbit")).Refused("detector");
    }

    [Fact]
    public void NoFileCanNameAProgram()
    {
        string marker = At("ran");
        Vbn("run", "earth-mars", "--set", $"detection.detector='touch {marker}'", "--out", At("run")).Refused("unknown key");
        Vbn(["run", "earth-mars", .. Short, "--samples", "1", "--detector", $"touch {marker}", "--out", At("run")]);
        Assert.True(File.Exists(marker));
        File.Delete(marker);

        Vbn("inspect", At("run"), "--sample", "0").Refused("--detector");
        Vbn("merge", At("run"), "--out", At("merged"));
        Vbn(["run", At("run/scenario.toml"), "--out", At("again")]).Succeeded();

        Assert.False(File.Exists(marker));
        Assert.Contains("touch", File.ReadAllText(At("merged/report.html")));
    }

    [Fact]
    [Slow]
    public void SepFliesTheCruiseAndRanksBetweenOurProfiles()
    {
        string sample = TestData.Beside("sep_detector.py");
        string command = $"{TestData.Python("sep")} {sample}";
        string[] legs = ["--set", "schedule.track_s=200"];
        Vbn(["run", "earth-mars", .. legs, "--samples", "2", "--detector", command, "--out", At("run")]).Succeeded();
        Render();

        Vbn("score", At("set"), "--detector", command, "--out", At("score")).Succeeded();

        Assert.InRange(File.ReadAllLines(sample).Length, 10, 39);
        JsonNode flown = Summary("run")["cases"]!["MC1"]!;
        Assert.InRange((int)flown["images"]!["beacon_correct"]!, 116, 120);
        Assert.InRange((double)flown["position_rmse_km"]!, 0, 3000);
        Assert.Equal(["precise", "yours", "paper"], Summary("score")["ranking"]!["common_rms_px"]!.AsArray().Select(name => (string)name!));
        Assert.Contains(
            "your own detector", Vbn("inspect", At("run"), "--sample", "1", "--frame", "2", "--detector", command).Succeeded().Out);
    }

    private void Render() => Vbn(["render", "earth-mars", .. Short, "--limit", "3", "--out", At("set")]).Succeeded();

    private string Command(string fault) =>
        $"{TestData.Python("json")} {Write("d.py", Script.Replace("FAULT", fault))} {At("set/objects.csv")}";
}
