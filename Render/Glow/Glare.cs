using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Render.Settings;

namespace Vbn.Render.Glow;

/// <summary>The Sun, or a body that it lights, in the camera frame.</summary>
/// <param name="Flux">In stars of V = 0.</param>
/// <param name="ToSun">A unit vector from the body. Null for the Sun itself.</param>
internal readonly record struct GlareSource(Vec3 Direction, double RadiusRad, double Flux, Vec3? ToSun, double ColourBv);

/// <summary>The light that one source scatters past the baffle. Its curve gives the mean over the image.</summary>
internal sealed class Glare
{
    /// <summary>A body that looks larger than this is summed over its lit part, as the curve is steep.</summary>
    private const double PointRadiusRad = 0.005;
    private const int Samples = 400;

    private readonly Pixel centre, slopePerPx;
    private readonly double centreElectrons;

    public Glare(GlareSource source, BaffleSettings baffle, OpticsSettings optics, CameraModel camera)
    {
        (double transmittance, Vec3 from) = ThroughBaffle(source, baffle);
        double pixelOverAperture = Math.Pow(2 * optics.FNumber * camera.PixelAngle.Radians, 2) / Math.PI;
        MeanElectrons = optics.Electrons(0) * source.Flux * transmittance * pixelOverAperture;

        // It leans towards a source outside the field, and not at all towards one on the axis.
        var across = new Pixel(from.X * Math.Sign(camera.FocalLengthPx.X), from.Y);
        double lean = Math.Min(1, from.AngleTo(Vec3.UnitZ).Radians / camera.FieldRadius.Radians);
        slopePerPx = across.Length > 0 ? lean / (optics.StrayLightScale * camera.Width * across.Length) * across : default;
        static double MeanOfExponential(double half) => Math.Abs(half) < 1e-6 ? 1 : Math.Sinh(half) / half;
        centre = camera.Centre;
        centreElectrons = MeanElectrons / (MeanOfExponential(slopePerPx.X * centre.X) * MeanOfExponential(slopePerPx.Y * centre.Y));
    }

    /// <summary>In a pixel.</summary>
    public double MeanElectrons { get; }

    public double ElectronsAt(Pixel place) =>
        centreElectrons * Math.Exp(slopePerPx.X * (place.X - centre.X) + slopePerPx.Y * (place.Y - centre.Y));

    /// <returns>The mean transmittance of the source's light, and the direction that most of what gets in comes from.</returns>
    private static (double Transmittance, Vec3 From) ThroughBaffle(GlareSource source, BaffleSettings baffle)
    {
        double Passed(Vec3 ray) => baffle.TransmittanceAt(ray.AngleTo(Vec3.UnitZ).Degrees);
        if (source.ToSun is not { } toSun || source.RadiusRad < PointRadiusRad)
        {
            return (Passed(source.Direction), source.Direction);
        }

        // The rays wind outwards over the disc by the golden angle, and each stands for the same solid angle of a matte sphere.
        (Vec3 east, Vec3 north) = Sky.EastAndNorth(source.Direction);
        double radius = Math.Sin(source.RadiusRad);
        double light = 0, passed = 0;
        Vec3 from = default;
        for (int sample = 0; sample < Samples; sample++)
        {
            double cosOff = 1 - (sample + 0.5) / Samples * (1 - Math.Cos(source.RadiusRad));
            double sinOff = Math.Sqrt(1 - cosOff * cosOff);
            (double sin, double cos) = Math.SinCos(sample * Math.PI * (3 - Math.Sqrt(5)));
            Vec3 ray = cosOff * source.Direction + sinOff * (cos * east + sin * north);
            Vec3 normal = ((cosOff - Math.Sqrt(radius * radius - sinOff * sinOff)) * ray - source.Direction) / radius;
            double brightness = Math.Max(0, normal.Dot(toSun));
            double through = brightness * Passed(ray);
            light += brightness;
            passed += through;
            from += through * ray;
        }

        return passed > 0 ? (passed / light, from) : (0, source.Direction);
    }
}
