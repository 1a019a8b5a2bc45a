using System.Numerics;
using System.Runtime.InteropServices;

namespace Vbn.ImageProcessing.Pixels;

/// <summary>
/// Order statistics of a few hundred or thousand numbers, none NaN, without sorting them. Noise makes every comparison of a sort a
/// mispredicted branch. Counting how many lie below a trial value has no branch, and takes eight at a time.
/// </summary>
internal static class Ranks
{
    private const uint SignBit = 1u << 31, PlaceOfInfinity = 0xFF80_0000;

    /// <summary>The value that sorting would put at an index. Its bits are found two at a time, from the highest.</summary>
    public static float At(ReadOnlySpan<float> values, int rank)
    {
        uint place = 0;
        for (uint step = SignBit >> 1; step > 0; step >>= 2)
        {
            (int first, int second, int third) =
                CountsBelow(values, FloatAt(place + step), FloatAt(place + 2 * step), FloatAt(place + 3 * step));
            int stepsPassed = (first <= rank ? 1 : 0) + (second <= rank ? 1 : 0) + (third <= rank ? 1 : 0);
            place += (uint)stepsPassed * step;
        }

        return FloatAt(place);
    }

    /// <summary>Of any number of values. NaN is passed over.</summary>
    public static float Highest(ReadOnlySpan<float> values)
    {
        float highest = float.MinValue;
        foreach (float value in values)
        {
            highest = value > highest ? value : highest;
        }

        return highest;
    }

    /// <summary>The sum of a function of the smallest values.</summary>
    /// <param name="count">At least 1.</param>
    public static double SumOfSmallest(ReadOnlySpan<float> values, int count, Func<double, double> term)
    {
        float last = At(values, count - 1);
        double sum = 0;
        foreach (float value in values)
        {
            sum += term(float.MinNative(value, last));
        }

        // Each of the others was counted as the last.
        return sum - (values.Length - count) * term(last);
    }

    /// <summary>What is left without the lowest and the highest quarter. Unlike a median, its mean is not tied to whole counts.</summary>
    /// <param name="values">At least one.</param>
    public static (float Lowest, float Highest, double Mean) MiddleHalf(ReadOnlySpan<float> values)
    {
        int quarter = values.Length / 4;
        float lowest = At(values, quarter);
        float highest = At(values, values.Length - 1 - quarter);
        double sum = 0;
        foreach (float value in values)
        {
            sum += float.ClampNative(value, lowest, highest);
        }

        // Each outer quarter was counted as the end beside it, so no outlier has entered the sum and swamped it.
        double ofMiddle = sum - quarter * ((double)lowest + highest);
        return (lowest, highest, ofMiddle / (values.Length - 2 * quarter));
    }

    /// <summary>All floats in their order, from the most negative at 0 up to infinity.</summary>
    private static float FloatAt(uint place) =>
        BitConverter.UInt32BitsToSingle(place >= SignBit ? Math.Min(place, PlaceOfInfinity) - SignBit : ~place);

    /// <summary>For each of three limits.</summary>
    private static (int, int, int) CountsBelow(ReadOnlySpan<float> values, float low, float middle, float high)
    {
        ReadOnlySpan<Vector<float>> groups = MemoryMarshal.Cast<float, Vector<float>>(values);
        Vector<float> lows = new(low), middles = new(middle), highs = new(high);
        Vector<int> underLow = default, underMiddle = default, underHigh = default;
        foreach (Vector<float> group in groups)
        {
            // A lane that compares true is −1.
            underLow -= Vector.LessThan(group, lows);
            underMiddle -= Vector.LessThan(group, middles);
            underHigh -= Vector.LessThan(group, highs);
        }

        (int Low, int Middle, int High) counts = (Vector.Sum(underLow), Vector.Sum(underMiddle), Vector.Sum(underHigh));
        foreach (float value in values[(groups.Length * Vector<float>.Count)..])
        {
            counts.Low += value < low ? 1 : 0;
            counts.Middle += value < middle ? 1 : 0;
            counts.High += value < high ? 1 : 0;
        }

        return counts;
    }
}
