using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Vbn.Cli;
using Vbn.Formats.Csv;

namespace Vbn.Tests;

public class StreamTests : Sandbox
{
    [Fact]
    [Slow]
    public void ItGivesTheOnBoardPassOfAnIndependentSet() =>
        AssertSameAsNavigate(TestData.External("reference/approach-example"), "frames.csv");

    [Theory]
    [InlineData("earth-mars", "frames.csv", "truth.tracker_sigma_arcsec=5")]
    [InlineData("two-cameras", "frames.csv", "seed=3")]
    [InlineData("los-earth-mars", "directions.csv", "seed=3")]
    [Slow]
    public void ItGivesTheOnBoardPassOfARenderedSet(string scenario, string table, string setting)
    {
        Vbn(["render", scenario, .. Short, "--set", setting, "--out", At("set")]).Succeeded();

        AssertSameAsNavigate(At("set"), table);
    }

    /// <summary>The first of a pair is answered before its partner is known, so the states agree after each second frame.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Slow]
    public void ItPairsExposuresInEitherOrder(bool isLongFirst)
    {
        Vbn("render", "lunar-flyby", "--limit", "3", "--out", At("set")).Succeeded();
        List<TableRow> frames = TestData.Table(At("set/frames.csv"));
        IEnumerable<string> rows = frames.Select((row, index) => $"{frames[isLongFirst ? index ^ 1 : index]["file"]},{row["time"]}");
        Write("set/frames.csv", string.Join('\n', rows.Prepend("file,time")));

        AssertSameAsNavigate(At("set"), "frames.csv", every: 2);
    }

    [Fact]
    [Slow]
    public void ACommandedBurnIsThatOfTheSettings()
    {
        const string Time = "2026-12-05T00:00:00Z";
        Vbn(["render", "los-earth-mars", .. Short, "--out", At("set")]).Succeeded();
        string[] lines = Lines(At("set/directions.csv"));
        string burn = $$"""{"time": "{{Time}}", "delta_v_m_s": [3, -2, 1], "sigma_m_s": 0.1}""";
        string[] askThen = [$$"""{"time": "{{Time}}"}"""];
        JsonNode listed = Stream(At("set"), lines, "--set", $"manoeuvres.a={{epoch='{Time}', delta_v_m_s=[3,-2,1], sigma_m_s=0.1}}")[^1];

        JsonNode commanded = Stream(At("set"), [burn, .. lines])[^1];

        Assert.Equal(listed.ToJsonString(), commanded.ToJsonString());
        Vec3 coastingKmS = Vector(Stream(At("set"), askThen)[0], "velocity_km_s");
        Near.Equal(coastingKmS + new Vec3(0.003, -0.002, 0.001), Vector(Stream(At("set"), [burn, .. askThen])[1], "velocity_km_s"), 1e-9);
    }

    [Theory]
    [InlineData("nonsense", "error", "not JSON")]
    [InlineData("[1]", "error", "not a JSON object")]
    [InlineData("""{"file": "0001.png"}""", "error", "time is empty")]
    [InlineData("""{"file": "0001.png", "time": "2027-01-01T00:00:00Z"}""", "error", "in order")]
    [InlineData("""{"file": "0001.png", "time": "2127-01-01T00:00:00Z"}""", "error", "line 2")]
    [InlineData("""{"file": "0000.png", "time": "FIRST"}""", "error", "count it twice")]
    [InlineData("""{"file": "0001.png", "time": "NEXT", "qw": 2, "qx": 0, "qy": 0, "qz": 0}""", "error", "length is 2")]
    [InlineData("""{"body": "vulcan", "time": "NEXT", "ra_deg": 1, "dec_deg": 2}""", "error", "vulcan")]
    [InlineData("""{"time": "NEXT", "delta_v_m_s": [1, 2]}""", "error", "3 numbers")]
    [InlineData("""{"time": "NEXT", "image": "0001.png"}""", "error", "image would be ignored")]
    [InlineData("""{"file": "lost.png", "time": "NEXT"}""", "failed", "no such file")]
    public void ABadLineIsAnsweredAndChangesNothing(string line, string status, string reason)
    {
        Vbn(["render", "earth-mars", .. Short, "--limit", "2", "--out", At("set")]).Succeeded();
        string[] lines = Lines(At("set/frames.csv"));
        List<TableRow> frames = TestData.Table(At("set/frames.csv"));

        JsonNode[] answers =
            Stream(At("set"), [lines[0], line.Replace("FIRST", frames[0]["time"]).Replace("NEXT", frames[1]["time"]), "", lines[1]]);

        Assert.Equal(["ok", status, "ok"], answers.Select(answer => (string)answer["status"]!));
        Assert.Contains(reason, (string)answers[1]["reason"]!);
        Near.Equal(Vector(Stream(At("set"), lines)[1], "position_km"), Vector(answers[2], "position_km"), 1e-6);
    }

    [Fact]
    [Slow]
    public async Task ItAnswersEachLineBeforeTheNextComes()
    {
        Vbn(["render", "earth-mars", .. Short, "--limit", "2", "--out", At("set")]).Succeeded();
        var start = new ProcessStartInfo("dotnet", [TestData.Tool, "stream", At("set/set.toml")])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using Process tool = Process.Start(start)!;

        foreach (string line in Lines(At("set/frames.csv")))
        {
            await tool.StandardInput.WriteLineAsync(line);
            string? answer = await tool.StandardOutput.ReadLineAsync(TestContext.Current.CancellationToken).AsTask()
                .WaitAsync(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);
            Assert.Equal("ok", (string)JsonNode.Parse(answer!)!["beacons"]![0]!["status"]!);
        }

        tool.StandardInput.Close();
        await tool.WaitForExitAsync(TestContext.Current.CancellationToken);
        Assert.Equal(0, tool.ExitCode);
    }

    private static string[] Lines(string table) =>
        [.. TestData.Table(table, "time")
            .Select(row => JsonSerializer.Serialize(row.Columns.ToDictionary(column => column, column => row[column])))];

    private static Vec3 Vector(JsonNode answer, string key) => Vec3.From(answer[key]!.Deserialize<double[]>());

    private static JsonNode[] Stream(string settings, string[] lines, params string[] options)
    {
        using StringWriter output = new(), error = new();
        using var input = new StringReader(string.Join('\n', lines));
        int code = VbnApp.Run(["stream", settings, .. options], new(output, error, IsInteractive: false) { In = input });
        Assert.True(code == 0, error.ToString());
        return [.. output.ToString().TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!)];
    }

    private void AssertSameAsNavigate(string set, string table, int every = 1)
    {
        Vbn("navigate", set, "--set", "filter.solution=on_board", "--out", At("orbit"));
        List<TableRow> states = TestData.Table(At("orbit/states.csv"));

        JsonNode[] answers = Stream(Path.Combine(set, "set.toml"), Lines(Path.Combine(set, table)), "--until", states[^1]["time"]);

        Assert.Equal(states.Select(row => row["time"]), answers.Select(answer => (string)answer["time"]!));
        Assert.All(states.Zip(answers).Where((_, index) => index % every == every - 1), pair =>
        {
            (TableRow row, JsonNode answer) = pair;
            StateVector sigma = row.State("s");
            Near.Equal(row.State().PositionKm, Vector(answer, "position_km"), 1e-4 * sigma.PositionKm.Length);
            Near.Equal(row.State().VelocityKmS, Vector(answer, "velocity_km_s"), 1e-4 * sigma.VelocityKmS.Length);
            Near.Equal(sigma.PositionKm, Vector(answer, "sigma_position_km"), 1e-4 * sigma.PositionKm.Length);
        });
    }
}
