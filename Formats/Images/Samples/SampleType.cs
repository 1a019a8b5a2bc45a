using System.Buffers.Binary;

namespace Vbn.Formats.Images.Samples;

internal enum SampleKind
{
    Unsigned,
    Signed,
    Float,

    /// <summary>A signed 64-bit integer that stands for one 2⁶³ higher. Adding that as a double would lose the low bits.</summary>
    OffsetUnsigned,

    /// <summary>DEC's F and D formats, in which older mission archives hold reals.</summary>
    VaxFloat,
}

/// <summary>How a file stores one number of a pixel.</summary>
/// <param name="Bytes">1, 2, 4 or 8.</param>
internal readonly record struct SampleType(SampleKind Kind, int Bytes, bool IsBigEndian)
{
    /// <param name="strideBytes">From the start of one sample to the start of the next.</param>
    public void Decode(ReadOnlySpan<byte> source, int strideBytes, Span<double> values)
    {
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = Value(Bits(source[(index * strideBytes)..]));
        }
    }

    /// <summary>The number that a bit pattern stands for.</summary>
    public double Value(ulong bits)
    {
        int unusedBits = 64 - 8 * Bytes;
        return Kind switch
        {
            SampleKind.Unsigned => bits,
            SampleKind.Signed => (long)(bits << unusedBits) >> unusedBits,
            SampleKind.OffsetUnsigned => bits ^ (1UL << 63),
            SampleKind.VaxFloat => VaxValue(bits),
            _ when Bytes == 2 => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            _ when Bytes == 4 => BitConverter.UInt32BitsToSingle((uint)bits),
            _ => BitConverter.UInt64BitsToDouble(bits),
        };
    }

    private ulong Bits(ReadOnlySpan<byte> cell) => Bytes switch
    {
        1 => cell[0],
        2 => IsBigEndian ? BinaryPrimitives.ReadUInt16BigEndian(cell) : BinaryPrimitives.ReadUInt16LittleEndian(cell),
        4 => IsBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(cell) : BinaryPrimitives.ReadUInt32LittleEndian(cell),
        _ => IsBigEndian ? BinaryPrimitives.ReadUInt64BigEndian(cell) : BinaryPrimitives.ReadUInt64LittleEndian(cell),
    };

    /// <summary>
    /// Little-endian 16-bit words, the most significant first: a sign, 8 bits of exponent in excess of 128, and the fraction of 0.1f.
    /// </summary>
    private static double VaxValue(ulong littleEndianBits)
    {
        const int FractionBits = 55, ExponentExcess = 128;
        ulong bits = 0;
        for (int word = 0; word < 4; word++)
        {
            bits = bits << 16 | (ushort)(littleEndianBits >> (16 * word));
        }

        int exponent = (byte)(bits >> FractionBits);
        ulong hiddenBit = 1UL << FractionBits;
        ulong mantissa = hiddenBit | (bits & (hiddenBit - 1));
        double magnitude = exponent == 0 ? 0 : Math.ScaleB(mantissa, exponent - ExponentExcess - FractionBits - 1);
        return bits >> 63 == 0 ? magnitude : -magnitude;
    }
}
