using System.Buffers.Binary;
using System.IO.Compression;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Formats.Files;
using Vbn.Formats.Images.Headers;
using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Images.Png;

/// <summary>
/// The quick way to read what cameras and <c>render</c> write: a sound PNG of 8- or 16-bit grey, not interlaced. Any other file is left
/// to ImageSharp, which also says what is wrong with a damaged one.
/// </summary>
internal static class GreyPngReader
{
    /// <summary>A file this many times larger than its pixels holds something else too, and is not taken into memory.</summary>
    private const int MostFileBytesPerPixel = 4, MostOtherBytes = 1 << 20;

    /// <summary>A file with nothing but pixels has no fields to parse, so ImageSharp need not go through it. Null for any other.</summary>
    public static OpenedImage? OpenIfBare(Stream stream)
    {
        if (ReadHeader(stream) is not var (width, height, type) || !HoldsOnlyPixels(stream))
        {
            stream.Position = 0;
            return null;
        }

        ImageLimits.RequireSize(width, height);
        return new(new(width, height), () => TryRead(stream, width, height) ?? BitmapImage.ReadFrame(stream, 8 * type.Bytes));
    }

    /// <summary>Null for a file of any other kind.</summary>
    /// <param name="width">With the height, as the file's header gave them, and within the limits of a frame.</param>
    public static Frame? TryRead(Stream stream, int width, int height)
    {
        if (ReadHeader(stream) is not var (ownWidth, ownHeight, type) || (ownWidth, ownHeight) != (width, height)
            || stream.Length > (long)MostFileBytesPerPixel * width * height + MostOtherBytes)
        {
            return null;
        }

        using var rest = new RentedBytes((int)(stream.Length - stream.Position));
        stream.ReadExactly(rest.Span);
        int lineBytes = 1 + width * type.Bytes;
        using var lines = new RentedBytes(lineBytes * height);
        if (!TryJoinPixelChunks(rest.Span, out int packedBytes) || !TryUnpack(new(rest.Array, 0, packedBytes), lines.Span))
        {
            return null;
        }

        Frame frame = FramePool.Rent(width, height);
        ReadOnlySpan<byte> above = new byte[lineBytes - 1];
        for (int y = 0; y < height; y++)
        {
            Span<byte> line = lines.Span.Slice(y * lineBytes, lineBytes);
            Span<byte> samples = line[1..];
            if (!PngFilters.TryUndo((PngFilter)line[0], samples, above, type.Bytes))
            {
                return null;
            }

            Counts.Decode(samples, type, frame.Row(y));
            above = samples;
        }

        return frame;
    }

    /// <summary>Null unless it is of a grey image that is not interlaced. It leaves the stream at the next chunk.</summary>
    private static (int Width, int Height, SampleType Type)? ReadHeader(Stream stream)
    {
        const int SignatureAndHeaderBytes = 33;
        Span<byte> start = stackalloc byte[SignatureAndHeaderBytes];
        stream.Position = 0;
        if (stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) < start.Length || !start.StartsWith(PngChunk.Signature))
        {
            return null;
        }

        // The zeros after the depth mean grey, Deflate, the usual filters and no interlacing.
        ReadOnlySpan<byte> chunks = start[PngChunk.Signature.Length..];
        if (!PngChunk.TryTake(ref chunks, out PngChunk header) || !header.Is("IHDR"u8)
            || header.Data is not [_, _, _, _, _, _, _, _, (8 or 16) and byte bitDepth, 0, 0, 0, 0])
        {
            return null;
        }

        int width = BinaryPrimitives.ReadInt32BigEndian(header.Data);
        int height = BinaryPrimitives.ReadInt32BigEndian(header.Data[sizeof(int)..]);
        return (width, height, new(SampleKind.Unsigned, bitDepth / 8, IsBigEndian: true));
    }

    /// <summary>Steps from one chunk's length and type to the next.</summary>
    private static bool HoldsOnlyPixels(Stream stream)
    {
        const int CrcBytes = 4;
        Span<byte> heading = stackalloc byte[8];
        while (stream.ReadAtLeast(heading, heading.Length, throwOnEndOfStream: false) == heading.Length)
        {
            long nextChunk = stream.Position + BinaryPrimitives.ReadUInt32BigEndian(heading) + CrcBytes;
            if (!heading.EndsWith("IDAT"u8) || nextChunk > stream.Length)
            {
                return heading.EndsWith("IEND"u8);
            }

            stream.Position = nextChunk;
        }

        return false;
    }

    private static bool TryUnpack(ArraySegment<byte> packed, Span<byte> lines)
    {
        if (LiteralInflater.TryUnpack(packed, lines))
        {
            return true;
        }

        try
        {
            using var zlib = new ZLibStream(new MemoryStream(packed.Array!, packed.Offset, packed.Count), CompressionMode.Decompress);
            return zlib.ReadAtLeast(lines, lines.Length, throwOnEndOfStream: false) == lines.Length;
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            return false;
        }
    }

    /// <summary>
    /// Moves the data of the IDAT chunks, which is one zlib stream, to the start. False if a chunk is damaged or missing.
    /// </summary>
    private static bool TryJoinPixelChunks(Span<byte> chunks, out int joinedBytes)
    {
        joinedBytes = 0;
        ReadOnlySpan<byte> left = chunks;
        while (PngChunk.TryTake(ref left, out PngChunk chunk))
        {
            if (chunk.Is("IEND"u8))
            {
                return true;
            }

            if (chunk.Is("IDAT"u8))
            {
                chunk.Data.CopyTo(chunks[joinedBytes..]);
                joinedBytes += chunk.Data.Length;
            }
        }

        return false;
    }
}
