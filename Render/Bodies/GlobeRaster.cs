using Vbn.Core;

namespace Vbn.Render;

/// <summary>A globe's light before the optics blur it, on a grid finer than the pixels, where it covers the image.</summary>
internal sealed class GlobeRaster
{
    /// <summary>Light from this far outside the image is still blurred into it.</summary>
    private const int MarginPx = 8;

    /// <summary>A disc up to this wide gets the finer grid.</summary>
    private const int SmallDiscPx = 120;

    /// <summary>Pixels within this many of a limb get this many rays across; the others one, or two on a small disc.</summary>
    private const double LimbZonePx = 2;
    private const int LimbRays = 4;

    /// <summary>The share of the lit pixels that may be brighter than <see cref="Peak"/>.</summary>
    private const double BrightestShare = 0.005;

    private GlobeRaster(int left, int top, int width, int height)
    {
        Left = left;
        Top = top;
        Width = width;
        Height = height;
        CellsPerPx = Math.Max(width, height) <= SmallDiscPx ? 4 : 2;
        Cells = new float[width * height * CellsPerPx * CellsPerPx];
    }

    public int Left { get; }

    public int Top { get; }

    public int Width { get; }

    public int Height { get; }

    public int CellsPerPx { get; }

    /// <summary>Row by row: the shade times the solid angle.</summary>
    public float[] Cells { get; }

    /// <summary>The same for a whole pixel in the brightest parts.</summary>
    public double Peak { get; private set; }

    public Pixel Centre => new(Left + (Width - 1) / 2.0, Top + (Height - 1) / 2.0);

    /// <param name="nearer">The globes that may hide it.</param>
    /// <returns>Null if none of it is in the image.</returns>
    public static GlobeRaster? Of(Globe globe, IReadOnlyList<Globe> nearer, CameraModel camera)
    {
        List<Pixel> outline = [.. Bounds(globe, camera)];
        if (outline.Count == 0)
        {
            return null;
        }

        int left = (int)Math.Max(-MarginPx, outline.Min(point => point.X) - LimbZonePx);
        int top = (int)Math.Max(-MarginPx, outline.Min(point => point.Y) - LimbZonePx);
        int right = (int)Math.Min(camera.Width + MarginPx, outline.Max(point => point.X) + LimbZonePx + 1);
        int bottom = (int)Math.Min(camera.Height + MarginPx, outline.Max(point => point.Y) + LimbZonePx + 1);
        if (right <= left || bottom <= top)
        {
            return null;
        }

        var raster = new GlobeRaster(left, top, right - left, bottom - top);
        raster.Trace(globe, nearer, camera);
        return raster;
    }

    /// <summary>Points on the globe's outline and on the image's border that together enclose what shows of it.</summary>
    private static IEnumerable<Pixel> Bounds(Globe globe, CameraModel camera)
    {
        const int Steps = 360;
        Vec3 centre = globe.CentreKm.Normalized();
        (Vec3 east, Vec3 north) = Sky.EastAndNorth(centre);
        double marginRad = (camera.Width + camera.Height) * 4.0 / Steps * camera.PixelAngle.Radians;
        for (int step = 0; step < Steps; step++)
        {
            (double sin, double cos) = Math.SinCos(Math.Tau * step / Steps);
            Vec3 ray = Math.Cos(globe.Reach.Radians) * centre + Math.Sin(globe.Reach.Radians) * (cos * east + sin * north);
            if (camera.CanProject(ray))
            {
                yield return camera.Project(ray);
            }

            // A point going round a square, pushed out by the margin.
            double outward = 0.5 / Math.Max(Math.Abs(sin), Math.Abs(cos));
            Pixel border = camera.Centre + outward * new Pixel(cos * (camera.Width + 2 * MarginPx), sin * (camera.Height + 2 * MarginPx));
            if (camera.Direction(border).AngleTo(centre).Radians < globe.Reach.Radians + marginRad)
            {
                yield return border;
            }
        }
    }

    private void Trace(Globe globe, IReadOnlyList<Globe> nearer, CameraModel camera)
    {
        List<float> lit = [];
        double cosReach = Math.Cos(Math.Min(Math.PI, globe.Reach.Radians + LimbZonePx * camera.PixelAngle.Radians));
        Vec3 centre = globe.CentreKm.Normalized();
        Vec3[] above = Rays(camera, Top), below = above;
        for (int y = 0; y < Height; y++, above = below)
        {
            below = Rays(camera, Top + y + 1);
            for (int x = 0; x < Width; x++)
            {
                if (above[x].Dot(centre) > cosReach)
                {
                    float light = TracePixel(globe, nearer, x, y, above[x], above[x + 1] - above[x], below[x] - above[x]);
                    if (light > 0)
                    {
                        lit.Add(light);
                    }
                }
            }
        }

        float[] sample = [.. lit.Where((_, index) => index % (1 + lit.Count / 2000) == 0).Order()];
        Peak = sample.Length == 0 ? 0 : sample[(int)((1 - BrightestShare) * sample.Length)];
    }

    private Vec3[] Rays(CameraModel camera, int y) => [.. Enumerable.Range(Left, Width + 1).Select(x => camera.Direction(new(x, y)))];

    /// <param name="right">The change of the ray to the next column.</param>
    /// <returns>The pixel's whole light.</returns>
    private float TracePixel(Globe globe, IReadOnlyList<Globe> nearer, int x, int y, Vec3 ray, Vec3 right, Vec3 down)
    {
        double hiddenPx = Clearance(nearer, ray);
        if (hiddenPx < -LimbZonePx || !double.IsFinite(right.X + down.X))
        {
            return 0;
        }

        bool isAtLimb = hiddenPx < LimbZonePx || Math.Abs(globe.ClearancePx(ray)) < LimbZonePx;
        int rays = (isAtLimb ? LimbRays : 1) * CellsPerPx / 2;
        int cellsPerRay = Math.Max(1, CellsPerPx / rays);
        double share = right.Cross(down).Length / (rays * rays * cellsPerRay * cellsPerRay);
        float total = 0;
        for (int index = 0; index < rays * rays; index++)
        {
            int column = index % rays, row = index / rays;
            Vec3 part = (ray + ((column + 0.5) / rays - 0.5) * right + ((row + 0.5) / rays - 0.5) * down).Normalized();
            double shown = hiddenPx < LimbZonePx ? Math.Clamp(0.5 + rays * Clearance(nearer, part), 0, 1) : 1;
            float light = (float)(share * shown * globe.Shade(part, 1.0 / rays));
            int first = (y * CellsPerPx + row * CellsPerPx / rays) * Width * CellsPerPx + x * CellsPerPx + column * CellsPerPx / rays;
            for (int cell = 0; cell < cellsPerRay * cellsPerRay; cell++)
            {
                Cells[first + cell / cellsPerRay * Width * CellsPerPx + cell % cellsPerRay] += light;
                total += light;
            }
        }

        return total;
    }

    private static double Clearance(IReadOnlyList<Globe> globes, Vec3 ray)
    {
        double leastPx = double.MaxValue / LimbRays / LimbRays;
        for (int index = 0; index < globes.Count; index++)
        {
            leastPx = Math.Min(leastPx, globes[index].ClearancePx(ray));
        }

        return leastPx;
    }
}
