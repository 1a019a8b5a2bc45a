using Vbn.Api.Sets;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Formats.Stored;
using Vbn.ImageProcessing.Pixels;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;
using Vbn.Simulation.Scoring;

namespace Vbn.Api.Scoring;

/// <summary>Flies several flight sides over the same frames of a rendered set, and holds each against the set's truth.</summary>
internal sealed class SetScorer
{
    /// <summary>A centroid is of an object within this distance, unless the user gives another.</summary>
    public const double UsualMatchPx = 2;

    private readonly IReadOnlyList<ImageRecord> images;
    private readonly ObjectFile objects;
    private readonly Dictionary<string, TruePose> poses;

    public SetScorer(string folder, IReadOnlyList<ImageRecord> images)
    {
        this.images = images;
        TruthFiles = [Path.Combine(folder, ResultFiles.Objects), Path.Combine(folder, ResultFiles.Truth)];
        objects = new(TruthFiles[0]);
        poses = AttitudeTables.Truth(TruthFiles[1], [.. images.Select(image => image.File)]);
    }

    public string[] TruthFiles { get; }

    public double MatchPx { get; init; } = UsualMatchPx;

    /// <summary>Fills in each contestant's score.</summary>
    /// <param name="load">Reads one of the images.</param>
    public void Score(IReadOnlyList<Contestant> contestants, Func<ImageRecord, LoadedRecord> load, int threads, StageTimes times)
    {
        (LoadedRecord Loaded, FrameTargets? Targets) Read(ImageRecord record)
        {
            LoadedRecord loaded = times.Measure(Stage.ReadImage, () => load(record));
            return (loaded, loaded.Image is { } image ? new(objects.Of(record.File), SkyNoise.Of(image), image.Width, image.Height) : null);
        }

        foreach ((LoadedRecord loaded, FrameTargets? targets) in OrderedParallel.Map(images, threads, Read))
        {
            StarFix?[] fixes = [.. contestants.Select(one => one.Identify(loaded))];
            FramePool.Return(loaded.Image);
            FrameMatch?[] matches = [.. contestants.Zip(fixes, (one, fix) => Match(one, fix, targets))];
            bool IsFoundByAll(int place) => matches.All(match => match is null || match.ErrorsPx[place] is not null);
            bool[] isCommon = [.. (targets?.Counted ?? []).Select((_, place) => IsFoundByAll(place))];
            foreach ((Contestant one, StarFix? fix, FrameMatch? match) in contestants.Zip(fixes, matches))
            {
                FrameScore score = times.Measure(Stage.Navigation, () => one.Navigate(loaded.Record, fix, poses[loaded.Record.File]));
                one.Score.Frames.Add(
                    score with { Objects = match?.ErrorsPx.Length, Found = match?.Found, FalseAlarms = match?.FalseAlarms.Count });
                if (targets is not null && match is not null)
                {
                    one.Score.Detection?.Add(targets, match, isCommon);
                }
            }

            times.CountFrame();
        }
    }

    private FrameMatch? Match(Contestant one, StarFix? fix, FrameTargets? targets) =>
        one.Score.Detection is not null && fix is not null && targets is not null ? new(targets, fix.Detection.Centroids, MatchPx) : null;
}
