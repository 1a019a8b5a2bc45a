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

    /// <summary>How many times wider the filters are for this frame than for a small one.</summary>
    public static int ScaleOf(Frame frame) => Math.Max(1, (int)Math.Round(Math.Sqrt(frame.Pixels.Length) / ReferenceSidePx));

    /// <param name="values">To use in place of the frame's own.</param>
    /// <param name="skyShare">At least this share of the frame is taken to be clear sky. The rest may be rough with trees or cloud.</param>
    public static Frame Map(Frame frame, float[]? values = null, double skyShare = 0.5)
    {
        int scale = ScaleOf(frame), width = frame.Width;
        float[] contrast = values is null ? frame.Values() : [.. values];
        float[] wide = new float[contrast.Length], scratch = new float[contrast.Length];
        FillGaps(contrast, width);
        SeparableBlur.Apply(contrast, wide, scratch, width, [.. Enumerable.Repeat(1f, 2 * WideRadiusPx * scale + 1)]);
        SeparableBlur.Apply(contrast, contrast, scratch, width,
            [.. Enumerable.Range(-scale, 2 * scale + 1).Select(offset => scale + 1f - Math.Abs(offset))]);
        SeparableBlur.AddScaled(contrast, wide, -1);

        int columns = Math.Max(1, width / (TilePx * scale)), rows = Math.Max(1, frame.Height / (TilePx * scale));
        float[] noise = TileNoise(contrast, frame, columns, rows, skyShare);
        var map = new Frame(width, frame.Height);
        (int Before, int After, float Share)[] across = [.. Enumerable.Range(0, width).Select(x => Between(x, width, columns))];
        float[] ofRow = new float[columns];
        for (int y = 0; y < frame.Height; y++)
        {
            (int above, int below, float down) = Between(y, frame.Height, rows);
            for (int column = 0; column < columns; column++)
            {
                ofRow[column] = float.Lerp(noise[above * columns + column], noise[below * columns + column], down) / (float)CountsPerSigma;
            }

            for (int x = 0, pixel = y * width; x < width; x++, pixel++)
            {
                if (contrast[pixel] > 0 && (frame.Exact is null || !float.IsNaN(frame.Exact[pixel])))
                {
                    map.Pixels[pixel] =
                        (ushort)(contrast[pixel] / float.Lerp(ofRow[across[x].Before], ofRow[across[x].After], across[x].Share));
                }
            }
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

    private static float[] TileNoise(float[] contrast, Frame frame, int columns, int rows, double skyShare)
    {
        float[] noise = new float[columns * rows];
        List<float> sizes = [];
        for (int tile = 0; tile < noise.Length; tile++)
        {
            // Neighbours are alike after the blur, so every second pixel tells nearly all.
            (int row, int column) = Math.DivRem(tile, columns);
            int stride = Math.Max(2, frame.Width / columns / 16);
            sizes.Clear();
            for (int y = row * frame.Height / rows; y < (row + 1) * frame.Height / rows; y += stride)
            {
                for (int x = column * frame.Width / columns; x < (column + 1) * frame.Width / columns; x += stride)
                {
                    sizes.Add(Math.Abs(contrast[y * frame.Width + x]));
                }
            }

            sizes.Sort();
            noise[tile] = sizes[3 * sizes.Count / 4] / SigmasAtThreeQuarters;
        }

        // A tile that is masked, clipped or saturated shows too little noise.
        float ofSky = noise.Order().ElementAt((int)(skyShare * noise.Length));
        float least = Math.Max(ofSky / 2, frame.Exact is null ? RoundingSigmaDn : 1e-6f * contrast.Max());
        return Array.ConvertAll(noise, sigma => Math.Max(sigma, least));
    }

    /// <summary>The tiles whose centres lie around a pixel, and how far it is from the first to the second.</summary>
    private static (int Before, int After, float Share) Between(int pixel, int size, int tiles)
    {
        float place = Math.Clamp((pixel + 0.5f) * tiles / size - 0.5f, 0, tiles - 1);
        return ((int)place, Math.Min((int)place + 1, tiles - 1), place - (int)place);
    }
}
