using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Vbn.Core.Random;

namespace Vbn.Render.Sensor;

/// <summary>
/// The fifteen likeliest counts of a <see cref="CountSampler"/>. Comparing sixteen slots at once with their edges takes under half the
/// time of looking each up, and gives the same counts.
/// </summary>
internal sealed class CommonCounts
{
    private const int Edges = 16;

    /// <summary>The rest are looked up one by one, which loses the gain if they are more than this share.</summary>
    private const double MostLeftOver = 0.05;

    /// <summary>For each count from <see cref="below"/> on, the last slot that can give it or a lower one.</summary>
    private readonly Vector256<short>[] edges;
    private readonly Vector256<byte> lowBytesOfEdges;
    private readonly short below;

    private CommonCounts(short[] lastSlots, int below)
    {
        edges = Array.ConvertAll(lastSlots, Vector256.Create);
        lowBytesOfEdges = Vector256.Create(Vector128.Create<byte>(Array.ConvertAll(lastSlots, slot => (byte)slot)));
        this.below = (short)below;
    }

    /// <param name="lowest">The lowest count of each slot.</param>
    /// <returns>Null if the counts spread too widely.</returns>
    public static CommonCounts? Of(ushort[] lowest)
    {
        int below = lowest[lowest.Length / 2] - Edges / 2;
        short LastSlot(int count) => (short)Array.FindLastIndex(lowest, ofSlot => ofSlot <= count);
        short[] lastSlots = [.. Enumerable.Range(below, Edges).Select(LastSlot)];
        return lastSlots[^1] - lastSlots[0] > (1 - MostLeftOver) * lowest.Length ? new(lastSlots, below) : null;
    }

    /// <summary>Leaves every bit set in a count that is not among these, or whose slot may straddle two.</summary>
    public void Draw(ref RandomBlocks slotBits, short slotMask, Span<ushort> slots, Span<ushort> counts)
    {
        // Copies stay in registers.
        RandomBlocks bits = slotBits;
        ReadOnlySpan<Vector256<short>> edge = edges.AsSpan(0, Edges);
        Span<Vector256<short>> slotGroups = MemoryMarshal.Cast<ushort, Vector256<short>>(slots);
        Span<Vector256<short>> countGroups = MemoryMarshal.Cast<ushort, Vector256<short>>(counts)[..slotGroups.Length];
        for (int group = 0; group < slotGroups.Length; group++)
        {
            Vector256<short> slot = bits.NextBits().AsInt16() & Vector256.Create(slotMask);

            // A lane that compares true is −1.
            Vector256<short> isAboveFirst = Vector256.GreaterThan(slot, edge[0]);
            Vector256<short> isAboveLast = Vector256.GreaterThan(slot, edge[15]);
            Vector256<short> rank = -(isAboveFirst + isAboveLast
                + Passed(slot, edge[1], edge[2]) + Passed(slot, edge[3], edge[4]) + Passed(slot, edge[5], edge[6])
                + Passed(slot, edge[7], edge[8]) + Passed(slot, edge[9], edge[10]) + Passed(slot, edge[11], edge[12])
                + Passed(slot, edge[13], edge[14]));
            Vector256<short> nextEdge = Vector256.ShuffleNative(lowBytesOfEdges, rank.AsByte()).AsInt16();
            Vector256<short> mayBeOnEdge = Vector256.Equals((nextEdge ^ slot) << 8, Vector256<short>.Zero);
            slotGroups[group] = slot;
            countGroups[group] = (rank + Vector256.Create(below)) | mayBeOnEdge | isAboveLast | ~isAboveFirst;
        }

        slotBits = bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Passed(Vector256<short> slot, Vector256<short> one, Vector256<short> other) =>
        Vector256.GreaterThan(slot, one) + Vector256.GreaterThan(slot, other);
}
