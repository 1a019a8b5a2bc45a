namespace Vbn.Formats.Images.Samples;

/// <summary>Reads bits from bytes, the most significant first.</summary>
internal ref struct BitReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> bytes = bytes;
    private int nextByte, bufferedBits;
    private ulong buffer;

    /// <param name="count">0 to 32.</param>
    public uint Read(int count)
    {
        while (bufferedBits < count)
        {
            if (nextByte == bytes.Length)
            {
                throw new InvalidDataException("a block of compressed pixels ends early");
            }

            buffer = buffer << 8 | bytes[nextByte++];
            bufferedBits += 8;
        }

        bufferedBits -= count;
        return (uint)((buffer >> bufferedBits) & ((1UL << count) - 1));
    }

    /// <summary>The number of zeros before the next one, which is read too.</summary>
    public uint ReadUnary()
    {
        uint zeros = 0;
        while (Read(1) == 0)
        {
            zeros++;
        }

        return zeros;
    }
}
