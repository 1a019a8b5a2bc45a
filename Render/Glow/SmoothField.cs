using System.Numerics;
using Vbn.Core;

namespace Vbn.Render.Glow;

/// <summary>Fills an image with a smooth function, which is worked out on a coarse grid.</summary>
internal static class SmoothField
{
    private const int Cells = 16;

    public static void Fill(Span<float> image, int width, Func<Pixel, double> valueAt)
    {
        int height = image.Length / width;
        float[] above = new float[width], below = new float[width];
        Row(below, 0, valueAt);
        for (int band = 0; band < Cells; band++)
        {
            int top = band * height / Cells;
            int bottom = (band + 1) * height / Cells;
            (above, below) = (below, above);
            Row(below, bottom, valueAt);
            for (int y = top; y < bottom; y++)
            {
                Blend(image.Slice(y * width, width), above, below, (float)(y - top) / (bottom - top));
            }
        }
    }

    private static void Row(Span<float> row, int y, Func<Pixel, double> valueAt)
    {
        double next = valueAt(new(0, y));
        for (int cell = 0; cell < Cells; cell++)
        {
            int left = cell * row.Length / Cells;
            int right = (cell + 1) * row.Length / Cells;
            double value = next;
            next = valueAt(new(right, y));
            double slope = (next - value) / (right - left);
            for (int x = left; x < right; x++)
            {
                row[x] = (float)(value + slope * (x - left));
            }
        }
    }

    private static void Blend(Span<float> row, ReadOnlySpan<float> above, ReadOnlySpan<float> below, float share)
    {
        int x = 0;
        for (; x + Vector<float>.Count <= row.Length; x += Vector<float>.Count)
        {
            ((1 - share) * new Vector<float>(above[x..]) + share * new Vector<float>(below[x..])).CopyTo(row[x..]);
        }

        for (; x < row.Length; x++)
        {
            row[x] = (1 - share) * above[x] + share * below[x];
        }
    }
}
