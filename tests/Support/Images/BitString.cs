namespace Vbn.Tests;

/// <summary>Bits as text of 0 and 1, in which codes are easy to write down.</summary>
internal static class BitString
{
    /// <summary>The lowest bits of a number, the most significant first.</summary>
    public static string Of(long value, int bits) => Convert.ToString(value, 2).PadLeft(64, '0')[(64 - bits)..];

    public static byte[] Pack(string bits, char padding = '0') =>
        [.. bits.Chunk(8).Select(octet => Convert.ToByte(new string(octet).PadRight(8, padding), 2))];
}
