using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Core.Shapes;
using Vbn.Render.Motion;

namespace Vbn.Render.Bodies;

/// <summary>A globe's light before the optics blur it, on a grid finer than the pixels, where it covers the image.</summary>
internal sealed class GlobeRaster
{
    /// <summary>Light from this far outside the image is still blurred into it.</summary>
    private const int MarginPx = 8;

    /// <summary>The raster is traced in square blocks of this many pixels.</summary>
    private const int BlockPx = 2;

    /// <summary>A disc up to the first width gets twice the cells and rays. On one above the second, an inner block gets one ray.</summary>
    private const int SmallDiscPx = 120, LargeDiscPx = 240;
    private const double CoarseDepthPx = 12;

    /// <summary>One up to this width gets twice as many again, as its crescent can be a tenth of a pixel thick.</summary>
    private const int TinyDiscPx = 16;

    /// <summary>A block whose middle is within this many pixels of a limb gets this many rays across each pixel, and not one.</summary>
    private const double LimbZonePx = 2.5;
    private const int LimbRays = 4;

    /// <summary>The share of the lit pixels that may be brighter than <see cref="Peak"/>.</summary>
    private const double BrightestShare = 0.005;

    private GlobeRaster(int left, int top, int width, int height)
    {
        Left = left;
        Top = top;
        Width = (width + BlockPx - 1) / BlockPx * BlockPx;
        Height = (height + BlockPx - 1) / BlockPx * BlockPx;
        IsSmall = Math.Max(width, height) <= SmallDiscPx;
        CellsPerPx = Math.Max(width, height) <= TinyDiscPx ? 8 : IsSmall ? 4 : 2;
        Cells = new float[Width * Height * CellsPerPx * CellsPerPx];
    }

    public int Left { get; }

    public int Top { get; }

    public int Width { get; }

    public int Height { get; }

    public bool IsSmall { get; }

    public int CellsPerPx { get; }

    /// <summary>Row by row: the shade times the solid angle.</summary>
    public float[] Cells { get; }

    /// <summary>The same for a whole pixel in the brightest parts.</summary>
    public double Peak { get; private set; }

    public Pixel Centre => new(Left + (Width - 1) / 2.0, Top + (Height - 1) / 2.0);

    /// <param name="nearer">The globes that may hide it.</param>
    /// <returns>Null if none of it is in the image.</returns>
    public static GlobeRaster? Of(Globe globe, IReadOnlyList<Globe> nearer, MovingCamera camera)
    {
        List<Pixel> outline = [.. Bounds(globe, camera)];
        if (outline.Count == 0)
        {
            return null;
        }

        int left = (int)Math.Max(-MarginPx, outline.Min(point => point.X) - LimbZonePx);
        int top = (int)Math.Max(-MarginPx, outline.Min(point => point.Y) - LimbZonePx);
        int right = (int)Math.Min(camera.Lens.Width + MarginPx, outline.Max(point => point.X) + LimbZonePx + 1);
        int bottom = (int)Math.Min(camera.Lens.Height + MarginPx, outline.Max(point => point.Y) + LimbZonePx + 1);
        if (right <= left || bottom <= top)
        {
            return null;
        }

        var raster = new GlobeRaster(left, top, right - left, bottom - top);
        List<float> lit = globe is MeshGlobe mesh
            ? raster.TraceTiles(mesh, nearer, camera)
            : raster.TraceBlocks((EllipsoidGlobe)globe, nearer, camera);
        lit.RemoveAll(light => light == 0);
        float[] sample = [.. lit.Where((_, index) => index % (1 + lit.Count / 2000) == 0).Order()];
        raster.Peak = sample.Length == 0 ? 0 : sample[(int)((1 - BrightestShare) * sample.Length)];
        return raster;
    }

    /// <summary>Points on the globe's outline and on the image's border that together enclose what shows of it.</summary>
    private static IEnumerable<Pixel> Bounds(Globe globe, MovingCamera camera)
    {
        const int Steps = 360;
        CameraModel lens = camera.Lens;
        Vec3 centre = globe.CentreKm.Normalized();
        (Vec3 east, Vec3 north) = Sky.EastAndNorth(centre);
        double marginRad = (lens.Width + lens.Height) * 4.0 / Steps * lens.PixelAngle.Radians;
        for (int step = 0; step < Steps; step++)
        {
            (double sin, double cos) = Math.SinCos(Math.Tau * step / Steps);
            Vec3 ray = Math.Cos(globe.Reach.Radians) * centre + Math.Sin(globe.Reach.Radians) * (cos * east + sin * north);
            if (lens.CanProject(ray))
            {
                yield return camera.Project(ray);
            }

            // A point going round a square, pushed out by the margin.
            double outward = 0.5 / Math.Max(Math.Abs(sin), Math.Abs(cos));
            Pixel border = lens.Centre + outward * new Pixel(cos * (lens.Width + 2 * MarginPx), sin * (lens.Height + 2 * MarginPx));
            if (camera.Direction(border).AngleTo(centre).Radians < globe.Reach.Radians + marginRad)
            {
                yield return border;
            }
        }
    }

    /// <returns>The light of a whole pixel, at places spread over the globe.</returns>
    private List<float> TraceBlocks(EllipsoidGlobe globe, IReadOnlyList<Globe> nearer, MovingCamera camera)
    {
        List<float> lit = [];
        double cosReach = Math.Cos(Math.Min(Math.PI, globe.Reach.Radians + LimbZonePx * camera.Lens.PixelAngle.Radians));
        Vec3 centre = globe.CentreKm.Normalized();
        for (int y = 0; y < Height; y += BlockPx)
        {
            for (int x = 0; x < Width; x += BlockPx)
            {
                // Rays are taken as linear across a block, from the ray through its middle.
                var middle = new Pixel(Left + x + (BlockPx - 1) / 2.0, Top + y + (BlockPx - 1) / 2.0);
                Vec3 ray = camera.Direction(middle);
                if (ray.Dot(centre) > cosReach)
                {
                    Vec3 right = camera.Direction(middle + new Pixel(1, 0)) - ray, down = camera.Direction(middle + new Pixel(0, 1)) - ray;
                    lit.Add(TraceBlock(globe, nearer, x, y, ray, right, down));
                }
            }
        }

        return lit;
    }

    /// <summary>
    /// A large mesh gets a ray for each pixel, but one for each cell wherever a limb or the edge of a shadow crosses a tile.
    /// </summary>
    /// <inheritdoc cref="TraceBlocks"/>
    private List<float> TraceTiles(MeshGlobe globe, IReadOnlyList<Globe> nearer, MovingCamera camera)
    {
        const int Side = SunlitTile.Side;
        List<float> lit = [];
        float[] shades = new float[Side * Side];
        void TraceTile(int left, int top, int cellsPerRay)
        {
            double rayPx = (double)cellsPerRay / CellsPerPx;
            var middle = new Pixel(
                Left - 0.5 + (double)left / CellsPerPx + Side * rayPx / 2, Top - 0.5 + (double)top / CellsPerPx + Side * rayPx / 2);
            RayFan fan = RayFan.Through(camera.Direction, middle, rayPx);
            (int hits, int unshaded) = globe.Trace(fan);
            if (cellsPerRay > 1 && hits > 0 && (hits < shades.Length || unshaded % shades.Length > 0))
            {
                for (int part = 0; part < cellsPerRay * cellsPerRay; part++)
                {
                    TraceTile(left + part % cellsPerRay * Side, top + part / cellsPerRay * Side, cellsPerRay: 1);
                }
            }
            else if (unshaded > 0)
            {
                globe.Shade(shades);
                Hide(shades, fan, nearer);
                float raySr = (float)fan.Right.Cross(fan.Down).Length;
                FillTile(left, top, cellsPerRay, shades, raySr / (cellsPerRay * cellsPerRay));
                lit.AddRange(Enumerable.Range(0, Side).Select(along => shades[along * (Side + 1)] * raySr / (float)(rayPx * rayPx)));
            }
        }

        int coarsest = Math.Max(Width, Height) > LargeDiscPx ? CellsPerPx : 1;
        for (int top = 0; top < Height * CellsPerPx; top += Side * coarsest)
        {
            for (int left = 0; left < Width * CellsPerPx; left += Side * coarsest)
            {
                TraceTile(left, top, coarsest);
            }
        }

        return lit;
    }

    private static void Hide(Span<float> shades, in RayFan fan, IReadOnlyList<Globe> nearer)
    {
        for (int ray = 0; ray < shades.Length && nearer.Count > 0; ray++)
        {
            shades[ray] *= Globe.ClearancePx(nearer, fan.Ray(ray).Normalized()) > 0 ? 1 : 0;
        }
    }

    /// <summary>A tile may reach beyond the raster.</summary>
    private void FillTile(int left, int top, int cellsPerRay, ReadOnlySpan<float> shades, float cellSr)
    {
        const int Side = SunlitTile.Side;
        int columns = Width * CellsPerPx;
        int width = Math.Min(Side * cellsPerRay, columns - left), height = Math.Min(Side * cellsPerRay, Height * CellsPerPx - top);
        int shift = int.Log2(cellsPerRay);
        for (int row = 0; row < height; row++)
        {
            for (int column = 0; column < width; column++)
            {
                Cells[(top + row) * columns + left + column] = cellSr * shades[(row >> shift) * Side + (column >> shift)];
            }
        }
    }

    /// <param name="right">The change of the ray to the next column.</param>
    /// <returns>The mean light of the block's pixels.</returns>
    private float TraceBlock(EllipsoidGlobe globe, IReadOnlyList<Globe> nearer, int x, int y, Vec3 ray, Vec3 right, Vec3 down)
    {
        double hiddenPx = Globe.ClearancePx(nearer, ray);
        if (hiddenPx < -LimbZonePx || !double.IsFinite(right.X + down.X))
        {
            return 0;
        }

        int rays = RaysAcross(Math.Min(hiddenPx, Math.Abs(globe.ClearancePx(ray))));
        int blockCells = BlockPx * CellsPerPx, cellsPerRay = Math.Max(1, blockCells / rays);
        double rayPx = (double)BlockPx / rays;
        double share = right.Cross(down).Length * rayPx * rayPx / (cellsPerRay * cellsPerRay);
        float total = 0;
        for (int row = 0; row < rays; row++)
        {
            for (int column = 0; column < rays; column++)
            {
                Vec3 part = (ray + (column + 0.5 - rays / 2.0) * rayPx * right + (row + 0.5 - rays / 2.0) * rayPx * down).Normalized();
                double shown = hiddenPx < LimbZonePx ? Math.Clamp(0.5 + Globe.ClearancePx(nearer, part) / rayPx, 0, 1) : 1;
                float light = (float)(share * shown * globe.Shade(part, rayPx));
                Fill(x * CellsPerPx + column * blockCells / rays, y * CellsPerPx + row * blockCells / rays, cellsPerRay, light);
                total += light * cellsPerRay * cellsPerRay;
            }
        }

        return total / (BlockPx * BlockPx);
    }

    private int RaysAcross(double fromLimbPx)
    {
        int inPixel = CellsPerPx / 2 * (fromLimbPx < LimbZonePx ? LimbRays : 1);
        return fromLimbPx > CoarseDepthPx && Math.Max(Width, Height) > LargeDiscPx ? 1 : BlockPx * inPixel;
    }

    private void Fill(int left, int top, int side, float light)
    {
        for (int row = top; row < top + side && light > 0; row++)
        {
            foreach (ref float cell in Cells.AsSpan(row * Width * CellsPerPx + left, side))
            {
                cell += light;
            }
        }
    }
}
