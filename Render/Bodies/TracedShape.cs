using Vbn.Core;
using Vbn.Core.Bodies;

namespace Vbn.Render.Bodies;

/// <summary>A sunlit body of any shape, with its shadows, drawn only from where rays hit it. Rays are in the camera frame.</summary>
internal sealed class TracedShape(IShape shape, Appearance looks, Vec3 centreKm, Rotation toBody, Vec3 toSun, Angle pixel)
{
    /// <summary>Any ray within the bounding sphere counts as this near the limb, so that it is sampled finely.</summary>
    private const double NearLimbPx = 0.5;

    /// <summary>A ray to the Sun starts this share of the radius above the ground, so that it does not hit its own start.</summary>
    private const double LiftShare = 1e-6;

    private readonly Vec3 eyeKm = toBody * -centreKm, sun = toBody * toSun;
    private readonly double pixelKm = pixel.Radians * centreKm.Length;

    /// <summary>Negative for a ray that hits. The limb is no nearer than this, or than half a pixel.</summary>
    public double ClearancePx(Vec3 ray)
    {
        Vec3 direction = (toBody * ray).Normalized();
        double beyondPx = (eyeKm.Cross(direction).Length - shape.BoundingRadiusKm) / pixelKm;
        return beyondPx > 0 || shape.Hit(eyeKm, direction) is null ? Math.Max(beyondPx, NearLimbPx) : -NearLimbPx;
    }

    public double? RangeKm(Vec3 ray) => (shape.Hit(eyeKm, toBody * ray)?.PointKm - eyeKm)?.Length;

    public double Shade(Vec3 ray)
    {
        Vec3 direction = toBody * ray;
        if (shape.Hit(eyeKm, direction) is not (Vec3 pointKm, Vec3 normal))
        {
            return 0;
        }

        double incidence = normal.Dot(sun), emission = Math.Max(0, -normal.Dot(direction));
        bool isLit = incidence > 0 && shape.Hit(pointKm + LiftShare * shape.MeanRadiusKm * normal, sun) is null;
        return isLit ? looks.Albedo(pointKm.Normalized(), pixelKm / shape.MeanRadiusKm) * looks.Law.Brightness(incidence, emission) : 0;
    }
}
