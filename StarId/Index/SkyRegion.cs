using Vbn.Core;

namespace Vbn.StarId.Index;

/// <summary>A cone of sky, such as the one in which a camera is known to point.</summary>
internal readonly record struct SkyRegion(Vec3 Centre, Angle Radius)
{
    /// <summary>How well a header, a user or the last frame is taken to know the pointing.</summary>
    public const double UsualRadiusDeg = 1;

    /// <summary>The share of the whole sky that it covers.</summary>
    public double SkyShare => Math.Pow(Math.Sin(Math.Min(Radius.Radians, Math.PI) / 2), 2);

    /// <summary>
    /// A region that holds every star which a camera could see while it points into this one. Its centre and radius are rounded, so
    /// that frames which point nearly alike get the same one, whatever frames came before.
    /// </summary>
    public SkyRegion SeenBy(CameraModel camera)
    {
        double stepRad = camera.FieldRadius.Radians;
        double Rounded(double value) => Math.Round(value / stepRad) * stepRad;

        // One step for the field itself, and one for the rounding of the centre.
        double radiusRad = (Math.Ceiling(Radius.Radians / stepRad) + 2) * stepRad;
        return new(new Vec3(Rounded(Centre.X), Rounded(Centre.Y), Rounded(Centre.Z)).Normalized(), Angle.FromRadians(radiusRad));
    }
}
