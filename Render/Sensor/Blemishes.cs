using Vbn.Core;
using Vbn.Core.Random;
using Vbn.Render.Settings;

namespace Vbn.Render.Sensor;

/// <summary>A straight track of saturated pixels.</summary>
/// <param name="Heading">A unit offset.</param>
internal readonly record struct CosmicRay(Pixel Entry, Pixel Heading, double LengthPx)
{
    /// <summary>Those of one frame.</summary>
    public static CosmicRay[] Of(DetectorSettings settings, int width, int height, RandomKey key)
    {
        RandomStream random = key.Stream(RandomPurpose.CosmicRays);
        var rays = new CosmicRay[settings.CosmicRays];
        foreach (ref CosmicRay ray in rays.AsSpan())
        {
            var entry = new Pixel(random.NextBelow(width), random.NextBelow(height));
            double lengthPx = -settings.CosmicRayLengthPx * Math.Log(random.NextUniform());
            (double down, double right) = Math.SinCos(random.NextUniform(0, Math.Tau));
            ray = new(entry, new(right, down), lengthPx);
        }

        return rays;
    }

    /// <summary>Some come twice.</summary>
    public IEnumerable<(int X, int Y)> Pixels(int width, int height)
    {
        for (double along = 0; along <= LengthPx; along += 0.5)
        {
            Pixel place = Entry + along * Heading;
            yield return (Math.Clamp((int)Math.Round(place.X), 0, width - 1), Math.Clamp((int)Math.Round(place.Y), 0, height - 1));
        }
    }
}

/// <summary>A pixel with a high dark current.</summary>
/// <param name="Pixel">As y × width + x.</param>
internal readonly record struct HotPixel(int Pixel, double Electrons)
{
    /// <summary>They are the same throughout a sample.</summary>
    public static HotPixel[] Of(DetectorSettings settings, int pixels, double exposureS, RandomKey key)
    {
        RandomStream random = (key with { Frame = 0 }).Stream(RandomPurpose.HotPixels);
        var all = new HotPixel[settings.HotPixels];
        foreach (ref HotPixel hot in all.AsSpan())
        {
            hot = new(random.NextBelow(pixels), -settings.HotPixelEPerS * exposureS * Math.Log(random.NextUniform()));
        }

        return all;
    }
}
