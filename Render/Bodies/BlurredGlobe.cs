using System.Buffers;
using System.Numerics;
using Vbn.Core;
using Vbn.Core.Light;
using Vbn.Render.Sensor;

namespace Vbn.Render.Bodies;

/// <summary>One Gaussian of the sum that stands for the optics' blur.</summary>
internal readonly record struct BlurPart(Pixel Offset, double SigmaPx, double Share);

/// <summary>A globe's raster through the optics: its light in each pixel of a part of the image.</summary>
internal sealed class BlurredGlobe
{
    /// <summary>An overexposed limb shows the far tail of the core, so that is kept to 1e-8 of the edge.</summary>
    private const double CoreReachSigmas = 5.6, WingReachSigmas = 3.5;

    /// <summary>
    /// A Gaussian this wide is applied to whole pixels of a large disc. That moves each pixel's light to its middle, which averages away
    /// along a long limb, but would shift the wings of a small crescent by up to half a pixel.
    /// </summary>
    private const double WideSigmaPx = 1.2;

    private readonly int left, top, width, height;
    private readonly float[] pixels;

    public BlurredGlobe(GlobeRaster raster, IReadOnlyList<BlurPart> blur, CameraModel camera)
    {
        int reach = (int)blur.Max(part => ReachPx(part) + part.Offset.Length) + 1;
        left = Math.Max(0, raster.Left - reach);
        top = Math.Max(0, raster.Top - reach);
        width = Math.Max(0, Math.Min(camera.Width, raster.Left + raster.Width + reach) - left);
        height = Math.Max(0, Math.Min(camera.Height, raster.Top + raster.Height + reach) - top);
        pixels = new float[width * height];
        float[]? binned = null;
        float[] scratch = ArrayPool<float>.Shared.Rent(2 * height * Math.Max(width, raster.Width * raster.CellsPerPx));
        foreach (BlurPart part in blur)
        {
            bool isBinned = part.SigmaPx >= WideSigmaPx && !raster.IsSmall;
            float[] cells = isBinned ? binned ??= Binned(raster) : raster.Cells;
            Add(raster, cells, isBinned ? 1 : raster.CellsPerPx, part, scratch);
        }

        Transpose(pixels, scratch, width, height);
        scratch.AsSpan(0, pixels.Length).CopyTo(pixels);
        ArrayPool<float>.Shared.Return(scratch);
    }

    /// <param name="electrons">For each unit of the raster.</param>
    /// <param name="transmission">The share of the light that reaches each pixel. Null if all of it does.</param>
    public void AddTo(LightMap light, int imageWidth, double electrons, Func<Pixel, double>? transmission)
    {
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                double share = transmission is null ? 1 : transmission(new(left + x, top + y));
                light.Add((top + y) * imageWidth + left + x, share * electrons * pixels[y * width + x]);
            }
        }
    }

    private static double ReachPx(BlurPart part) => (part.SigmaPx < WideSigmaPx ? CoreReachSigmas : WingReachSigmas) * part.SigmaPx + 1;

    private static float[] Binned(GlobeRaster raster)
    {
        float[] binned = new float[raster.Width * raster.Height];
        int fine = raster.CellsPerPx, shift = int.Log2(fine);
        for (int row = 0; row < raster.Height * fine; row++)
        {
            Span<float> target = binned.AsSpan(row / fine * raster.Width, raster.Width);
            ReadOnlySpan<float> source = raster.Cells.AsSpan(row * raster.Width * fine, raster.Width * fine);
            for (int column = 0; column < source.Length; column += 2)
            {
                target[column >> shift] += source[column] + source[column + 1];
            }
        }

        return binned;
    }

    /// <summary>Blurs rows of cells into rows of pixels.</summary>
    /// <param name="firstPx">Where the first row of cells lies, counted from the first row of pixels.</param>
    private static void BlurRows(
        ReadOnlySpan<float> cells, Span<float> target, int length, double firstPx, int cellsPerPx, BlurPart part, double scale)
    {
        double reachPx = ReachPx(part), toErf = 1 / (Math.Sqrt(2) * part.SigmaPx);
        for (int row = 0; row < cells.Length / length; row++)
        {
            ReadOnlySpan<float> source = cells.Slice(row * length, length);
            int first = source.IndexOfAnyExcept(0f);
            if (first < 0)
            {
                continue;
            }

            source = source[first..(source.LastIndexOfAnyExcept(0f) + 1)];
            double placePx = firstPx + (double)row / cellsPerPx;
            int last = Math.Min(target.Length / length - 1, (int)(placePx + reachPx));
            for (int pixel = Math.Max(0, (int)Math.Ceiling(placePx - reachPx)); pixel <= last; pixel++)
            {
                double share = (ErrorFunction.At(toErf * (pixel + 0.5 - placePx)) - ErrorFunction.At(toErf * (pixel - 0.5 - placePx))) / 2;
                AddScaled(target.Slice(pixel * length + first, source.Length), source, (float)(scale * share));
            }
        }
    }

    private static void AddScaled(Span<float> target, ReadOnlySpan<float> source, float scale)
    {
        int index = 0;
        for (; index + Vector<float>.Count <= source.Length; index += Vector<float>.Count)
        {
            (new Vector<float>(target[index..]) + scale * new Vector<float>(source[index..])).CopyTo(target[index..]);
        }

        for (; index < source.Length; index++)
        {
            target[index] += scale * source[index];
        }
    }

    /// <summary>In blocks of rows, which stay in the cache.</summary>
    private static void Transpose(ReadOnlySpan<float> source, Span<float> target, int rows, int columns)
    {
        const int Block = 16;
        for (int firstRow = 0; firstRow < rows; firstRow += Block)
        {
            int count = Math.Min(Block, rows - firstRow);
            for (int column = 0; column < columns; column++)
            {
                Span<float> run = target.Slice(column * rows + firstRow, count);
                for (int row = 0; row < run.Length; row++)
                {
                    run[row] = source[(firstRow + row) * columns + column];
                }
            }
        }
    }

    /// <summary>
    /// Down the columns and then, transposed, along the rows. So <see cref="pixels"/> is transposed until all parts are in.
    /// </summary>
    private void Add(GlobeRaster raster, float[] cells, int cellsPerPx, BlurPart part, float[] scratch)
    {
        int columns = raster.Width * cellsPerPx;
        double firstCellPx = 0.5 / cellsPerPx - 0.5;
        Span<float> rows = scratch.AsSpan(0, height * columns), transposed = scratch.AsSpan(height * columns, height * columns);
        rows.Clear();
        BlurRows(cells, rows, columns, raster.Top - top + firstCellPx + part.Offset.Y, cellsPerPx, part, 1);
        Transpose(rows, transposed, height, columns);
        if (height > 0)
        {
            BlurRows(transposed, pixels, height, raster.Left - left + firstCellPx + part.Offset.X, cellsPerPx, part, part.Share);
        }
    }
}
