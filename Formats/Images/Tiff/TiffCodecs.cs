using System.IO.Compression;
using System.Runtime.InteropServices;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.PixelFormats;
using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Images.Tiff;

/// <summary>
/// TIFF's compressions. Each fills a block and unpacks nothing beyond it. LibTiff.NET is not used, as it trusts the counts in a file, and
/// one wrong byte makes it allocate gigabytes.
/// </summary>
internal static class TiffCodecs
{
    /// <summary>TIFF 6.0, section 13.</summary>
    public static void Lzw(ReadOnlySpan<byte> packed, Span<byte> block)
    {
        const int ClearCode = 256, FirstFreeCode = 258, MinCodeBits = 9, MaxCodeBits = 12;

        // The string of a code is one that was written before, and the byte after it. So only where each began need be kept.
        Span<int> starts = stackalloc int[(1 << MaxCodeBits) + 1];
        var bits = new BitReader(packed);
        int nextCode = FirstFreeCode, codeBits = MinCodeBits, written = 0;
        while (written < block.Length)
        {
            int code = (int)bits.Read(codeBits);
            if (code == ClearCode)
            {
                nextCode = FirstFreeCode;
                codeBits = MinCodeBits;
                continue;
            }

            if (code > ClearCode && (code < FirstFreeCode || code >= nextCode))
            {
                throw new InvalidDataException("a strip or tile is not valid LZW");
            }

            if (nextCode < starts.Length)
            {
                starts[nextCode++] = written;
            }

            if (code < ClearCode)
            {
                block[written++] = (byte)code;
            }
            else
            {
                for (int source = starts[code]; source <= starts[code + 1] && written < block.Length; source++)
                {
                    block[written++] = block[source];
                }
            }

            if (nextCode == 1 << codeBits && codeBits < MaxCodeBits)
            {
                codeBits++;
            }
        }
    }

    /// <summary>TIFF 6.0, section 9.</summary>
    public static void PackBits(ReadOnlySpan<byte> packed, Span<byte> block)
    {
        var bytes = new BitReader(packed);
        while (!block.IsEmpty)
        {
            int header = (sbyte)bytes.Read(8);
            if (header == sbyte.MinValue)
            {
                continue;
            }

            Span<byte> run = block[..Math.Min(Math.Abs(header) + 1, block.Length)];
            block = block[run.Length..];
            if (header < 0)
            {
                run.Fill((byte)bytes.Read(8));
                continue;
            }

            foreach (ref byte literal in run)
            {
                literal = (byte)bytes.Read(8);
            }
        }
    }

    public static void Deflate(byte[] packed, Span<byte> block)
    {
        try
        {
            using var unpacker = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
            unpacker.ReadExactly(block);

            // Reading on reaches the checksum.
            unpacker.ReadByte();
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new InvalidDataException("a strip or tile is not valid Deflate", error);
        }
    }

    /// <param name="tables">A JPEG stream with the tables that all blocks share. It may be empty.</param>
    public static void Jpeg(byte[] packed, byte[] tables, TiffLayout layout, Span<byte> block)
    {
        // The two streams are joined without the marker that ends one and the marker that starts the other.
        using var stream = new MemoryStream(tables.Length > 2 ? [.. tables[..^2], .. packed.Skip(2)] : packed);
        var decoder = new JpegDecoder();
        IImageInfo info = BitmapImage.Decoded(stream, () => decoder.Identify(Configuration.Default, stream, default));
        if (info.Width != layout.BlockWidth || info.Height < block.Length / layout.RowBytes || info.Height > layout.BlockHeight)
        {
            throw new InvalidDataException("a strip or tile is a JPEG of the wrong size");
        }

        using Image<Rgb24> image = BitmapImage.Decoded(stream, () => Image.Load<Rgb24>(stream, decoder));
        var pixels = new Rgb24[image.Width * image.Height];
        image.CopyPixelDataTo(pixels);
        ReadOnlySpan<byte> colours = MemoryMarshal.AsBytes(pixels.AsSpan());
        int stride = 3 / layout.SamplesPerBlockPixel;
        for (int index = 0; index < block.Length; index++)
        {
            block[index] = colours[stride * index];
        }
    }
}
