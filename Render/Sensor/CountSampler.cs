using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Vbn.Core.Random;

namespace Vbn.Render.Sensor;

/// <summary>
/// Draws counts from a given distribution, mostly by one table look-up. A slot of the table that straddles two values is resolved
/// with more random bits, so the tails are exact too.
/// </summary>
internal sealed class CountSampler
{
    private const int SlotBits = 14;
    private const int Slots = 1 << SlotBits;
    private const int BlockPixels = 2048;
    private const ushort Straddles = ushort.MaxValue;

    private readonly double[] cumulative;
    private readonly ushort[] table = new ushort[Slots], lowest = new ushort[Slots];

    /// <param name="cumulative">For each count from 0, the chance of that count or less. The last is 1.</param>
    public CountSampler(double[] cumulative)
    {
        this.cumulative = cumulative;
        for (int slot = 0; slot < Slots; slot++)
        {
            lowest[slot] = lowest[Math.Max(0, slot - 1)];
            lowest[slot] = Resolve(slot, 0);
            table[slot] = cumulative[lowest[slot]] >= (slot + 1.0) / Slots ? lowest[slot] : Straddles;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ushort Next(ref RandomStream random)
    {
        int slot = (int)random.NextBits() & (Slots - 1);
        return table[slot] != Straddles ? table[slot] : Resolve(slot, random.NextUniform());
    }

    public void Fill(Span<ushort> pixels, ulong seed)
    {
        var slotBits = new RandomBlocks(seed);
        var fineBits = new RandomStream(~seed);
        Span<ushort> slots = stackalloc ushort[BlockPixels], spare = stackalloc ushort[BlockPixels];
        for (; !pixels.IsEmpty; pixels = pixels[Math.Min(BlockPixels, pixels.Length)..])
        {
            Span<ushort> block = pixels.Length >= BlockPixels ? pixels[..BlockPixels] : spare;
            Draw(ref slotBits, MemoryMarshal.Cast<ushort, Vector256<ushort>>(slots), MemoryMarshal.Cast<ushort, Vector256<ushort>>(block));

            // Straddling slots are rare, so a second pass keeps their branch out of the first.
            for (int place = 0; block[place..].IndexOf(Straddles) is >= 0 and int skipped; place++)
            {
                place += skipped;
                block[place] = Resolve(slots[place], fineBits.NextUniform());
            }

            if (pixels.Length < BlockPixels)
            {
                spare[..pixels.Length].CopyTo(pixels);
            }
        }
    }

    /// <summary>
    /// The inner loop of the renderer, in which the vector units make bits while the scalar ones look counts up. Every slot is
    /// masked to the table's size, so its bounds need no check.
    /// </summary>
    private void Draw(ref RandomBlocks slotBits, Span<Vector256<ushort>> slots, Span<Vector256<ushort>> counts)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void LookUpFour(ref ushort table, ref ushort slots, ref ushort counts, int first)
        {
            Unsafe.Add(ref counts, first) = Unsafe.Add(ref table, (nuint)Unsafe.Add(ref slots, first));
            Unsafe.Add(ref counts, first + 1) = Unsafe.Add(ref table, (nuint)Unsafe.Add(ref slots, first + 1));
            Unsafe.Add(ref counts, first + 2) = Unsafe.Add(ref table, (nuint)Unsafe.Add(ref slots, first + 2));
            Unsafe.Add(ref counts, first + 3) = Unsafe.Add(ref table, (nuint)Unsafe.Add(ref slots, first + 3));
        }

        // A copy stays in registers.
        RandomBlocks bits = slotBits;
        ref ushort entries = ref MemoryMarshal.GetArrayDataReference(table);
        for (int group = 0; group < slots.Length; group++)
        {
            slots[group] = bits.NextBits().AsUInt16() & Vector256.Create((ushort)(Slots - 1));
            ref ushort from = ref Unsafe.As<Vector256<ushort>, ushort>(ref slots[group]);
            ref ushort to = ref Unsafe.As<Vector256<ushort>, ushort>(ref counts[group]);
            LookUpFour(ref entries, ref from, ref to, 0);
            LookUpFour(ref entries, ref from, ref to, 4);
            LookUpFour(ref entries, ref from, ref to, 8);
            LookUpFour(ref entries, ref from, ref to, 12);
        }

        slotBits = bits;
    }

    /// <summary>The search starts from the slot's own lowest count, which is seldom more than one short.</summary>
    private ushort Resolve(int slot, double fraction)
    {
        int count = lowest[slot];
        while (cumulative[count] <= (slot + fraction) / Slots && count < cumulative.Length - 1)
        {
            count++;
        }

        return (ushort)count;
    }
}
