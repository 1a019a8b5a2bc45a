using System.Buffers.Binary;
using System.IO.Compression;
using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Images.Png;

/// <summary>
/// A frame as a 16-bit grey PNG. A sky is mostly noise, in which a pixel says nothing of its neighbours. So rows are not filtered, and
/// the bytes are only Huffman coded: a search for repeats would take four times as long, and save almost nothing.
/// </summary>
internal static class GreyPngWriter
{
    /// <summary>
    /// Where more than this share of pixels equal their neighbour, the noise is under 1.4 DN, and a search for repeats does pay.
    /// </summary>
    private const double QuietShare = 0.2;

    /// <summary>That share is taken from one row in so many.</summary>
    private const int SampledRowStep = 64;

    /// <summary>Of zlib's nine levels, the quickest that makes good use of repeats.</summary>
    private const int SearchLevel = 3;

    private const byte BitDepth = 16;

    public static void Write(Stream stream, Frame frame)
    {
        // The zeros after the depth mean grey, Deflate, the usual filters and no interlacing.
        Span<byte> header = [0, 0, 0, 0, 0, 0, 0, 0, BitDepth, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, frame.Width);
        BinaryPrimitives.WriteInt32BigEndian(header[sizeof(int)..], frame.Height);
        stream.Write(PngChunk.Signature);
        PngChunk.Write(stream, "IHDR"u8, header);
        WritePixels(stream, frame);
        PngChunk.Write(stream, "IEND"u8, []);
    }

    private static void WritePixels(Stream stream, Frame frame)
    {
        int lineBytes = 1 + sizeof(ushort) * frame.Width;
        using var lines = new RentedBytes(checked(lineBytes * frame.Height));
        for (int y = 0; y < frame.Height; y++)
        {
            Span<byte> line = lines.Span.Slice(y * lineBytes, lineBytes);
            line[0] = (byte)PngFilter.None;
            Counts.Encode(frame.Row(y), line[1..], isBigEndian: true);
        }

        ZLibCompressionOptions options = IsQuiet(frame)
            ? new() { CompressionLevel = SearchLevel }
            : new() { CompressionStrategy = ZLibCompressionStrategy.HuffmanOnly };
        using var packed = new RentedBytes(MostPackedBytes(lines.Span.Length));
        using var target = new MemoryStream(packed.Array);
        using (var zlib = new ZLibStream(target, options, leaveOpen: true))
        {
            zlib.Write(lines.Span);
        }

        PngChunk.Write(stream, "IDAT"u8, packed.Span[..(int)target.Position]);
    }

    /// <summary>At worst Deflate spends nine bits on a byte, and a little on headers.</summary>
    private static int MostPackedBytes(int bytes) => checked(bytes + bytes / 8 + 1024);

    private static bool IsQuiet(Frame frame)
    {
        int pairs = 0, equalPairs = 0;
        for (int y = 0; y < frame.Height; y += SampledRowStep)
        {
            ReadOnlySpan<ushort> row = frame.Row(y);
            for (int x = 1; x < row.Length; x++, pairs++)
            {
                equalPairs += row[x] == row[x - 1] ? 1 : 0;
            }
        }

        return equalPairs > QuietShare * pairs;
    }
}
