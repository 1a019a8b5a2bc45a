using Vbn.ImageProcessing;
using Vbn.ImageProcessing.Surfaces;
using Vbn.StarId.Attitude;
using Vbn.StarId.Search;

namespace Vbn.Pipeline.Stars;

internal enum AttitudeOutcome
{
    Tracked,
    LostInSpace,

    /// <summary>The spacecraft gave the attitude.</summary>
    Supplied,
    TooFewStars,
    NoMatch,

    /// <summary>A user's detector gave no answer that could be used.</summary>
    DetectorFailed,
}

/// <summary>What the stars of one frame gave.</summary>
/// <param name="Detection">The threshold that succeeded, or else the one that found most objects.</param>
/// <param name="Field">Null if there is no attitude.</param>
/// <param name="Diagnosis">The cause of a failure, if more is known than its outcome, or a solved frame's <see cref="Caution"/>.</param>
internal sealed record StarFix(
    AttitudeOutcome Outcome, Detection Detection, IdentifiedField? Field, string? Diagnosis = null, FrameDetail? Detail = null)
{
    /// <summary>The regions that may be resolved bodies. Null if there are none, or none were looked for.</summary>
    public FrameDiscs? Discs
    {
        get => field ?? DiscsOnDemand?.Value;
        init => (field, DiscsOnDemand) = (value, null);
    }

    /// <summary>For a frame whose pixels are still at hand. Most frames are never asked for their discs.</summary>
    public Lazy<FrameDiscs?>? DiscsOnDemand { private get; init; }

    /// <summary>Asking for it seeks no discs.</summary>
    public Picture? KeptPicture => DiscsOnDemand is null ? Discs?.Picture : null;

    /// <inheritdoc cref="FrameDiscs.IsLeftToShortFrame"/>
    public bool IsLeftToShortFrame => DiscsOnDemand is null && Discs is { IsLeftToShortFrame: true };

    /// <summary>
    /// For a frame with no match, the first threshold that gave stars enough, and else <see cref="Detection"/>. The last thresholds reach
    /// deep into the noise, so only these counts can be held against those of solved frames.
    /// </summary>
    public Detection Comparable
    {
        get => Outcome == AttitudeOutcome.NoMatch ? field ?? Detection : Detection;
        private init;
    }

    /// <summary>The stage that failed and its likely cause, or empty.</summary>
    public string Reason => Outcome switch
    {
        AttitudeOutcome.TooFewStars => $"detection: {Detection.StarLike} stars found, and {FieldConfirmer.FewestStars} are needed",
        AttitudeOutcome.NoMatch => "star identification: "
            + (Diagnosis ?? $"no confirmed match among {Detection.Centroids.Count} objects"),
        AttitudeOutcome.DetectorFailed => $"detection: {Diagnosis}",
        _ => "",
    };

    /// <summary>Why the attitude may not hold across the whole frame, or null.</summary>
    public string? Caution => Field is null ? null : Diagnosis;

    public static StarFix Of(Identification found) =>
        new(found.IsTracked ? AttitudeOutcome.Tracked : AttitudeOutcome.LostInSpace, found.Rung.Detection, found.Field);

    /// <summary>Of a frame that none of its detections solved.</summary>
    public static StarFix Failed(IEnumerable<Detection> tried)
    {
        Detection[] all = [.. tried];
        Detection fullest = all.Aggregate((most, next) => next.Centroids.Count > most.Centroids.Count ? next : most);
        if (fullest.Failure is { } failure)
        {
            return new(AttitudeOutcome.DetectorFailed, fullest, null, failure);
        }

        return fullest.StarLike < FieldConfirmer.FewestStars
            ? new(AttitudeOutcome.TooFewStars, fullest, null)
            : new(AttitudeOutcome.NoMatch, fullest, null) { Comparable = all.First(one => one.StarLike >= FieldConfirmer.FewestStars) };
    }
}
