using Vbn.Core;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Outcomes;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Techniques;

namespace Vbn.Reports.Batches;

/// <summary>What a report needs of a batch of images. It keeps counts, a small row for each, and more of a bounded share.</summary>
internal sealed class BatchStatistics(int expectedImages)
{
    private const int SolvedExhibits = 2;
    private const int MaxCautions = 40;
    private const int MaxKept = 1000;

    public int Images { get; private set; }

    public int Solved { get; private set; }

    public int SightingsUsed { get; private set; }

    /// <summary>How many solved images have an attitude that may not hold across the frame.</summary>
    public int Cautioned { get; private set; }

    /// <summary>The first of them, each with the reason.</summary>
    public List<(string File, string Caution)> Cautions { get; } = [];

    public SortedDictionary<FailureCause, long> Failures { get; } = [];

    public List<FrameDigest> Kept { get; } = [];

    public List<FrameRow> Rows { get; } = [];

    /// <summary>Of the first few images in which nothing failed.</summary>
    public IEnumerable<FrameRow> Flawless => Rows.Where(row => row.Faults.Count == 0).Take(SolvedExhibits);

    /// <summary>The name of the first image that failed, and why, as a sentence.</summary>
    public string FirstFailure =>
        Rows.Find(row => row.Faults.Count > 0) is { } row ? $"{row.File}: {row.Faults[0].Reason.TrimEnd('.')}." : "";

    public long SightingsSought =>
        SightingsUsed + Failures.GetValueOrDefault(FailureCause.BeaconMissed) + Failures.GetValueOrDefault(FailureCause.BeaconRejected);

    public void Add(ProcessedImage image)
    {
        int index = Images++;
        Solved += image.Step.Attitude is null ? 0 : 1;
        SightingsUsed += image.Step.Sightings.Count(sighting => sighting.Status == BeaconStatus.Ok);

        if (image.Fix?.Caution is { } caution && ++Cautioned <= MaxCautions)
        {
            Cautions.Add((image.Record.File, caution));
        }

        Rows.Add(image.ToRow(index));
        foreach (Fault fault in Rows[^1].Faults)
        {
            Failures[fault.Cause] = Failures.GetValueOrDefault(fault.Cause) + 1;
        }

        if (index % ((expectedImages - 1) / MaxKept + 1) == 0 || index == expectedImages - 1)
        {
            Kept.Add(new(index, image.Record.File,
                image.Fix is null ? null : FrameAccount.Of(image.Fix, image.Step) with { Stars = [], Spikes = [], Rejected = [] },
                image.Fix?.Field?.Camera.FieldOfViewX, image.Record.Time));
        }
    }
}

/// <summary>One image of a batch, without its centroids.</summary>
internal sealed record FrameDigest(int Index, string File, FrameAccount? Account, Angle? FieldOfView, Epoch? Time);
