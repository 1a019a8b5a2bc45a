using Vbn.Core;
using Vbn.Core.Geometry;

namespace Vbn.Render.Bodies;

/// <summary>
/// An ellipsoid, worked out on its own axes and scaled to a unit sphere, because its air and its smooth limb need the height of a ray that
/// misses.
/// </summary>
internal sealed class EllipsoidGlobe : Globe
{
    /// <summary>Air thins by a factor e this many times up to the height where it turns clear.</summary>
    private const double ScaleHeightsInAir = 2.5;

    /// <summary>Nothing shows above this many deviations of the relief, and this many scale heights.</summary>
    private const double MaxReliefSigmas = 4, MaxScaleHeights = 10;

    /// <summary>The air follows the relief up to this many scale heights, above which it is too thin to matter.</summary>
    private const double UnevenScaleHeights = 5;

    /// <summary>Air is still lit this far into the night, as the cosine of the incidence.</summary>
    private const double TwilightCosine = 0.05;

    private readonly Matrix3 toSphere;
    private readonly Vec3 eye, sun;
    private readonly double pixelRadii, scaleHeight, roughness;

    /// <inheritdoc cref="Globe(Appearance, Vec3, Vec3)"/>
    /// <param name="toBody">From the camera's axes to the body's.</param>
    public EllipsoidGlobe(Appearance looks, Vec3 centreKm, Rotation toBody, Vec3 toSun, Angle pixel)
        : base(looks, centreKm, toSun)
    {
        Matrix3 axes = toBody.Matrix;
        toSphere = new(axes.Row0 / looks.RadiiKm.X, axes.Row1 / looks.RadiiKm.Y, axes.Row2 / looks.RadiiKm.Z);
        eye = toSphere * -centreKm;
        sun = toSun;
        pixelRadii = pixel.Radians * Math.Sqrt(Math.Max(0, eye.LengthSquared - 1));
        scaleHeight = looks.AirKm / ScaleHeightsInAir / looks.RadiiKm.X;
        roughness = MaxReliefSigmas * looks.ReliefKm / looks.RadiiKm.X;
        double largestKm = Math.Max(looks.RadiiKm.X, Math.Max(looks.RadiiKm.Y, looks.RadiiKm.Z));
        Reach = Angle.FromRadians(Math.Asin(Math.Min(1, largestKm * (1 + roughness + MaxScaleHeights * scaleHeight) / centreKm.Length)));
    }

    public override Angle Reach { get; }

    public override double ClearancePx(Vec3 ray)
    {
        Vec3 along = (toSphere * ray).Normalized();
        double ahead = -eye.Dot(along);
        Vec3 nearest = eye + ahead * along;
        return ahead <= 0 || pixelRadii == 0 ? double.MaxValue : (nearest.Length - 1 - Height(nearest)) / pixelRadii;
    }

    public override double? RangeKm(Vec3 ray)
    {
        Vec3 scaled = toSphere * ray;
        Vec3 along = scaled.Normalized();
        double ahead = -eye.Dot(along);
        Vec3 nearest = eye + ahead * along;
        double ground = 1 + Height(nearest);
        double halfChordSquared = ground * ground - nearest.LengthSquared;
        return ahead > 0 && halfChordSquared > 0 ? (ahead - Math.Sqrt(halfChordSquared)) / scaled.Length : null;
    }

    public override bool IsLit(Vec3 ray) => RangeKm(ray) is { } rangeKm && Normal(eye + rangeKm * (toSphere * ray)).Dot(sun) > 0;

    /// <summary>The brightness along a ray, which stands for a square of the image.</summary>
    /// <param name="widthPx">Of that square. The limb covers a part of it.</param>
    public double Shade(Vec3 ray, double widthPx)
    {
        Vec3 along = (toSphere * ray).Normalized();
        double ahead = -eye.Dot(along);
        Vec3 nearest = eye + ahead * along;
        double impact = nearest.Length;
        if (ahead <= 0 || pixelRadii == 0 || impact > 1 + roughness + MaxScaleHeights * scaleHeight + pixelRadii)
        {
            return 0;
        }

        double ground = 1 + Height(nearest);
        double width = widthPx * pixelRadii;
        double covered = Math.Clamp(0.5 + (ground - impact) / width, 0, 1);
        double ofSky = covered < 1 && scaleHeight > 0 ? Hazed(0, Normal(nearest), SlantDepth(impact - ground)) : 0;
        if (covered == 0)
        {
            return ofSky;
        }

        // The ray is moved to the middle of the covered part, and relief is folded into the radius.
        double sine = Math.Min(impact, ground - covered * width / 2) / ground;
        Vec3 place = (impact > 0 ? sine / impact * nearest : default) - Math.Sqrt(Math.Max(0, 1 - sine * sine)) * along;
        Vec3 normal = Normal(place);
        double incidence = normal.Dot(sun), emission = Math.Max(0, -normal.Dot(ray));
        double ofGround = incidence > 0
            ? Looks.Albedo(place, Math.Max(pixelRadii, width)) * Looks.Law.Brightness(incidence, emission, -sun.Dot(ray))
            : 0;
        if (scaleHeight > 0)
        {
            // A simple form of Chapman's function, from the grazing depth down to the vertical one.
            ofGround = Hazed(ofGround, normal, SlantDepth(0) / (1 + emission * Math.Sqrt(Math.Tau / scaleHeight)));
        }

        return double.Lerp(ofSky, ofGround, covered);
    }

    /// <summary>Air scatters once, and as brightly as matte ground that faces the Sun as it does.</summary>
    private double Hazed(double behind, Vec3 normal, double opticalDepth) =>
        double.Lerp(Math.Max(0, normal.Dot(sun) + TwilightCosine), behind, Math.Exp(-opticalDepth));

    private double SlantDepth(double height) => Math.Exp(ScaleHeightsInAir - Math.Max(0, height) / scaleHeight);

    private Vec3 Normal(Vec3 place) => (place * toSphere).Normalized();

    /// <summary>Relief shows in the outline only, so it fades out towards the middle of the disc. The air lies on it.</summary>
    private double Height(Vec3 nearest)
    {
        double aboveGround = nearest.Length - 1;
        double fromLimb = Math.Max(-aboveGround, aboveGround - UnevenScaleHeights * scaleHeight);
        double fade = roughness == 0 ? 0 : Math.Min(1, 2 - fromLimb / roughness);
        return fade <= 0 ? 0 : fade * Looks.HeightKm(nearest.Normalized(), pixelRadii) / Looks.RadiiKm.X;
    }
}
