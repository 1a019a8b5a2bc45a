using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Formats.Fits;
using Vbn.Formats.Images.Png;
using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Images;

internal enum ImageFormat
{
    Png,
    Tiff,
    Fits,
}

/// <summary>Writes a frame's counts unscaled, as 16-bit grey.</summary>
internal static class ImageWriter
{
    public static void Write(string path, Frame frame, ImageFormat format, Epoch time = default)
    {
        using var file = new AtomicFile(path);
        Write(file.Stream, frame, format, time);
        file.Commit();
    }

    public static void Write(Stream stream, Frame frame, ImageFormat format, Epoch time)
    {
        switch (format)
        {
            case ImageFormat.Png:
                GreyPngWriter.Write(stream, frame);
                break;
            case ImageFormat.Tiff:
                WriteTiff(stream, frame);
                break;
            default:
                FitsImage.Write(stream, frame, time);
                break;
        }
    }

    /// <summary>Baseline TIFF 6.0 in one strip, as ImageSharp 2 cannot write 16 bits.</summary>
    private static void WriteTiff(Stream stream, Frame frame)
    {
        const ushort Short = 3, Long = 4, Rational = 5;
        const int ResolutionOffset = 8, PixelOffset = 16, MostDirectoryBytes = 256;
        int pixelBytes = 2 * frame.Pixels.Length;
        (ushort Tag, ushort Type, int Value)[] fields =
        [
            (256, Long, frame.Width), (257, Long, frame.Height), (258, Short, 16), (259, Short, 1),
            (262, Short, 1), (273, Long, PixelOffset),
            (277, Short, 1), (278, Long, frame.Height), (279, Long, pixelBytes), (282, Rational, ResolutionOffset),
            (283, Rational, ResolutionOffset), (296, Short, 1),
        ];
        using var bytes = new RentedBytes(PixelOffset + pixelBytes + MostDirectoryBytes);
        using var file = new MemoryStream(bytes.Array);
        using var writer = new BinaryWriter(file);
        writer.Write("II*\0"u8);
        Array.ForEach([PixelOffset + pixelBytes, 1, 1], writer.Write);
        Counts.Encode(frame.Pixels, bytes.Span[PixelOffset..], isBigEndian: false);
        file.Position += pixelBytes;
        writer.Write((ushort)fields.Length);
        foreach ((ushort tag, ushort type, int value) in fields)
        {
            writer.Write(tag);
            writer.Write(type);
            writer.Write(1);
            writer.Write(value);
        }

        writer.Write(0);
        stream.WriteInPieces(bytes.Span[..(int)file.Position]);
    }
}
