using System.Buffers;
using System.Numerics;
using System.Runtime.Intrinsics;
using Vbn.Core;

namespace Vbn.ImageProcessing;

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
        FillContrast(contrast, RowsWithoutGaps(frame, values ?? frame.Exact), width, scale);

        int columns = Math.Max(1, width / (TilePx * scale)), rows = Math.Max(1, frame.Height / (TilePx * scale));
        float[] noise = TileNoise(contrast, frame, columns, rows, skyShare);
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

    /// <summary>The narrow blur less the wide one.</summary>
    private static void FillContrast(Span<float> contrast, RowSource source, int width, int scale)
    {
        int height = contrast.Length / width;
        float[] box = [.. Enumerable.Repeat(1f, 2 * WideRadiusPx * scale + 1)];
        float[] triangle = [.. Enumerable.Range(-scale, 2 * scale + 1).Select(offset => scale + 1f - Math.Abs(offset))];
        SeparableBlur wide = new(source, width, height, box), narrow = new(source, width, height, triangle);
        Span<float> surroundings = new float[width];
        for (int y = 0; y < height; y++)
        {
            Span<float> row = contrast.Slice(y * width, width);
            narrow.NextRow(row);
            wide.NextRow(surroundings);
            int x = 0;
            for (; x <= width - Vector<float>.Count; x += Vector<float>.Count)
            {
                (new Vector<float>(row[x..]) - new Vector<float>(surroundings[x..])).CopyTo(row[x..]);
            }

            for (; x < width; x++)
            {
                row[x] -= surroundings[x];
            }
        }
    }

    private static float[] TileNoise(ReadOnlySpan<float> contrast, Frame frame, int columns, int rows, double skyShare)
    {
        // Neighbours are alike after the blur, so every second pixel tells nearly all.
        int stride = Math.Max(2, frame.Width / columns / 16);
        float[] sizes = new float[(frame.Width / columns / stride + 1) * (frame.Height / rows / stride + 1)];
        float[] noise = new float[columns * rows];
        for (int tile = 0; tile < noise.Length; tile++)
        {
            (int row, int column) = Math.DivRem(tile, columns);
            int left = column * frame.Width / columns, right = (column + 1) * frame.Width / columns;
            int top = row * frame.Height / rows, bottom = (row + 1) * frame.Height / rows;
            int count = 0;
            for (int y = top; y < bottom; y += stride)
            {
                ReadOnlySpan<float> run = contrast.Slice(y * frame.Width + left, right - left);
                for (int x = 0; x < run.Length; x += stride)
                {
                    sizes[count++] = Math.Abs(run[x]);
                }
            }

            noise[tile] = Ranks.At(sizes.AsSpan(0, count), 3 * count / 4) / SigmasAtThreeQuarters;
        }

        // A tile that is masked, clipped or saturated shows too little noise.
        float ofSky = Ranks.At(noise, (int)(skyShare * noise.Length));
        float least = Math.Max(ofSky / 2, frame.Exact is null ? RoundingSigmaDn : FloatRoundingShare * Highest(contrast));
        return Array.ConvertAll(noise, sigma => Math.Max(sigma, least));
    }

    private static float Highest(ReadOnlySpan<float> values)
    {
        float highest = float.MinValue;
        foreach (float value in values)
        {
            highest = value > highest ? value : highest;
        }

        return highest;
    }

    /// <summary>The contrast over the noise, which is interpolated between the tiles' centres. Where it is negative, 0.</summary>
    private static Frame InDeviations(ReadOnlySpan<float> contrast, Frame frame, float[] noise, int columns)
    {
        int width = frame.Width, rows = noise.Length / columns;
        float[][] dnPerCount = [.. noise.Chunk(columns).Select(ofTiles => CountSizesAlong(ofTiles, width))];
        Frame map = FramePool.Rent(width, frame.Height);
        for (int y = 0; y < frame.Height; y++)
        {
            (int above, int below, float down) = Between(y, frame.Height, rows);
            DivideRow(contrast.Slice(y * width, width), dnPerCount[above], dnPerCount[below], down, map.Row(y));
        }

        return map;
    }

    /// <summary>What one count of the map stands for, at each pixel along the middle of a row of tiles.</summary>
    private static float[] CountSizesAlong(float[] noiseOfTiles, int width)
    {
        float[] sizes = new float[width];
        for (int x = 0; x < width; x++)
        {
            (int before, int after, float share) = Between(x, width, noiseOfTiles.Length);
            sizes[x] = float.Lerp(noiseOfTiles[before], noiseOfTiles[after], share) / (float)CountsPerSigma;
        }

        return sizes;
    }

    /// <param name="down">How far the row lies from the divisors above to those below.</param>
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
