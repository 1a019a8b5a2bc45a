using System.Numerics;

namespace Vbn.ImageProcessing;

internal static class SeparableBlur
{
    /// <summary>Along rows and then columns, with the edge pixels repeated outwards. The target may be the source.</summary>
    public static void Apply(float[] source, float[] target, float[] scratch, int width, float[] kernel)
    {
        int radius = kernel.Length / 2, height = source.Length / width;
        float total = kernel.Sum();
        float[] padded = new float[width + 2 * radius];
        Array.Clear(scratch);
        for (int y = 0; y < height; y++)
        {
            padded.AsSpan(0, radius).Fill(source[y * width]);
            source.AsSpan(y * width, width).CopyTo(padded.AsSpan(radius));
            padded.AsSpan(radius + width).Fill(source[(y + 1) * width - 1]);
            for (int tap = 0; tap < kernel.Length; tap++)
            {
                AddScaled(scratch.AsSpan(y * width, width), padded.AsSpan(tap, width), kernel[tap] / total);
            }
        }

        Array.Clear(target);
        for (int y = 0; y < height; y++)
        {
            for (int tap = 0; tap < kernel.Length; tap++)
            {
                AddScaled(target.AsSpan(y * width, width), scratch.AsSpan(Math.Clamp(y + tap - radius, 0, height - 1) * width, width),
                    kernel[tap] / total);
            }
        }
    }

    public static void AddScaled(Span<float> sum, ReadOnlySpan<float> values, float factor)
    {
        int index = 0;
        for (; index <= sum.Length - Vector<float>.Count; index += Vector<float>.Count)
        {
            (new Vector<float>(sum[index..]) + new Vector<float>(values[index..]) * factor).CopyTo(sum[index..]);
        }

        for (; index < sum.Length; index++)
        {
            sum[index] += values[index] * factor;
        }
    }
}
