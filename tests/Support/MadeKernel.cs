namespace Vbn.Tests;

/// <summary>Kernels of one segment, as NAIF's DAF and SPK Required Reading lay them out. The usual body is −7, barycentric.</summary>
internal static class MadeKernel
{
    public const int HeaderBytes = 3072;
    public static readonly Body Target = new(-7);

    public static byte[] Bytes(int type, bool isBigEndian, double endS, double[] words) =>
        [.. Header(type, isBigEndian, endS, words.Length), .. Reals(isBigEndian, words)];

    public static byte[] Header(int type, bool isBigEndian, double endS, int wordCount, int? target = null, int centre = 0, int frame = 1)
    {
        const int FirstWord = HeaderBytes / 8 + 1;
        byte[] header = new byte[HeaderBytes];
        "DAF/SPK "u8.CopyTo(header);
        Integers(isBigEndian, 2, 6).CopyTo(header, 8);
        Integers(isBigEndian, 2, 2, FirstWord + wordCount).CopyTo(header, 76);
        System.Text.Encoding.Latin1.GetBytes("FTPSTR:\r:\n:\r\n:\r\0:\u0081:\u0010\u00ce:ENDFTP").CopyTo(header, 699);
        Reals(isBigEndian, 0, 0, 1, 0, endS).CopyTo(header, 1024);
        Integers(isBigEndian, target ?? Target.NaifId, centre, frame, type, FirstWord, FirstWord + wordCount - 1).CopyTo(header, 1064);
        return header;
    }

    public static byte[] Reals(bool isBigEndian, params double[] values) =>
        [.. values.SelectMany(value => Ordered(isBigEndian, BitConverter.GetBytes(value)))];

    private static byte[] Integers(bool isBigEndian, params int[] values) =>
        [.. values.SelectMany(value => Ordered(isBigEndian, BitConverter.GetBytes(value)))];

    private static IEnumerable<byte> Ordered(bool isBigEndian, byte[] bytes) =>
        isBigEndian == BitConverter.IsLittleEndian ? Enumerable.Reverse(bytes) : bytes;
}
