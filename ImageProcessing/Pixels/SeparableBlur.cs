using System.Numerics;
using System.Runtime.InteropServices;

namespace Vbn.ImageProcessing.Pixels;

/// <summary>Fills in the values of one row of an image.</summary>
internal delegate void RowSource(int y, Span<float> row);

/// <summary>
/// Blurs along rows and then columns, with the edge pixels repeated outwards. It gives one row after another, and keeps only as many
/// as the kernel is long, which stay in the processor's cache. One instance serves one pass.
/// </summary>
internal sealed class SeparableBlur
{
    private readonly int width, height, radius;
    private readonly RowSource source;
    private readonly float[] weights, padded;

    /// <summary>The last rows, blurred along their length. Row y is in place y modulo the kernel's length.</summary>
    private readonly float[] ring;

    /// <summary>Where each weight's values begin, in <see cref="padded"/> and in <see cref="ring"/>.</summary>
    private readonly int[] startsAlong, startsDown;

    private int rowsTaken, rowsGiven;

    /// <param name="kernel">Of odd length. It is scaled to a sum of 1.</param>
    public SeparableBlur(RowSource source, int width, int height, float[] kernel)
    {
        this.source = source;
        this.width = width;
        this.height = height;
        radius = kernel.Length / 2;
        float total = kernel.Sum();
        weights = Array.ConvertAll(kernel, weight => weight / total);
        padded = new float[width + 2 * radius];
        ring = new float[kernel.Length * width];
        startsAlong = [.. Enumerable.Range(0, kernel.Length)];
        startsDown = new int[kernel.Length];
    }

    /// <summary>The rows of an array that holds a whole image.</summary>
    public static RowSource RowsOf(float[] values) => (y, row) => values.AsSpan(y * row.Length, row.Length).CopyTo(row);

    public static void ApplyInPlace(float[] values, int width, float[] kernel)
    {
        var blur = new SeparableBlur(RowsOf(values), width, values.Length / width, kernel);
        for (int start = 0; start < values.Length; start += width)
        {
            blur.NextRow(values.AsSpan(start, width));
        }
    }

    public void NextRow(Span<float> blurred)
    {
        int y = rowsGiven++;
        while (rowsTaken <= Math.Min(y + radius, height - 1))
        {
            TakeRow(rowsTaken++);
        }

        for (int tap = 0; tap < weights.Length; tap++)
        {
            startsDown[tap] = StartInRing(Math.Clamp(y + tap - radius, 0, height - 1));
        }

        SumWeighted(ring, startsDown, blurred);
    }

    private int StartInRing(int y) => y % weights.Length * width;

    private void TakeRow(int y)
    {
        Span<float> row = padded.AsSpan(radius, width);
        source(y, row);
        padded.AsSpan(0, radius).Fill(row[0]);
        padded.AsSpan(radius + width).Fill(row[^1]);
        SumWeighted(padded, startsAlong, ring.AsSpan(StartInRing(y), width));
    }

    /// <summary>sums[x] = Σ weights[tap] × values[starts[tap] + x].</summary>
    private void SumWeighted(ReadOnlySpan<float> values, int[] starts, Span<float> sums)
    {
        // Eight sums go side by side, as each step of one must wait for the last, and they share the finding of a tap's values.
        int step = 8 * Vector<float>.Count;
        int x = 0;
        for (; x <= sums.Length - step; x += step)
        {
            Vector<float> a = default, b = default, c = default, d = default, e = default, f = default, g = default, h = default;
            for (int tap = 0; tap < starts.Length; tap++)
            {
                ReadOnlySpan<Vector<float>> run = MemoryMarshal.Cast<float, Vector<float>>(values.Slice(starts[tap] + x, step));
                var weight = new Vector<float>(weights[tap]);
                a += weight * run[0];
                b += weight * run[1];
                c += weight * run[2];
                d += weight * run[3];
                e += weight * run[4];
                f += weight * run[5];
                g += weight * run[6];
                h += weight * run[7];
            }

            Span<Vector<float>> target = MemoryMarshal.Cast<float, Vector<float>>(sums.Slice(x, step));
            (target[0], target[1], target[2], target[3]) = (a, b, c, d);
            (target[4], target[5], target[6], target[7]) = (e, f, g, h);
        }

        for (; x <= sums.Length - Vector<float>.Count; x += Vector<float>.Count)
        {
            Vector<float> sum = default;
            for (int tap = 0; tap < starts.Length; tap++)
            {
                sum += weights[tap] * new Vector<float>(values[(starts[tap] + x)..]);
            }

            sum.CopyTo(sums[x..]);
        }

        for (; x < sums.Length; x++)
        {
            float sum = 0;
            for (int tap = 0; tap < starts.Length; tap++)
            {
                sum += weights[tap] * values[starts[tap] + x];
            }

            sums[x] = sum;
        }
    }
}
