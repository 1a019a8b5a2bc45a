using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Images;
using Vbn.ImageProcessing;
using Vbn.ImageProcessing.Clutter;

namespace Vbn.Pipeline.Stars;

/// <summary>What is known of an image beside its pixels.</summary>
/// <param name="Hints">From its header.</param>
/// <param name="Pattern">Gives what it has in common with the rest of its batch, or null. That is costly, so it is asked for last.</param>
internal sealed record FrameClues(ImageHints Hints, Func<FixedPattern?> Pattern)
{
    public static FrameClues None { get; } = new(ImageHints.None, () => null);

    /// <summary>Which frame it is, for a user's detector.</summary>
    public FrameInfo Info { get; init; } = new();

    /// <summary>The pixels stay as they are for as long as the frame's stars are used.</summary>
    public bool ArePixelsKept { get; init; }

    /// <summary>The lens of another photograph of its batch, or null.</summary>
    public CameraModel? LikelyLens { get; init; }

    /// <summary>This camera's attitude by another on the same spacecraft, good to about a tenth of a degree. Or null.</summary>
    public Rotation? AttitudeHint { get; init; }

    /// <summary>The spacecraft's own attitude says better than a header where the camera points.</summary>
    public FrameClues With(SuppliedAttitude? supplied) =>
        supplied is null ? this : this with { Hints = Hints with { Pointing = supplied.Rotation.Boresight } };
}
