using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using Vbn.Core.Random;

namespace Vbn.Render.Sensor;

/// <summary>Standard normal draws by the million, from a table of quantiles. Its outermost slots are resolved exactly.</summary>
internal sealed class GaussianSampler(ulong seed)
{
    /// <summary>A length to fill must be a multiple of this.</summary>
    public const int Group = 16;

    private const int Slots = 1 << 12;

    /// <summary>So many slots at each end, which lie beyond 2.9 deviations, are too wide to stand for one value.</summary>
    private const int TailSlots = 8;

    /// <summary>Marks those.</summary>
    private const float InTail = float.MaxValue;

    private static readonly float[] Quantiles =
    [
        .. Enumerable.Range(0, Slots)
            .Select(slot => slot is < TailSlots or >= Slots - TailSlots ? InTail : (float)Normal.InvCDF(0, 1, (slot + 0.5) / Slots)),
    ];

    private RandomBlocks slotBits = new(seed);
    private RandomStream fineBits = new(~seed);

    public void Fill(Span<float> values)
    {
        Draw(MemoryMarshal.Cast<float, Vector256<float>>(values));

        // Tails are rare, so a second pass keeps their branch out of the first.
        for (int place = 0; values[place..].IndexOf(InTail) is >= 0 and int skipped; place++)
        {
            place += skipped;
            double sigmas = Normal.InvCDF(0, 1, fineBits.NextUniform() * TailSlots / Slots);
            values[place] = (float)Math.CopySign(sigmas, fineBits.NextUniform() - 0.5);
        }
    }

    /// <summary>Every slot is masked to the table's size, so its bounds need no check.</summary>
    private void Draw(Span<Vector256<float>> values)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void LookUpFour(ref float table, ulong slots, ref float values, int first)
        {
            Unsafe.Add(ref values, first) = Unsafe.Add(ref table, (nuint)(ushort)slots);
            Unsafe.Add(ref values, first + 1) = Unsafe.Add(ref table, (nuint)(ushort)(slots >> 16));
            Unsafe.Add(ref values, first + 2) = Unsafe.Add(ref table, (nuint)(ushort)(slots >> 32));
            Unsafe.Add(ref values, first + 3) = Unsafe.Add(ref table, (nuint)(slots >> 48));
        }

        // A copy stays in registers.
        RandomBlocks bits = slotBits;
        ref float table = ref MemoryMarshal.GetArrayDataReference(Quantiles);
        for (int pair = 0; pair + 1 < values.Length; pair += 2)
        {
            Vector256<ulong> slots = (bits.NextBits().AsUInt16() & Vector256.Create((ushort)(Slots - 1))).AsUInt64();
            ref float group = ref Unsafe.As<Vector256<float>, float>(ref values[pair]);
            LookUpFour(ref table, slots[0], ref group, 0);
            LookUpFour(ref table, slots[1], ref group, 4);
            LookUpFour(ref table, slots[2], ref group, 8);
            LookUpFour(ref table, slots[3], ref group, 12);
        }

        slotBits = bits;
    }
}
