using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Vbn.Formats;

/// <summary>Moves 8- and 16-bit samples between a file's bytes and a frame's pixels, many at a time. Most cameras write these.</summary>
internal static class Counts
{
    /// <summary>FITS stores an unsigned count as a signed one that is this much lower.</summary>
    public const ushort SignedZero = 32_768;

    /// <param name="type">Of one or two bytes. Signed samples keep their bits.</param>
    public static void Decode(ReadOnlySpan<byte> stored, SampleType type, Span<ushort> counts)
    {
        if (type.Bytes == 1)
        {
            Widen(stored, counts);
        }
        else
        {
            Copy(MemoryMarshal.Cast<byte, ushort>(stored)[..counts.Length], counts, type.IsBigEndian);
        }
    }

    public static void Encode(ReadOnlySpan<ushort> counts, Span<byte> stored, bool isBigEndian) =>
        Copy(counts, MemoryMarshal.Cast<byte, ushort>(stored), isBigEndian);

    /// <summary>Adds <see cref="SignedZero"/> to signed counts, or takes it from unsigned ones: both flip the top bit.</summary>
    public static void ShiftZero(ReadOnlySpan<ushort> counts, Span<ushort> shifted)
    {
        int index = 0;
        for (; index <= counts.Length - Vector256<ushort>.Count; index += Vector256<ushort>.Count)
        {
            (Vector256.Create(counts[index..]) ^ Vector256.Create(SignedZero)).CopyTo(shifted[index..]);
        }

        for (; index < counts.Length; index++)
        {
            shifted[index] = (ushort)(counts[index] ^ SignedZero);
        }
    }

    private static void Copy(ReadOnlySpan<ushort> source, Span<ushort> target, bool isFileBigEndian)
    {
        if (isFileBigEndian == BitConverter.IsLittleEndian)
        {
            BinaryPrimitives.ReverseEndianness(source, target);
        }
        else
        {
            source.CopyTo(target);
        }
    }

    private static void Widen(ReadOnlySpan<byte> stored, Span<ushort> counts)
    {
        int index = 0;
        for (; index <= counts.Length - Vector128<byte>.Count; index += Vector128<byte>.Count)
        {
            (Vector128<ushort> lower, Vector128<ushort> upper) = Vector128.Widen(Vector128.Create(stored[index..]));
            lower.CopyTo(counts[index..]);
            upper.CopyTo(counts[(index + Vector128<ushort>.Count)..]);
        }

        for (; index < counts.Length; index++)
        {
            counts[index] = stored[index];
        }
    }
}
