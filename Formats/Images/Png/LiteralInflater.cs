using System.Buffers.Binary;

namespace Vbn.Formats.Images.Png;

/// <summary>
/// Unpacks a zlib stream (RFC 1950 and 1951) that has Huffman codes but no repeats, as <see cref="GreyPngWriter"/> writes. A byte of a
/// sky takes about three bits there. zlib looks up one byte at a time; this looks up several, and takes half as long.
/// </summary>
internal ref struct LiteralInflater
{
    private const int ZlibHeaderBits = 16, EndOfBlock = 256;
    private const int FixedBlock = 1, DynamicBlock = 2;

    /// <summary>A wider table would give more bytes at a time, but it is made anew for each block of 16,000 bytes.</summary>
    private const int TableBits = 10, TableSize = 1 << TableBits;

    /// <summary>Eight bytes of input hold 57 bits or more from any bit on.</summary>
    private const int LookUpsPerLoad = 57 / TableBits;

    private readonly ReadOnlySpan<byte> packed;
    private readonly Span<byte> target;

    /// <summary>A table for every width up to <see cref="TableBits"/>. That of 2ⁿ entries begins at 2ⁿ.</summary>
    private readonly Run[] runs = new Run[2 * TableSize];

    private long readBits = ZlibHeaderBits;
    private int writtenBytes;

    private LiteralInflater(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        this.packed = packed;
        this.target = target;
    }

    private static ReadOnlySpan<byte> OrderOfLengthCode => [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

    /// <summary>False unless the stream is of that kind and fills the target exactly. Its checksum is left to the file's own.</summary>
    public static bool TryUnpack(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        var inflater = new LiteralInflater(packed, target);
        bool isLast = false;
        while (!isLast)
        {
            isLast = inflater.Take(1) == 1;
            HuffmanCode? code = inflater.Take(2) switch
            {
                FixedBlock => FixedCode(),
                DynamicBlock => inflater.ReadCode(),
                _ => null,
            };
            if (code is not { IsComplete: true } || !inflater.TryUnpackBlock(code))
            {
                return false;
            }
        }

        return inflater.writtenBytes == target.Length && inflater.readBits <= 8L * packed.Length;
    }

    /// <summary>Section 3.2.6.</summary>
    private static HuffmanCode FixedCode() =>
        new([.. Enumerable.Range(0, 288).Select(symbol => (byte)(symbol switch { < 144 => 8, < 256 => 9, < 280 => 7, _ => 8 }))]);

    /// <summary>Section 3.2.7. Null if it is damaged.</summary>
    private HuffmanCode? ReadCode()
    {
        int literalCount = 257 + Take(5), distanceCount = 1 + Take(5), lengthCount = 4 + Take(4);
        Span<byte> lengthWordBits = stackalloc byte[OrderOfLengthCode.Length];
        foreach (byte symbol in OrderOfLengthCode[..lengthCount])
        {
            lengthWordBits[symbol] = (byte)Take(3);
        }

        var lengthCode = new HuffmanCode(lengthWordBits);
        if (!lengthCode.IsComplete)
        {
            return null;
        }

        Span<byte> wordBits = stackalloc byte[literalCount + distanceCount];
        for (int filled = 0; filled < wordBits.Length;)
        {
            (int bits, int times) = Take(lengthCode) switch
            {
                16 => (filled == 0 ? -1 : wordBits[filled - 1], 3 + Take(2)),
                17 => (0, 3 + Take(3)),
                18 => (0, 11 + Take(7)),
                int length => (length, 1),
            };
            if (bits < 0 || filled + times > wordBits.Length)
            {
                return null;
            }

            wordBits.Slice(filled, times).Fill((byte)bits);
            filled += times;
        }

        return new(wordBits[..literalCount]);
    }

    private bool TryUnpackBlock(HuffmanCode code)
    {
        TabulateRuns(code);
        while (true)
        {
            UnpackRuns();
            int symbol = Take(code);
            if (symbol >= EndOfBlock || writtenBytes == target.Length)
            {
                return symbol == EndOfBlock;
            }

            target[writtenBytes++] = (byte)symbol;
        }
    }

    /// <summary>A run is its first word, and then the run that a narrower table has for the bits that are left.</summary>
    private readonly void TabulateRuns(HuffmanCode code)
    {
        Span<(short Symbol, short Bits)> words = stackalloc (short, short)[TableSize];
        code.Tabulate(words);
        for (int size = 2; size <= TableSize; size *= 2)
        {
            for (int index = 0; index < size; index++)
            {
                (int symbol, int bits) = words[index];
                bool isWholeLiteral = bits > 0 && size >> bits > 0 && symbol < EndOfBlock;
                runs[size + index] = isWholeLiteral ? runs[(size + index) >> bits].After((byte)symbol, bits) : default;
            }
        }
    }

    /// <summary>Goes on until a word that the table lacks, or until near the end of the input or the output.</summary>
    private void UnpackRuns()
    {
        // Locals stay in registers, and fields would not.
        ReadOnlySpan<Run> table = runs.AsSpan(TableSize, TableSize);
        ReadOnlySpan<byte> input = packed;
        Span<byte> output = target;
        (long read, int written) = (readBits, writtenBytes);
        bool isStuck = false;
        while (!isStuck && (read >> 3) <= input.Length - sizeof(ulong) && written <= output.Length - LookUpsPerLoad * sizeof(ulong))
        {
            ulong bits = BinaryPrimitives.ReadUInt64LittleEndian(input[(int)(read >> 3)..]) >> (int)(read & 7);
            for (int lookUp = 0; lookUp < LookUpsPerLoad; lookUp++)
            {
                ref readonly Run run = ref table[(int)bits & (TableSize - 1)];
                BinaryPrimitives.WriteUInt64LittleEndian(output.Slice(written, sizeof(ulong)), run.Bytes);
                written += run.Count;
                read += run.Bits;
                bits >>= run.Bits;
                isStuck = run.Count == 0;
            }
        }

        (readBits, writtenBytes) = (read, written);
    }

    private int Take(int bits)
    {
        int value = (int)Peek() & ((1 << bits) - 1);
        readBits += bits;
        return value;
    }

    private int Take(HuffmanCode code)
    {
        (int symbol, int bits) = code.Decode(Peek());
        readBits += bits;
        return symbol;
    }

    /// <summary>The next 17 bits or more. Past the end they are zeros, which read as a stored block, and so end the stream.</summary>
    private readonly uint Peek()
    {
        ReadOnlySpan<byte> rest = packed[(int)Math.Min(readBits >> 3, packed.Length)..];
        uint bits = 0;
        for (int index = 0; index < Math.Min(rest.Length, 3); index++)
        {
            bits |= (uint)rest[index] << (8 * index);
        }

        return bits >> (int)(readBits & 7);
    }

    /// <summary>The bytes whose words lie whole within one index of the table, the first lowest, and how many bits they take.</summary>
    private readonly record struct Run(ulong Bytes, int Count, int Bits)
    {
        /// <summary>With one more byte in front. A full run has no room, and gives way to that byte alone.</summary>
        public Run After(byte first, int firstBits) =>
            Count < sizeof(ulong) ? new(Bytes << 8 | first, Count + 1, Bits + firstBits) : new(first, 1, firstBits);
    }
}
