using System.Text.Json.Nodes;
using Vbn.Api;
using Vbn.Api.Inputs;
using Vbn.Api.Runs.Replaying;
using Vbn.Formats.Csv;

namespace Vbn.Tests;

/// <summary>The library and the tool, each with the folders of the other.</summary>
public class RunFolderTests : RunFolderSandbox
{
    private static readonly string[] Changes = ["samples=4", "schedule.legs=1", "schedule.track_s=200"];
    private static readonly string[] Command = ["run", Input("directions"), .. Changes.SelectMany(change => new[] { "--set", change })];

    private static CancellationToken Running => TestContext.Current.CancellationToken;

    [Fact]
    [Slow]
    public void TheToolReportsOnWhatTheLibraryFlewAsIfItHadFlownIt()
    {
        Vbn([.. Command, "--out", At("tool")]).Succeeded();
        var campaign = MonteCarlo.Load(Input("directions"), Changes);
        campaign.RunInto(At("whole"), cancellation: Running);
        Assert.Equal("", Vbn("merge", At("whole"), "--out", At("whole")).Succeeded().Error);
        AssertSameResults("tool", "whole");
        IEnumerable<string?> listed = Manifest("whole")["files"]!.AsArray().Select(name => (string?)name);
        Assert.Equal(["run.json"], Directory.GetFiles(At("whole")).Select(Path.GetFileName).Except(listed));

        Assert.Equal(2, campaign.RunInto(At("odd"), shard: (1, 2), cancellation: Running).Cases()[0].Samples);
        Vbn([.. Command, "--shard", "0/2", "--out", At("even")]).Succeeded();
        Vbn("merge", At("odd"), At("even"), "--out", At("merged")).Succeeded();
        AssertSameResults("tool", "merged");
    }

    [Fact]
    public void EachCarriesOnWhereTheOtherStopped()
    {
        Vbn([.. Command, "--out", At("tool")]).Succeeded();
        string journal = File.ReadAllText(At("tool/samples.journal"));
        CutToOneLine("tool/samples.journal");
        var campaign = MonteCarlo.Load(Input("directions"), Changes);
        List<double> shares = [];
        campaign.RunInto(At("tool"), progress: new Told(shares.Add), cancellation: Running);
        Assert.Equal([0.5, 0.75, 1], shares);
        Assert.Equal(journal, File.ReadAllText(At("tool/samples.journal")));

        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(
            () => campaign.RunInto(At("library"), threads: 1, progress: new Told(_ => stop.Cancel()), cancellation: stop.Token));
        int saved = RunFolder.Open(At("library")).Cases()[0].Samples;
        Assert.InRange(saved, 1, 3);
        Assert.Contains($"{4 - saved} to go", Vbn([.. Command, "--out", At("library")]).Succeeded().Out);
        AssertSameResults("tool", "library");
    }

    [Fact]
    public void AnotherRunIsReplacedOnlyByForce()
    {
        Assert.Empty(MonteCarlo.Load(Input("directions"), Changes).RunInto(At("run"), cancellation: Running).Warnings);
        var other = MonteCarlo.Load(Input("directions"), [.. Changes, "samples=2"]);
        Assert.Contains("settings (samples)", Assert.Throws<InputException>(() => other.RunInto(At("run"), cancellation: Running)).Message);
        Assert.Equal(2, other.RunInto(At("run"), force: true, cancellation: Running).Cases()[0].Samples);
        Assert.Throws<ArgumentOutOfRangeException>(() => other.RunInto(At("run"), shard: (0, 3), cancellation: Running));
        Assert.Contains("not a run folder", Assert.Throws<InputException>(() => RunFolder.Open(At(""))).Message);
    }

    [Fact]
    public void TheLibraryCarriesOnAnOldRunWithItsDefaults()
    {
        Copied("shard-0");
        File.Delete(At("shard-0/samples.journal"));
        RunFolder run = MonteCarlo.Load(Input("images")).RunInto(At("shard-0"), shard: (0, 2), cancellation: Running);
        Assert.Equal("0.1.0", run.BegunBy);
        Assert.Contains(run.Warnings, warning => warning.Contains("keeps filter.third_bodies", StringComparison.Ordinal));
        Vbn("inspect", At("shard-0"), "--sample", "0").Succeeded();
        Vbn("merge", At("shard-0"), Copied("shard-1"), "--out", At("merged")).Succeeded();
    }

    [Fact]
    public void AnOldCampaignGivesTheFiguresAndTheFailuresOfItsOwnTables()
    {
        var run = RunFolder.Open(Copied("run"));
        Assert.Equal((RunKind.Run, "0.1.0"), (run.Kind, run.BegunBy));
        JsonObject cases = Summary("run")["cases"]!.AsObject();
        Assert.Equal(cases.Select(one => one.Key), run.Cases().Select(one => one.Name));
        Assert.All(run.Cases(), one =>
        {
            Assert.Equal((double)cases[one.Name]!["position_rmse_km"]!, one.Final!.Rms!.Value.PositionKm.Length, 1e-6);
            Assert.Equal((long)cases[one.Name]!["images"]!["no_attitude"]!, one.FramesWithoutAttitude);
        });

        string[] columns = ["case", "sample", "frame", "cause", "body", "reason"];
        IEnumerable<TableRow> rows = TestData.Table(At("run/failures.csv"), "case");
        string[] listed = [.. rows.Select(row => string.Join('|', columns.Select(name => row[name])))];
        Assert.NotEmpty(listed);
        Assert.Equal(listed, run.Failures().Select(one => $"{one.Case}|{one.Sample}|{one.Frame}|{one.Cause}|{one.Body}|{one.Reason}"));

        RunFailure first = run.Failures().First();
        using CampaignFrames frames = run.Campaign.Frames(own: new());
        int caseIndex = ScenarioFile.CaseIndex(run.Campaign.Campaign, first.Case);
        InspectedFrame frame = frames.Open(new(caseIndex, first.Sample!.Value, first.Frame!.Value));
        Assert.Equal(first.Fault.Cause, frame.Account!.Faults[0].Cause);
    }

    [Theory]
    [InlineData("render", RunKind.Render)]
    [InlineData("solve", RunKind.Solve)]
    [InlineData("calibrate", RunKind.Calibrate)]
    [InlineData("navigate", RunKind.Navigate)]
    [InlineData("navigate-directions", RunKind.NavigateDirections)]
    public void EveryOtherKindOfOldFolderOpens(string folder, RunKind kind)
    {
        var run = RunFolder.Open(Copied(folder));
        Assert.Equal(kind, run.Kind);
        Assert.Empty(run.Cases());
        Assert.Empty(run.Failures());
    }

    [Fact]
    public void AFailureNamesItsImageOrItsLine()
    {
        Write("set/broken.png", "no image");
        Vbn("solve", Copied("set", "format-1"), "--fov", "20", "--profile", "paper", "--out", At("solved")).Succeeded();
        RunFailure unread = Assert.Single(RunFolder.Open(At("solved")).Failures());
        Assert.Equal((At("set/broken.png"), "unreadable"), (unread.File, unread.Cause));

        Copied("navigate-directions");
        Write("navigate-directions/sightings.csv", "line,body,status,reason\n2,mars,ok,\n1234,venus,rejected,too far\n");
        RunFailure rejected = Assert.Single(RunFolder.Open(At("navigate-directions")).Failures());
        Assert.Equal((1234, "venus", "too far"), (rejected.Line, rejected.Body, rejected.Reason));
    }

    /// <summary>Unlike <see cref="Progress{T}"/>, it is told at once.</summary>
    private sealed class Told(Action<double> hear) : IProgress<double>
    {
        public void Report(double value) => hear(value);
    }
}
