using Vbn.Core;
using Vbn.Render.Bodies;
using Vbn.Render.Sensor;

namespace Vbn.Render.Labels;

/// <summary>What one frame shows, pixel by pixel.</summary>
internal sealed class PixelLabels(Exposure exposure)
{
    /// <summary>Is added to a body's value where its ground is not lit.</summary>
    public const int NightMask = 1000;

    private readonly CameraModel lens = exposure.View.Lens;

    /// <summary>
    /// Each pixel's <see cref="FrameObject.Mask"/>, or 0. A point has the pixels where its light is above the noise, and a disc those
    /// whose middles it covers.
    /// </summary>
    public Frame Mask()
    {
        var mask = new Frame(lens.Width, lens.Height);
        var light = new LightMap(lens.Width, lens.Height);
        var painter = new SpotPainter(exposure, light);
        void MarkLit(int value)
        {
            Array.ForEach(light.PixelsAbove(exposure.NoiseElectrons), pixel => mask.Pixels[pixel] = (ushort)value);
            light.Clear();
        }

        painter.AddStars();
        MarkLit(FrameLabels.StarMask);
        foreach ((PlanetTruth planet, int value) in new FrameLabels(exposure).Bodies.OrderByDescending(body => body.Planet.RangeKm))
        {
            painter.AddPoints(planet);
            MarkLit(value);
            foreach ((int pixel, Globe globe, Vec3 ray, _) in Hits(exposure.Globes.Where(traced => traced.Planet.Body == planet.Body)))
            {
                mask.Pixels[pixel] = (ushort)(globe.IsLit(ray) ? value : value + NightMask);
            }
        }

        Array.ForEach(exposure.HotPixels, hot => mask.Pixels[hot.Pixel] = FrameLabels.HotPixelMask);
        foreach ((int x, int y) in exposure.CosmicRays.SelectMany(ray => ray.Pixels(lens.Width, lens.Height)))
        {
            mask[x, y] = FrameLabels.CosmicRayMask;
        }

        return mask;
    }

    /// <summary>
    /// To the ground through each pixel's middle, or NaN. A body too small for that has the range to its centre in one pixel.
    /// </summary>
    public float[] RangesKm()
    {
        float[] ranges = new float[lens.Width * lens.Height];
        Array.Fill(ranges, float.NaN);
        foreach (PlanetTruth point in exposure.Planets.Where(planet => planet.Globe is null && exposure.Shows(planet)))
        {
            int x = Math.Min(lens.Width - 1, (int)(point.Position.X + 0.5));
            int y = Math.Min(lens.Height - 1, (int)(point.Position.Y + 0.5));
            ranges[y * lens.Width + x] = (float)point.RangeKm;
        }

        foreach ((int pixel, _, _, double rangeKm) in Hits(exposure.Globes))
        {
            ranges[pixel] = float.MinNumber(ranges[pixel], (float)rangeKm);
        }

        return ranges;
    }

    private IEnumerable<(int Pixel, Globe Globe, Vec3 Ray, double RangeKm)> Hits(IEnumerable<TracedGlobe> globes)
    {
        foreach ((_, Globe globe, GlobeRaster raster) in globes)
        {
            for (int y = Math.Max(0, raster.Top); y < Math.Min(lens.Height, raster.Top + raster.Height); y++)
            {
                for (int x = Math.Max(0, raster.Left); x < Math.Min(lens.Width, raster.Left + raster.Width); x++)
                {
                    Vec3 ray = exposure.Camera.Direction(new(x, y));
                    if (globe.RangeKm(ray) is { } rangeKm)
                    {
                        yield return (y * lens.Width + x, globe, ray, rangeKm);
                    }
                }
            }
        }
    }
}
