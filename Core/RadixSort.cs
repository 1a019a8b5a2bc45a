namespace Vbn.Core;

/// <summary>
/// Stable sorts that compare nothing. On keys in no order, as a sky's are, every comparison of the usual sort is a mispredicted branch.
/// </summary>
internal static class RadixSort
{
    private const int DigitBits = 8, Digits = 1 << DigitBits;

    /// <summary>Sorts the keys, and the items with them.</summary>
    public static void Sort<T>(Span<uint> keys, Span<T> items)
    {
        Span<uint> fromKeys = keys, toKeys = GC.AllocateUninitializedArray<uint>(keys.Length);
        Span<T> fromItems = items, toItems = GC.AllocateUninitializedArray<T>(keys.Length);
        Span<int> places = stackalloc int[Digits];
        for (int shift = 0; shift < 32; shift += DigitBits)
        {
            if (!TryPlace(fromKeys, shift, places))
            {
                continue;
            }

            for (int index = 0; index < fromKeys.Length; index++)
            {
                int place = places[Digit(fromKeys[index], shift)]++;
                toKeys[place] = fromKeys[index];
                toItems[place] = fromItems[index];
            }

            Swap(ref fromKeys, ref toKeys);
            Swap(ref fromItems, ref toItems);
        }

        fromKeys.CopyTo(keys);
        fromItems.CopyTo(items);
    }

    /// <summary>The places of some numbers, from the least to the greatest. Equal ones keep their order.</summary>
    public static int[] Order(ReadOnlySpan<double> values)
    {
        int[] order = [.. Enumerable.Range(0, values.Length)];
        uint[] keys = new uint[values.Length];
        foreach (int shift in (ReadOnlySpan<int>)[0, 32])
        {
            for (int index = 0; index < keys.Length; index++)
            {
                // A negative number's bits run the other way.
                long bits = BitConverter.DoubleToInt64Bits(values[order[index]]);
                keys[index] = (uint)((bits ^ (bits >> 63 | long.MinValue)) >>> shift);
            }

            Sort<int>(keys, order);
        }

        return order;
    }

    private static int Digit(uint key, int shift) => (int)(key >> shift) & (Digits - 1);

    /// <summary>Finds where the keys with each digit begin. False if they all have the same one.</summary>
    private static bool TryPlace(ReadOnlySpan<uint> keys, int shift, Span<int> places)
    {
        places.Clear();
        foreach (uint key in keys)
        {
            places[Digit(key, shift)]++;
        }

        if (keys.IsEmpty || places[Digit(keys[0], shift)] == keys.Length)
        {
            return false;
        }

        int total = 0;
        foreach (ref int place in places)
        {
            (place, total) = (total, total + place);
        }

        return true;
    }

    private static void Swap<T>(ref Span<T> one, ref Span<T> other)
    {
        Span<T> held = one;
        one = other;
        other = held;
    }
}
