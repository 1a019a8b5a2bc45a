using System.Numerics;
using System.Runtime.InteropServices;

namespace Vbn.ImageProcessing;

/// <summary>
/// Order statistics of a few hundred or thousand numbers, none NaN, without sorting them. Noise makes every comparison of a sort a
/// mispredicted branch. Counting how many lie below a trial value has no branch, and takes eight at a time.
/// </summary>
internal static class Ranks
{
    private const uint SignBit = 1u << 31;

    /// <summary>The value that sorting would put at an index. Its bits are found one by one, from the highest.</summary>
    public static float At(ReadOnlySpan<float> values, int rank)
    {
        uint place = 0;
        for (uint bit = SignBit; bit > 0; bit >>= 1)
        {
            if (CountBelow(values, FloatAt(place | bit)) <= rank)
            {
                place |= bit;
            }
        }

        return FloatAt(place);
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

    /// <summary>All floats in their order, from the most negative at 0.</summary>
    private static float FloatAt(uint place) => BitConverter.UInt32BitsToSingle(place >= SignBit ? place - SignBit : ~place);

    private static int CountBelow(ReadOnlySpan<float> values, float limit)
    {
        ReadOnlySpan<Vector<float>> groups = MemoryMarshal.Cast<float, Vector<float>>(values);
        var limits = new Vector<float>(limit);
        Vector<int> counts = default;
        foreach (Vector<float> group in groups)
        {
            // A lane that compares true is −1.
            counts -= Vector.LessThan(group, limits);
        }

        int count = Vector.Sum(counts);
        foreach (float value in values[(groups.Length * Vector<float>.Count)..])
        {
            count += value < limit ? 1 : 0;
        }

        return count;
    }
}
