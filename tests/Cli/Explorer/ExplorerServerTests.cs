using System.Net;
using System.Net.NetworkInformation;
using System.Text.Json.Nodes;
using Vbn.Formats.Csv;
using Vbn.Formats.Images;

namespace Vbn.Tests;

public class ExplorerServerTests : RunFolderSandbox
{
    private static CancellationToken Cancelled => TestContext.Current.CancellationToken;

    [Fact]
    public async Task ItListensOnLoopbackAndAnswersOnlyItsOwnPage()
    {
        await using ServedRun served = await ServedRun.Of(Campaign());
        async Task<HttpStatusCode> StatusOf(string path, string header = "Accept", string value = "*/*", string method = "GET")
        {
            using var request = new HttpRequestMessage(new(method), path) { Headers = { { header, value } } };
            using HttpResponseMessage response = await served.Client.SendAsync(request, Cancelled);
            return response.StatusCode;
        }

        int port = served.Client.BaseAddress!.Port;
        IPEndPoint[] listeners = [.. IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Where(one => one.Port == port)];
        Assert.Equal([new(IPAddress.Loopback, port)], listeners);
        Assert.Equal(HttpStatusCode.OK, await StatusOf("api/run", "Origin", served.Address.TrimEnd('/')));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusOf("api/run", "Origin", "http://other.example"));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusOf("api/run", "Sec-Fetch-Site", "cross-site"));
        Assert.NotEqual(HttpStatusCode.OK, await StatusOf("api/run", "Host", $"other.example:{port}"));
        Assert.Equal(HttpStatusCode.MethodNotAllowed, await StatusOf("api/run", method: "DELETE"));
        foreach (string path in (string[])["run.json", "..%2Fout%2Frun.json", At("out/run.json"), "api/..%2Frun.json"])
        {
            Assert.Equal(HttpStatusCode.NotFound, await StatusOf(path));
        }

        foreach (string query in (string[])["frame=99", "sample=-1", "of=nope", "set=stars.file=x", "set=detection.threshold_sigma=-1"])
        {
            Assert.Equal(HttpStatusCode.BadRequest, await StatusOf($"api/frame?{query}"));
        }

        Vbn("view", At("out"), "--port", $"{port}").Refused("--port", "another port");
    }

    [Fact]
    public async Task ItsListIsThatOfTheTableFilteredAndSorted()
    {
        await using ServedRun served = await ServedRun.Of(Campaign());
        List<TableRow> rows = TestData.Table(At("out/per_frame.csv"), "case");
        IEnumerable<double> expected =
            from row in rows
            where row["body"] == "mars" && row.Number("stars_found") > 30
            orderby row.Number("edge_px") descending
            select row.Number("frame");
        JsonNode page = await served.Ask("frames?body=mars&where=stars_found>30&sort=edge_px&order=down");
        Assert.InRange(expected.Count(), 2, rows.Count - 2);
        Assert.Equal(expected, page["rows"]!.AsArray().Select(row => (double)row!["address"]!["frame"]!));
    }

    [Fact]
    [Slow]
    public async Task ABatchsFrameHasTheFilesPixelsAndIsSolvedAgainWithoutChangingTheRun()
    {
        Vbn(["render", "earth-mars", .. Short, "--limit", "4", "--out", At("set")]).Succeeded();
        foreach (string[] command in (string[][])[["navigate"], ["solve", "--fov", "20"]])
        {
            Vbn([.. command, At("set"), "--out", At(command[0])]).Succeeded();
            string[] before = Contents(command[0]);
            await using ServedRun served = await ServedRun.Of(At(command[0]));
            byte[] bytes = await served.Client.GetByteArrayAsync("api/pixels?frame=2", Cancelled);
            Assert.Equal(ImageReader.Read(At("set/0002.png")).Frame.Pixels, bytes.Chunk(2).Select(pair => BitConverter.ToUInt16(pair)));

            JsonNode scored = await served.Ask("frame?frame=2");
            JsonNode trial = await served.Ask("frame?frame=2&set=detection.method=local&set=detection.local_threshold_sigma=100");
            Assert.InRange(trial["stars"]!.AsArray().Count, 6, scored["stars"]!.AsArray().Count - 1);
            Assert.Equal(before, Contents(command[0]));
        }
    }

    [Theory]
    [Slow]
    [InlineData("release-0.1.0", "run")]
    [InlineData("release-0.1.0", "solve")]
    [InlineData("release-0.1.0", "navigate")]
    [InlineData("release-0.2.0", "run")]
    [InlineData("release-0.2.0", "shard-1")]
    [InlineData("release-0.2.0", "approach")]
    [InlineData("release-0.2.0", "planned")]
    [InlineData("release-0.2.0", "solve")]
    [InlineData("release-0.2.0", "navigate")]
    [InlineData("release-0.2.0", "navigate-approach")]
    public async Task AnEarlierReleasesFolderOpensWithAllItsFramesAndFailures(string release, string folder)
    {
        int failures = Api.RunFolder.Open(Copied(folder, release)).Failures().Count();
        await using ServedRun served = await ServedRun.Of(At(folder));
        JsonNode run = await served.Ask("run");
        Assert.Equal(failures, run["groups"]!.AsArray().Sum(group => (int)group!["count"]!));

        JsonNode last = (await served.Ask("frames"))["rows"]!.AsArray()[^1]!;
        JsonNode address = last["address"]!;
        string caseName = Uri.EscapeDataString((string)run["cases"]![(int)address["case"]!]!);
        JsonNode frame = await served.Ask($"frame?of={caseName}&sample={address["sample"]}&frame={address["frame"]}");
        Assert.Equal((string)last["outcome"]! != "ok", (bool)frame["hasFailed"]!);
        Assert.NotEmpty(frame["stages"]!.AsArray());
    }

    [Theory]
    [InlineData("set", "image set")]
    [InlineData("directions", "no frames")]
    public void AFolderWithNoFramesToExploreIsRefused(string folder, string mention) =>
        Vbn("view", Copied(folder, "release-0.2.0")).Refused(mention);

    private string Campaign()
    {
        Vbn(["run", "earth-mars", "--samples", "1", .. Short, "--out", At("out")]).Succeeded();
        return At("out");
    }

    private string[] Contents(string folder) =>
        [.. Directory.GetFileSystemEntries(At(folder)).Order().Select(path => $"{path} {File.GetLastWriteTimeUtc(path).Ticks}")];
}
