using Vbn.Core;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Stars;

namespace Vbn.Pipeline.Outcomes;

/// <summary>What a run keeps of every frame, in a campaign or a batch alike. A figure that is not known is null.</summary>
/// <param name="Frame">From 0, within its sample or its batch.</param>
internal sealed record FrameRow(int Frame, Epoch? Time)
{
    /// <summary>Null in a campaign.</summary>
    public string? File { get; init; }

    public string Camera { get; init; } = CameraInstrument.UsualName;

    public double? ExposureMs { get; init; }

    public AttitudeOutcome? Outcome { get; init; }

    /// <summary>All that the detector found.</summary>
    public int? Objects { get; init; }

    /// <summary>Those of the objects that do not look like hot pixels or cosmic rays.</summary>
    public int? StarsFound { get; init; }

    public int? StarsMatched { get; init; }

    /// <summary>For a simulated frame with no attitude: how many of its stars are bright enough to be in the index.</summary>
    public int? IndexStars { get; init; }

    public FrameLook? Look { get; init; }

    public double? StarResidualArcsec { get; init; }

    /// <summary>From the truth, roll included.</summary>
    public double? AttitudeErrorArcsec { get; init; }

    /// <summary>The body that the frame was taken for.</summary>
    public Body? Target { get; init; }

    /// <summary>Those that were sought, in that order, and then the target if it was not.</summary>
    public IReadOnlyList<BodyRow> Bodies { get; init; } = [];

    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>What <c>[random]</c> drew for it.</summary>
    public IReadOnlyList<(string Key, double Value)> Draws { get; init; } = [];

    /// <summary>The body that speaks for the frame: that of its first failure, or else its target, or else the first.</summary>
    public BodyRow? Lead => Of(Faults.Count > 0 ? Faults[0].Body : null) ?? Of(Target) ?? (Bodies.Count > 0 ? Bodies[0] : null);

    /// <summary>All that the flight side can tell of a frame.</summary>
    public static FrameRow Of(int frame, Epoch? time, StarFix fix, FrameResult step, FrameLook? look) => new(frame, time)
    {
        Outcome = fix.Outcome,
        Objects = look?.Found?.Objects ?? fix.Detection.Centroids.Count,
        StarsFound = look?.Found?.Stars ?? fix.Detection.StarLike,
        StarsMatched = fix.Field?.Stars.Count ?? 0,
        Look = look,
        StarResidualArcsec = step.Attitude is { Pairs.Count: > 0 } attitude ? attitude.RmsResidual.Arcseconds : null,
        Bodies = [.. step.Sightings.Select(sighting => BodyRow.Of(sighting, fix, look))],
        Faults = [.. FrameAccount.FaultsOf(fix, step)],
    };

    public BodyRow? Of(Body? body) => body is null ? null : Bodies.FirstOrDefault(one => one.Body == body);
}
