using Vbn.Core;
using Vbn.Core.Geometry;

namespace Vbn.ImageProcessing.Limb;

/// <summary>What is known of a body before its limb is fitted. Directions are in the camera frame.</summary>
/// <param name="RadiiKm">Along its own axes. The first is the equatorial radius, and the last the polar one.</param>
internal sealed record LimbTarget(Vec3 RadiiKm)
{
    /// <summary>From the camera's axes to the body's. Without it, the outline's ellipticity is fitted too.</summary>
    public Rotation? Orientation { get; init; }

    /// <summary>The unit vector from the body to the Sun. Without it, the lighting is worked out from the picture.</summary>
    public Vec3? Sun { get; init; }

    /// <summary>The RMS height of its surface about the ellipsoid.</summary>
    public double ReliefKm { get; init; }

    /// <summary>Where to look. Without it, the best limb in the region is taken.</summary>
    public ExpectedDisc? Expected { get; init; }

    /// <summary>Takes the body, with its equatorial radius as the unit, to a unit sphere.</summary>
    public Matrix3 Figure => Orientation is { Matrix: var axes }
        ? new(axes.Row0, RadiiKm.X / RadiiKm.Y * axes.Row1, RadiiKm.X / RadiiKm.Z * axes.Row2)
        : Matrix3.Identity;

    /// <summary>The largest ellipticity (A − B)/(A + B) that the outline may have beyond <see cref="Figure"/>'s.</summary>
    public double MaxStretch
    {
        get
        {
            double longestKm = Math.Max(RadiiKm.X, Math.Max(RadiiKm.Y, RadiiKm.Z));
            double shortestKm = Math.Min(RadiiKm.X, Math.Min(RadiiKm.Y, RadiiKm.Z));
            return Orientation is null ? (longestKm - shortestKm) / (longestKm + shortestKm) : 0;
        }
    }
}

/// <summary>The bounds within which a body's disc must lie.</summary>
/// <param name="ReachRad">How far its centre may be from <paramref name="Direction"/>.</param>
internal sealed record ExpectedDisc(Vec3 Direction, double ReachRad, double MinRadiusRad, double MaxRadiusRad)
{
    public bool Allows(Silhouette outline) =>
        outline.RadiusRad >= MinRadiusRad && outline.RadiusRad <= MaxRadiusRad && outline.Direction.AngleTo(Direction).Radians <= ReachRad;

    public bool MayTouch(Vec3 ray) => ray.AngleTo(Direction).Radians <= ReachRad + MaxRadiusRad;
}
