using Vbn.Core;

namespace Vbn.Navigation.Observations;

/// <summary>A frame's camera and attitude as they were worked out, and how they would change with the state's camera blocks.</summary>
/// <param name="Camera">With <see cref="Lens"/> in it.</param>
internal sealed record Pointing(CameraModel Camera, Rotation Attitude)
{
    /// <summary>The correction to the given camera that this pointing rests on.</summary>
    public LensCorrection Lens { get; init; } = LensCorrection.None;

    /// <summary>The turn of an attitude from the stars for each term of the lens. Null for a supplied attitude.</summary>
    public IReadOnlyList<Vec3>? TurnByLensRad { get; init; }

    /// <summary>The misalignment that was taken out of a supplied attitude. Null for an attitude from the stars.</summary>
    public Vec3? AlignmentRad { get; init; }

    /// <summary>Outside the field the distortion polynomial means nothing, so a direction there is projected without it.</summary>
    public CameraModel CameraFor(Vec3 direction) =>
        Camera.Distortion == default || Camera.CanProject(Attitude * direction) ? Camera : Camera.With(default);
}
