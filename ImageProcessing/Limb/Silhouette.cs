using Vbn.Core;
using Vbn.Core.Geometry;

namespace Vbn.ImageProcessing.Limb;

/// <summary>
/// The limb of an ellipsoid, exact in perspective. A linear map makes the body a unit sphere, whose limb is a circular cone
/// (Christian and Robinson 2016). All vectors are in the camera frame.
/// </summary>
internal sealed class Silhouette
{
    /// <summary>Two tilts of the centre, the angular radius, and two components of the stretch.</summary>
    public const int Parameters = 5;

    /// <summary>Keeps a trial outline from putting the camera inside the body.</summary>
    private const double MaxRadiusRad = 1.55, MinRadiusRad = 1e-9;

    private readonly Matrix3 figure, toSphere, fromSphere;
    private readonly Vec3 axis, coneX, coneY;

    /// <param name="figure">Takes the body, with its equatorial radius as the unit, to a unit sphere.</param>
    /// <param name="stretch">A further ellipticity (A − B)/(A + B), times the cosine and sine of twice its long axis's angle.</param>
    public Silhouette(Vec3 direction, double radiusRad, Matrix3 figure, Pixel stretch = default)
    {
        this.figure = figure;
        Direction = direction.Normalized();
        RadiusRad = Math.Clamp(radiusRad, MinRadiusRad, MaxRadiusRad);
        Stretch = stretch;
        (Vec3 x, Vec3 y) = Axes(Direction);
        Matrix3 squeeze = stretch.X * (Matrix3.Outer(x, x) - Matrix3.Outer(y, y)) + stretch.Y * (Matrix3.Outer(x, y) + Matrix3.Outer(y, x));
        toSphere = figure * (Matrix3.Identity - squeeze);
        fromSphere = toSphere.Inverse();
        Vec3 centre = toSphere * Direction / Math.Sin(RadiusRad);
        axis = centre.Normalized();
        ConeRad = Math.Asin(Math.Min(1, 1 / centre.Length));
        coneX = (Matrix3.Across(axis) * (toSphere * x)).Normalized();
        coneY = axis.Cross(coneX);
    }

    /// <summary>The unit vector to the body's centre.</summary>
    public Vec3 Direction { get; }

    /// <summary>The arc sine of the equatorial radius over the range.</summary>
    public double RadiusRad { get; }

    public Pixel Stretch { get; }

    /// <summary>The half angle of the cone.</summary>
    public double ConeRad { get; }

    /// <summary>Unit vectors across a direction, which on the boresight are the camera's x and y.</summary>
    public static (Vec3 X, Vec3 Y) Axes(Vec3 direction)
    {
        Vec3 x = Vec3.UnitX - direction.X / (1 + direction.Z) * (direction + Vec3.UnitZ);
        return (x, direction.Cross(x));
    }

    /// <summary>The outline that three rays graze, or null: equations 26 to 32 of Christian and Robinson (2016).</summary>
    public static Silhouette? Through(Vec3 first, Vec3 second, Vec3 third, Matrix3 figure)
    {
        Vec3 onCone = (figure * first).Normalized();
        Vec3 normal = ((figure * second).Normalized() - onCone).Cross((figure * third).Normalized() - onCone);
        Vec3 axis = Math.Sign(normal.Dot(onCone)) * normal.Normalized();
        Vec3 centre = figure.Inverse() * axis / axis.Cross(onCone).Length;
        return centre.Length > 1 && double.IsFinite(centre.Length) ? new(centre, Math.Asin(1 / centre.Length), figure) : null;
    }

    /// <param name="change">Of each of the <see cref="Parameters"/>.</param>
    public Silhouette Moved(ReadOnlySpan<double> change)
    {
        (Vec3 x, Vec3 y) = Axes(Direction);
        return new(Direction + change[0] * x + change[1] * y, RadiusRad + change[2], figure, Stretch + new Pixel(change[3], change[4]));
    }

    /// <summary>How far inside the cone a ray is.</summary>
    public double DepthRad(Vec3 ray) => ConeRad - (toSphere * ray).AngleTo(axis).Radians;

    /// <summary>A ray's angle round the cone.</summary>
    public double AzimuthRad(Vec3 ray) => Math.Atan2((toSphere * ray).Dot(coneY), (toSphere * ray).Dot(coneX));

    public Vec3 Ray(double azimuthRad, double depthRad = 0) =>
        (fromSphere * (Math.Cos(ConeRad - depthRad) * axis + Math.Sin(ConeRad - depthRad) * Radial(azimuthRad))).Normalized();

    /// <summary>The outward unit normal of the surface where a ray at some depth meets it.</summary>
    public Vec3 SurfaceNormal(double azimuthRad, double depthRad)
    {
        double offAxisRad = ConeRad - depthRad;
        double emissionRad = Math.Asin(Math.Clamp(Math.Sin(offAxisRad) / Math.Sin(ConeRad), -1, 1));
        (double sin, double cos) = Math.SinCos(emissionRad - offAxisRad);
        return ((sin * Radial(azimuthRad) - cos * axis) * toSphere).Normalized();
    }

    private Vec3 Radial(double azimuthRad) => Math.Cos(azimuthRad) * coneX + Math.Sin(azimuthRad) * coneY;
}
