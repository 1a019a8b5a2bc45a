using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Stars;
using Vbn.Render.Glow;
using Vbn.Render.Sensor;
using Vbn.Render.Settings;
using Vbn.Render.Stars;

namespace Vbn.Render;

/// <summary>The light that falls on every pixel: the sky's own, and glare.</summary>
internal static class SkyGlow
{
    /// <summary>A glare that gives a pixel less than this is left out.</summary>
    private const double NegligibleElectrons = 0.01;

    /// <summary>Whether each pixel has a level of its own.</summary>
    public static bool Floods(Exposure exposure) => exposure.HasFaintStars
        || exposure.Settings is { Optics.Baffle: not null } or { Sky.ZodiacalLight: true } or { Sky.GlowMagArcsec2: not null }
            or { Detector.RowNoiseE: > 0 } or { Detector.ColumnNoiseE: > 0 };

    public static void Flood(Exposure exposure, LightMap light)
    {
        CameraModel lens = exposure.View.Lens;
        Rotation toIcrf = exposure.View.Pose.Attitude.Inverse();
        Func<Vec3, double> radiance = Radiance(exposure);
        (Glare Glare, double Gain)[] glares = Glares(exposure);
        double ElectronsAt(Pixel place)
        {
            Vec3 ray = lens.Direction(place);
            PixelJacobian byRay = lens.ProjectionJacobian(ray);
            double pixelSr = 1 / Math.Abs(byRay.OfX.Cross(byRay.OfY).Dot(ray));

            // No sky reaches a corner where the lens folds over.
            double electrons = double.IsFinite(pixelSr)
                ? exposure.Photometry.OfFlux(pixelSr * radiance(toIcrf * ray), Star.SolarBv, place)
                : 0;
            foreach ((Glare glare, double gain) in glares)
            {
                electrons += gain * glare.ElectronsAt(place);
            }

            return Math.Min(electrons, 1e30);
        }

        light.Flood();
        SmoothField.Fill(light.Image, lens.Width, ElectronsAt);
    }

    /// <summary>That of <c>optics.stray_light_e_per_s</c>, which is brightest on the side of the Sun.</summary>
    public static void AddFixedGlare(Exposure exposure, LightMap light)
    {
        OpticsSettings optics = exposure.Settings.Optics;
        CameraModel camera = exposure.View.Lens;
        Vec3 sun = exposure.View.Pose.Attitude * -exposure.View.Pose.State.PositionKm;
        (double down, double right) = Math.SinCos(Math.Atan2(sun.Y, sun.X * Math.Sign(camera.FocalLengthPx.X)));
        double scalePx = optics.StrayLightScale * camera.Width;
        double Fading(int place, int size, double toSun) => Math.Exp(toSun * (place - (toSun > 0 ? size - 1 : 0)) / scalePx);
        double[] columns = [.. Enumerable.Range(0, camera.Width).Select(x => Fading(x, camera.Width, right))];
        for (int y = 0; y < camera.Height; y++)
        {
            double brightest = optics.StrayLightEPerS * (optics.ExposureMs / 1000) * Fading(y, camera.Height, down);
            for (int x = 0; x < camera.Width; x++)
            {
                light.Add(y * camera.Width + x, brightest * columns[x]);
            }
        }
    }

    /// <summary>The light of a steradian along each unit ICRF direction, in stars of V = 0.</summary>
    private static Func<Vec3, double> Radiance(Exposure exposure)
    {
        SkySettings sky = exposure.Settings.Sky;
        double even = sky.GlowMagArcsec2 is { } magArcsec2 ? EvenGlow.Radiance(magArcsec2) : 0;
        double[] ofStars = StarCounts.LightBetween(exposure.DrawnMagnitude, sky.StarMagnitudeLimit);
        Func<Vec3, double>? ofDust = sky.ZodiacalLight ? ZodiacalLight.From(exposure.View.Pose.State.PositionKm) : null;
        return direction => even + StarCounts.Along(direction, ofStars) + (ofDust?.Invoke(direction) ?? 0);
    }

    private static (Glare, double)[] Glares(Exposure exposure)
    {
        View view = exposure.View;
        OpticsSettings optics = exposure.Settings.Optics;
        return optics.Baffle is not { } baffle ? [] :
        [
            .. from source in view.Scene.GlareSources(view.Pose, view.Key)
               let glare = new Glare(source, baffle, optics, view.Lens)
               where glare.MeanElectrons > NegligibleElectrons
               select (glare, exposure.Photometry.Gain(source.ColourBv)),
        ];
    }
}
