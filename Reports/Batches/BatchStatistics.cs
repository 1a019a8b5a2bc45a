using Vbn.Core;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Techniques;

namespace Vbn.Reports.Batches;

/// <summary>What a report needs of a batch of images. It keeps counts and a bounded share of the frames.</summary>
internal sealed class BatchStatistics(int expectedImages)
{
    private const int ExhibitsPerCause = 4;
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

    /// <summary>The first images that failed for each cause, and the first that did not fail.</summary>
    public List<(FailureCause? Cause, ProcessedImage Image)> Exhibits { get; } = [];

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

        Fault[] faults = [.. image.Faults];
        foreach (Fault fault in faults)
        {
            Failures[fault.Cause] = Failures.GetValueOrDefault(fault.Cause) + 1;
        }

        FailureCause? cause = faults.Length > 0 ? faults[0].Cause : null;
        if (Exhibits.Count(exhibit => exhibit.Cause == cause) < (cause is null ? SolvedExhibits : ExhibitsPerCause))
        {
            Exhibits.Add((cause, image));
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
