using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Vbn.Core.Geometry;

/// <summary>
/// Arithmetic on short runs of numbers, four at a time. The order of each sum is fixed, so every machine gets the same bits.
/// </summary>
internal static class Spans
{
    private const int Lanes = 4;

    /// <summary>A list's own memory where it has such, as a call for each item costs more than most loops over a frame's stars.</summary>
    public static ReadOnlySpan<T> Of<T>(IReadOnlyList<T> items) =>
        items is List<T> list ? CollectionsMarshal.AsSpan(list) : items as T[] ?? [.. items];

    /// <summary>target += scale × source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        ref double to = ref MemoryMarshal.GetReference(target), from = ref MemoryMarshal.GetReference(source[..target.Length]);
        int index = 0;
        for (; index <= target.Length - Lanes; index += Lanes)
        {
            (Vector256.LoadUnsafe(ref to, (nuint)index) + scale * Vector256.LoadUnsafe(ref from, (nuint)index))
                .StoreUnsafe(ref to, (nuint)index);
        }

        for (; index < target.Length; index++)
        {
            target[index] += scale * source[index];
        }
    }

    /// <summary>The same for four sources of the target's length in turn, in one pass over the target.</summary>
    /// <param name="starts">Where each begins among <paramref name="sources"/>.</param>
    public static void AddFourScaled(
        Span<double> target, ReadOnlySpan<double> scales, ReadOnlySpan<double> sources, ReadOnlySpan<int> starts)
    {
        ref double to = ref MemoryMarshal.GetReference(target);
        ref double first = ref MemoryMarshal.GetReference(sources.Slice(starts[0], target.Length));
        ref double second = ref MemoryMarshal.GetReference(sources.Slice(starts[1], target.Length));
        ref double third = ref MemoryMarshal.GetReference(sources.Slice(starts[2], target.Length));
        ref double fourth = ref MemoryMarshal.GetReference(sources.Slice(starts[3], target.Length));
        (Vector256<double> a, Vector256<double> b) = (Vector256.Create(scales[0]), Vector256.Create(scales[1]));
        (Vector256<double> c, Vector256<double> d) = (Vector256.Create(scales[2]), Vector256.Create(scales[3]));
        int whole = target.Length - target.Length % Lanes;
        for (nuint index = 0; index < (nuint)whole; index += (nuint)Lanes)
        {
            Vector256<double> sum = Vector256.LoadUnsafe(ref to, index) + a * Vector256.LoadUnsafe(ref first, index);
            sum += b * Vector256.LoadUnsafe(ref second, index);
            sum += c * Vector256.LoadUnsafe(ref third, index);
            sum += d * Vector256.LoadUnsafe(ref fourth, index);
            sum.StoreUnsafe(ref to, index);
        }

        for (int source = 0; source < 4; source++)
        {
            AddScaled(target[whole..], scales[source], sources[(starts[source] + whole)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        ref double one = ref MemoryMarshal.GetReference(first), other = ref MemoryMarshal.GetReference(second[..first.Length]);
        Vector256<double> sums = default;
        int index = 0;
        for (; index <= first.Length - Lanes; index += Lanes)
        {
            sums += Vector256.LoadUnsafe(ref one, (nuint)index) * Vector256.LoadUnsafe(ref other, (nuint)index);
        }

        double sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (; index < first.Length; index++)
        {
            sum += first[index] * second[index];
        }

        return sum;
    }
}
