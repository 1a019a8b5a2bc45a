using Vbn.Core;

namespace Vbn.ImageProcessing.Pixels;

/// <summary>Quick estimates from a sample of the pixels, which stars do not disturb.</summary>
internal static class SkyNoise
{
    private const int SampleSide = 48;
    private const int Regions = 4;

    /// <summary>The deviation of one pixel, from the differences of pixels two apart, which a gradient hardly changes.</summary>
    public static double Of(Frame frame)
    {
        Span<float> sizes = stackalloc float[SampleSide * SampleSide];
        int count = 0;
        for (int index = 0; index < sizes.Length; index++)
        {
            (int x, int y) = Place(frame, index % SampleSide, index / SampleSide);
            sizes[count] = (float)Math.Abs(frame.Value(x, y) - frame.Value(x + 2, y));
            count += float.IsFinite(sizes[count]) ? 1 : 0;
        }

        // The smallest nine tenths of a Gaussian's sizes have an RMS of 0.789σ.
        int kept = count * 9 / 10;
        double sigma = count < 10 ? 0 : Math.Sqrt(Ranks.SumOfSmallest(sizes[..count], kept, size => size * size) / kept / 2) / 0.789;
        return Math.Max(sigma, frame.Exact is null ? 0.3 : float.Epsilon);
    }

    /// <summary>Of the whole frame, or 0 if it has no values.</summary>
    public static double Median(Frame frame)
    {
        Span<float> sample = stackalloc float[SampleSide * SampleSide];
        int count = 0;
        for (int index = 0; index < sample.Length; index++)
        {
            (int x, int y) = Place(frame, index % SampleSide, index / SampleSide);
            sample[count] = (float)frame.Value(x, y);
            count += float.IsFinite(sample[count]) ? 1 : 0;
        }

        return count == 0 ? 0 : Ranks.At(sample[..count], count / 2);
    }

    /// <summary>The sky's level and noise, if it is the same all over the frame. Otherwise null. The frame has no gaps.</summary>
    public static Background? IfLevel(ScannedFrame scanned)
    {
        double sigmaDn = scanned.SkyNoiseDn;
        double[] levels = [.. Enumerable.Range(0, Regions * Regions).Select(region => Level(scanned.Frame, region))];
        return levels.Max() - levels.Min() < sigmaDn ? new(levels.Average(), sigmaDn) : null;
    }

    /// <summary>The mean of the middle half of a region's sample.</summary>
    private static double Level(Frame frame, int region)
    {
        const int Side = SampleSide / Regions;
        Span<float> counts = stackalloc float[Side * Side];
        for (int index = 0; index < counts.Length; index++)
        {
            (int x, int y) = Place(frame, region % Regions * Side + index % Side, region / Regions * Side + index / Side);
            counts[index] = (float)frame.Value(x, y);
        }

        return Ranks.MiddleHalf(counts).Mean;
    }

    private static (int X, int Y) Place(Frame frame, int column, int row) =>
        (column * (frame.Width - 3) / (SampleSide - 1), row * (frame.Height - 1) / (SampleSide - 1));
}
