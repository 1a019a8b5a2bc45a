using System.Text.Json.Nodes;

namespace Vbn.Tests;

public class RealCameraTests : Sandbox
{
    [Fact]
    [Slow]
    public void EachCamerasLastFrameIsRenderedAsItsOthersSay()
    {
        string data = Path.GetDirectoryName(TestData.External("real"))!;
        string script = Path.Combine(TestData.Root, "benchmarks/cameras/compare.py");

        TestData.Output(
            TestData.Python("sep", "PIL"), "-B", script, "--data", data, "--out", At(
                "out"), "--last", "--vbn", $"dotnet '{TestData.Tool}'");

        JsonObject frames = JsonNode.Parse(File.ReadAllText(At("out/figures.json")))!.AsObject();
        Assert.Equal(2, frames.Count);
        Assert.All(frames.Select(frame => frame.Value!), frame => Assert.All(["stars", "width_px", "noise_dn"], measure =>
            Near.Share((double)frame["real"]![measure]!, (double)frame["rendered"]![measure]!, 0.25)));
    }

    [Theory]
    [InlineData("blackfly", "11.4")]
    [InlineData("granasat", "27")]
    [Slow]
    public void ASampleCamerasFrameIsSolvedAtItsPointing(string camera, string fieldDeg)
    {
        Vbn("render", Path.Combine(TestData.Root, $"samples/cameras/{camera}.toml"), "--out", At("set")).Succeeded();

        Vbn("solve", At("set"), "--fov", fieldDeg, "--out", At("solved")).Succeeded();

        Near.Equal(TestData.Table(At("set/truth.csv"))[0].Pointing(), TestData.Table(At("solved/attitudes.csv"))[0].Pointing(), 3e-4);
    }
}
