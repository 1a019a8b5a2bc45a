using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Vbn.Formats.Images.Samples;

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
            Convert(MemoryMarshal.Cast<byte, ushort>(stored)[..counts.Length], counts, type.IsBigEndian);
        }
    }

    public static void Encode(ReadOnlySpan<ushort> counts, Span<byte> stored, bool isBigEndian) =>
        Convert(counts, MemoryMarshal.Cast<byte, ushort>(stored), isBigEndian);

    /// <summary>From big-endian signed samples that are <see cref="SignedZero"/> lower. Adding that flips the top bit.</summary>
    public static void DecodeShifted(ReadOnlySpan<byte> stored, Span<ushort> counts) =>
        Convert(MemoryMarshal.Cast<byte, ushort>(stored)[..counts.Length], counts, isFileBigEndian: true, SignedZero);

    /// <summary>The reverse of <see cref="DecodeShifted"/>.</summary>
    public static void EncodeShifted(ReadOnlySpan<ushort> counts, Span<byte> stored)
    {
        ushort topBitInFile = BitConverter.IsLittleEndian ? BinaryPrimitives.ReverseEndianness(SignedZero) : SignedZero;
        Convert(counts, MemoryMarshal.Cast<byte, ushort>(stored), isFileBigEndian: true, topBitInFile);
    }

    /// <param name="flippedBits">Of each sample, once its bytes are in the target's order.</param>
    private static void Convert(ReadOnlySpan<ushort> source, Span<ushort> target, bool isFileBigEndian, ushort flippedBits = 0)
    {
        bool swapsBytes = isFileBigEndian == BitConverter.IsLittleEndian;
        ReadOnlySpan<Vector256<ushort>> groups = MemoryMarshal.Cast<ushort, Vector256<ushort>>(source);
        Span<Vector256<ushort>> converted = MemoryMarshal.Cast<ushort, Vector256<ushort>>(target);
        var flipped = Vector256.Create(flippedBits);
        for (int index = 0; index < groups.Length; index++)
        {
            Vector256<ushort> group = groups[index];
            converted[index] = (swapsBytes ? group << 8 | group >>> 8 : group) ^ flipped;
        }

        for (int index = groups.Length * Vector256<ushort>.Count; index < source.Length; index++)
        {
            ushort sample = source[index];
            target[index] = (ushort)((swapsBytes ? BinaryPrimitives.ReverseEndianness(sample) : sample) ^ flippedBits);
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
