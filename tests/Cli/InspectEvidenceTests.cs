using Vbn.Api.Runs.Storing;
using Vbn.Formats.Files;
using Vbn.Formats.Stored;
using Vbn.Pipeline.Cameras;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Logs;

namespace Vbn.Tests;

/// <summary>inspect says when what it shows is not what the run scored, and only then.</summary>
public class InspectEvidenceTests : RunFolderSandbox
{
    private const string NotTheFrame = "this is not the frame that was scored";

    [Fact]
    [Slow]
    public void AFrameOfAnEarlierReleaseIsHeldAgainstItsSightingsFailuresAndSums()
    {
        Copied("run");
        Assert.Equal("", Inspect("run"));

        Assert.Contains(
            $"{NotTheFrame}: its sightings differ. The sample was flown by vbn 0.1.0",
            InspectAltered("run", saved => saved with { Trace = [.. saved.Trace.Select(point => point with { Error = new(0.2, 0) })] }));
        Assert.Contains(NotTheFrame, File.ReadAllText(Assert.Single(Directory.GetFiles(At("run/inspect"), "*.txt"))));
        Assert.Contains(
            $"{NotTheFrame}: it had no_match, and now has no failure",
            InspectAltered("run", saved => saved with { Failures = [new(1, Paper.Start, new("no_match", "", null))] }));

        // Later samples of a long campaign have no single sightings.
        Assert.Equal("", InspectAltered("run", saved => saved with { Trace = [] }));
        Assert.Contains(
            "may not be the frame",
            InspectAltered("run", saved => saved with { Trace = [], Images = saved.Images with { AttitudeSquareSum = 1 } }));
    }

    [Fact]
    [Slow]
    public void AFrameIsHeldAgainstItsChecksums()
    {
        Vbn("run", Input("images"), "--out", At("out")).Succeeded();
        Assert.Equal("", Inspect("out"));

        string Altered(Func<FrameChecksum, FrameChecksum> alter) => InspectAltered("out", saved =>
            saved with { FrameChecksums = FrameChecksum.Pack([.. FrameChecksum.Unpack(saved.FrameChecksums!).Select(alter)]) });
        Assert.Contains($"{NotTheFrame}: its pixels differ", Altered(frame => frame with { Pixels = ~frame.Pixels }));
        Assert.Contains($"{NotTheFrame}: its pixels are the same", Altered(frame => frame with { Outcome = ~frame.Outcome }));
    }

    /// <summary>These cases share their pixels, but each looks for the planet in another place.</summary>
    [Fact]
    public void EachCaseOfAFrameHasItsOwnChecksums()
    {
        var simulator = new Simulator(Paper.Campaign("image-robustness"));
        string?[] scored = [.. simulator.Run(0).Cases.Select(result => result.FrameChecksums)];
        Assert.Equal(4, scored.Distinct().Count());
        Assert.All(scored.Index(), one => Assert.Equal(
            FrameChecksum.Pack([.. simulator.Frames(one.Index, 0).Select(frame => FrameChecksum.Of(frame.Frame, frame.Cases[0].Step))]),
            one.Item));
    }

    [Fact]
    public void ASampleOfAnotherShardWasNeverScored()
    {
        Copied("shard-0");
        Assert.Contains("sample 1 has not been flown in this folder", Inspect("shard-0"));
    }

    [Fact]
    public void EveryPixelCountsInAFramesChecksum()
    {
        var frame = new Frame(19, 17);
        HashSet<uint> seen = [FrameChecksum.Of(frame, new FrameResult(null, [])).Pixels];
        for (int pixel = 0; pixel < frame.Pixels.Length; pixel++)
        {
            frame.Pixels[pixel] = 1;
            Assert.True(seen.Add(FrameChecksum.Of(frame, new FrameResult(null, [])).Pixels));
        }
    }

    [Fact]
    public void AnImageThatChangedOnDiskIsNamed()
    {
        Vbn("solve", Copied("set", "format-1"), "--fov", "20", "--out", At("out")).Succeeded();
        File.Copy(At("set/0000.png"), At("set/0001.png"), overwrite: true);
        Assert.Equal("", Vbn("inspect", At("out"), "--file", "0000.png").Succeeded().Error);
        Assert.Contains("0001.png has changed since", Vbn("inspect", At("out"), "--file", "0001.png").Succeeded().Error);
    }

    [Fact]
    public void AnEarlierReleasesBatchIsHeldAgainstItsOneChecksum()
    {
        MoveImagesHere("solve");
        Assert.Equal("", Vbn("inspect", At("solve"), "--file", "0001.png").Succeeded().Error);
        File.Copy(At("set/0000.png"), At("set/0001.png"), overwrite: true);
        Assert.Contains("may not be the image that was scored", Vbn("inspect", At("solve"), "--file", "0001.png").Succeeded().Error);
    }

    [Fact]
    public void AnEarlierReleasesSightingsAreHeldAgainstItsTable()
    {
        MoveImagesHere("navigate");
        Write("navigate/beacons.csv", File.ReadAllText(At("navigate/beacons.csv")).Replace(",ok,", ",rejected,"));
        string warnings = Vbn("inspect", At("navigate"), "--file", "0000.png").Succeeded().Error;
        Assert.Contains("this is not the outcome that was scored", warnings);
        Assert.DoesNotContain("the image that was scored", warnings);
    }

    private string Inspect(string folder) => Vbn("inspect", At(folder), "--sample", "1", "--frame", "1").Succeeded().Error;

    /// <summary>As if another release had scored the first case otherwise. The journal is put back afterwards.</summary>
    private string InspectAltered(string folder, Func<StoredCase, StoredCase> alter)
    {
        string path = At($"{folder}/{StoredRun.SamplesJournal}");
        byte[] whole = File.ReadAllBytes(path);
        Rewrite<StoredSample>(path, sample => sample with { Cases = [alter(sample.Cases[0]), .. sample.Cases[1..]] });
        string warnings = Inspect(folder);
        File.WriteAllBytes(path, whole);
        return warnings;
    }

    private void MoveImagesHere(string folder)
    {
        Copied("set", "format-1");
        string journal = Path.Combine(Copied(folder), StoredRun.ImagesJournal);
        Rewrite<StoredImage>(journal, image => image with { Path = At($"set/{Path.GetFileName(image.Path)}") });
    }

    private static void Rewrite<T>(string path, Func<T, T> alter)
    {
        var journal = new Journal<T>(path);
        T[] altered = [.. journal.Read().Select(alter)];
        File.Delete(path);
        journal.Append(altered);
    }
}
