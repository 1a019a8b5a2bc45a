using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing.Blobs;

/// <summary>
/// How far each pixel stands above its surroundings, in units of the noise there. A narrow blur less a wide one removes gradients,
/// vignetting and glare. The noise is measured after that, tile by tile, so it includes compression, texture and the sky's own shot noise.
/// </summary>
internal static class LocalContrast
{
    /// <summary>A pixel of the map is this many counts for each deviation.</summary>
    public const double CountsPerSigma = 16;

    private const int WideRadiusPx = 5;
    private const int TilePx = 32;

    /// <summary>The filters grow with images beyond this size, whose spots are wider too.</summary>
    private const double ReferenceSidePx = 1300;

    /// <summary>Three quarters of a Gaussian lie within this many deviations of its mean.</summary>
    private const float SigmasAtThreeQuarters = 1.15f;

    /// <summary>Whole counts leave this much doubt, after the blur, even where the sky is clipped to black.</summary>
    private const float RoundingSigmaDn = 0.25f;

    /// <summary>Values that are not counts leave this share of the highest in doubt, as floats have seven digits.</summary>
    private const float FloatRoundingShare = 1e-6f;

    /// <summary>How many times wider the filters are for this frame than for a small one.</summary>
    public static int ScaleOf(Frame frame) => Math.Max(1, (int)Math.Round(Math.Sqrt(frame.Pixels.Length) / ReferenceSidePx));

    /// <param name="values">To use in place of the frame's own.</param>
    /// <param name="skyShare">At least this share of the frame is taken to be clear sky. The rest may be rough with trees or cloud.</param>
    /// <returns>A frame from <see cref="FramePool"/>.</returns>
    public static Frame Map(Frame frame, float[]? values = null, double skyShare = 0.5)
    {
        int scale = ScaleOf(frame), width = frame.Width;
        float[] buffer = ArrayPool<float>.Shared.Rent(frame.Pixels.Length);
        Span<float> contrast = buffer.AsSpan(0, frame.Pixels.Length);
        int columns = Math.Max(1, width / (TilePx * scale)), rows = Math.Max(1, frame.Height / (TilePx * scale));
        float[] noise = new float[columns * rows];
        (SeparableBlur narrow, SeparableBlur wide) = Blurs(RowsWithoutGaps(frame, values ?? frame.Exact), frame, scale);

        // A row of tiles is measured while it is still in the processor's cache.
        for (int row = 0; row < rows; row++)
        {
            int top = row * frame.Height / rows, bottom = (row + 1) * frame.Height / rows;
            Span<float> band = contrast[(top * width)..(bottom * width)];
            FillContrast(band, narrow, wide, width);
            MeasureNoise(band, width, noise.AsSpan(row * columns, columns));
        }

        // A tile that is masked, clipped or saturated shows too little noise.
        float ofSky = Ranks.At(noise, (int)(skyShare * noise.Length));
        float least = Math.Max(ofSky / 2, frame.Exact is null ? RoundingSigmaDn : FloatRoundingShare * Ranks.Highest(contrast));
        noise = Array.ConvertAll(noise, sigma => Math.Max(sigma, least));
        Frame map = InDeviations(contrast, frame, noise, columns);
        ArrayPool<float>.Shared.Return(buffer);
        for (int pixel = 0; frame.HasGaps && pixel < map.Pixels.Length; pixel++)
        {
            map.Pixels[pixel] = float.IsNaN(frame.Exact![pixel]) ? default : map.Pixels[pixel];
        }

        return map;
    }

    /// <summary>
    /// A pixel with no value takes the one before it in its row, or else above it, so that a mask makes no edge of its own.
    /// </summary>
    public static void FillGaps(float[] values, int width)
    {
        float first = Array.Find(values, float.IsFinite);
        for (int pixel = 0; pixel < values.Length; pixel++)
        {
            if (float.IsNaN(values[pixel]))
            {
                values[pixel] = pixel % width > 0 ? values[pixel - 1] : pixel > 0 ? values[pixel - width] : first;
            }
        }
    }

    /// <param name="values">Null for the frame's counts.</param>
    private static RowSource RowsWithoutGaps(Frame frame, float[]? values)
    {
        if (values is null)
        {
            return (y, row) => frame.CopyValues(y * frame.Width, row);
        }

        if (values.AsSpan().Contains(float.NaN))
        {
            values = [.. values];
            FillGaps(values, frame.Width);
        }

        return SeparableBlur.RowsOf(values);
    }

    private static (SeparableBlur Narrow, SeparableBlur Wide) Blurs(RowSource source, Frame frame, int scale)
    {
        float[] triangle = [.. Enumerable.Range(-scale, 2 * scale + 1).Select(offset => scale + 1f - Math.Abs(offset))];
        float[] box = [.. Enumerable.Repeat(1f, 2 * WideRadiusPx * scale + 1)];
        return (new(source, frame.Width, frame.Height, triangle), new(source, frame.Width, frame.Height, box));
    }

    /// <summary>The next rows of the narrow blur less the wide one.</summary>
    private static void FillContrast(Span<float> band, SeparableBlur narrow, SeparableBlur wide, int width)
    {
        Span<float> surroundings = new float[width];
        for (int start = 0; start < band.Length; start += width)
        {
            Span<float> row = band.Slice(start, width);
            narrow.NextRow(row);
            wide.NextRow(surroundings);
            Subtract(surroundings, row);
        }
    }

    private static void Subtract(ReadOnlySpan<float> amounts, Span<float> values)
    {
        ReadOnlySpan<Vector<float>> amountGroups = MemoryMarshal.Cast<float, Vector<float>>(amounts);
        Span<Vector<float>> groups = MemoryMarshal.Cast<float, Vector<float>>(values);
        for (int group = 0; group < groups.Length; group++)
        {
            groups[group] -= amountGroups[group];
        }

        for (int x = groups.Length * Vector<float>.Count; x < values.Length; x++)
        {
            values[x] -= amounts[x];
        }
    }

    /// <param name="noiseOfTiles">Is filled, for the tiles of one band of rows from left to right.</param>
    private static void MeasureNoise(ReadOnlySpan<float> band, int width, Span<float> noiseOfTiles)
    {
        // Neighbours are alike after the blur, so every second pixel tells nearly all.
        int columns = noiseOfTiles.Length, height = band.Length / width;
        int stride = Math.Max(2, width / columns / 16);
        float[] sizes = new float[(width / columns / stride + 1) * (height / stride + 1)];
        for (int column = 0; column < columns; column++)
        {
            int left = column * width / columns, right = (column + 1) * width / columns;
            int count = 0;
            for (int y = 0; y < height; y += stride)
            {
                ReadOnlySpan<float> run = band.Slice(y * width + left, right - left);
                for (int x = 0; x < run.Length; x += stride)
                {
                    sizes[count++] = Math.Abs(run[x]);
                }
            }

            noiseOfTiles[column] = Ranks.At(sizes.AsSpan(0, count), 3 * count / 4) / SigmasAtThreeQuarters;
        }
    }

    /// <summary>The contrast over the noise, which is interpolated between the tiles' centres. Where it is negative, 0.</summary>
    private static Frame InDeviations(ReadOnlySpan<float> contrast, Frame frame, float[] noise, int columns)
    {
        int width = frame.Width, rows = noise.Length / columns;
        (int Before, int After, float Share)[] places = [.. Enumerable.Range(0, width).Select(x => Between(x, width, columns))];
        float[][] dnPerCount = [.. noise.Chunk(columns).Select(ofTiles => CountSizesAlong(ofTiles, places))];
        Frame map = FramePool.Rent(width, frame.Height);
        for (int y = 0; y < frame.Height; y++)
        {
            (int above, int below, float down) = Between(y, frame.Height, rows);
            DivideRow(contrast.Slice(y * width, width), dnPerCount[above], dnPerCount[below], down, map.Row(y));
        }

        return map;
    }

    /// <summary>What one count of the map stands for, at each pixel along the middle of a row of tiles.</summary>
    private static float[] CountSizesAlong(float[] noiseOfTiles, (int Before, int After, float Share)[] places)
    {
        float[] sizes = new float[places.Length];
        for (int x = 0; x < sizes.Length; x++)
        {
            (int before, int after, float share) = places[x];
            sizes[x] = float.Lerp(noiseOfTiles[before], noiseOfTiles[after], share) / (float)CountsPerSigma;
        }

        return sizes;
    }

    /// <param name="down">How far the row lies from the divisors above to those below.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DivideRow(
        ReadOnlySpan<float> contrast, ReadOnlySpan<float> above, ReadOnlySpan<float> below, float down, Span<ushort> counts)
    {
        int x = 0;
        for (; x <= counts.Length - Vector128<ushort>.Count; x += Vector128<ushort>.Count)
        {
            Vector256<float> divisors = (1 - down) * Vector256.Create(above[x..]) + down * Vector256.Create(below[x..]);
            Vector256<float> positive = Vector256.MaxNumber(Vector256.Create(contrast[x..]) / divisors, Vector256<float>.Zero);
            Vector256<float> limited = Vector256.MinNative(positive, Vector256.Create((float)ushort.MaxValue));
            Vector256<uint> whole = Vector256.ConvertToInt32Native(limited).AsUInt32();
            Vector128.Narrow(whole.GetLower(), whole.GetUpper()).CopyTo(counts[x..]);
        }

        for (; x < counts.Length; x++)
        {
            float divisor = (1 - down) * above[x] + down * below[x];
            counts[x] = (ushort)Math.Min(float.MaxNumber(contrast[x] / divisor, 0), ushort.MaxValue);
        }
    }

    /// <summary>The tiles whose centres lie around a pixel, and how far it is from the first to the second.</summary>
    private static (int Before, int After, float Share) Between(int pixel, int size, int tiles)
    {
        float place = Math.Clamp((pixel + 0.5f) * tiles / size - 0.5f, 0, tiles - 1);
        return ((int)place, Math.Min((int)place + 1, tiles - 1), place - (int)place);
    }
}
