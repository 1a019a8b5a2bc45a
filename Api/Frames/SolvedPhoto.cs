using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Pipeline.Stars;
using Vbn.StarId.Attitude;

namespace Vbn.Api;

/// <summary>What the stars of one photograph gave.</summary>
public sealed class SolvedPhoto
{
    internal SolvedPhoto(StarFix fix)
    {
        Failure = fix.Reason;
        Plate = fix.Field is { } field ? new(field, fix.Caution ?? "") : null;
    }

    /// <summary>Null if the photograph was not solved.</summary>
    public PlateSolution? Plate { get; }

    /// <summary>The stage that failed and its likely cause, or empty.</summary>
    public string Failure { get; }
}

/// <summary>A photograph's attitude and its fitted lens. Directions are catalogue places, as in a WCS.</summary>
public sealed class PlateSolution
{
    private readonly IdentifiedField identified;
    private readonly ImagePointing pointing;

    internal PlateSolution(IdentifiedField field, string caution)
    {
        identified = field;
        pointing = ImagePointing.Of(field.Camera, field.Attitude.Rotation);
        Caution = caution;
    }

    /// <summary>From ICRF to the camera.</summary>
    public Rotation Attitude => identified.Attitude.Rotation;

    /// <summary>Of the image's centre.</summary>
    public Angle RightAscension => pointing.RightAscension;

    /// <summary>Of the image's centre.</summary>
    public Angle Declination => pointing.Declination;

    /// <summary>Of decreasing y at the image's centre, east of north.</summary>
    public Angle UpPositionAngle => pointing.UpPositionAngle;

    /// <summary>From the left edge to the right.</summary>
    public Angle FieldOfView => identified.Camera.FieldOfViewX;

    /// <summary>The sky is flipped against a normal camera.</summary>
    public bool IsMirrored => identified.Camera.IsMirrored;

    /// <summary>How many stars the solution rests on.</summary>
    public int Stars => identified.Attitude.Pairs.Count;

    /// <summary>Of those stars, from their catalogue places.</summary>
    public Angle RmsResidual => identified.Attitude.RmsResidual;

    /// <summary>Why the solution may not hold across the whole frame, or empty.</summary>
    public string Caution { get; }

    /// <summary>The unit ICRF vector that a pixel looks along.</summary>
    public Vec3 DirectionOf(Pixel pixel) => Attitude.Inverse() * identified.Camera.Direction(pixel);

    /// <summary>Where an ICRF direction falls, or null if that is outside the image.</summary>
    public Pixel? PixelOf(Vec3 direction) => identified.Camera.Sees(Attitude * direction.Normalized(), out Pixel pixel) ? pixel : null;
}
