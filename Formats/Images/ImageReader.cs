using System.Runtime.InteropServices;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using Vbn.Core;

namespace Vbn.Formats;

/// <param name="Time">Mid-exposure, if the file tells it.</param>
internal sealed record LoadedImage(Frame Frame, Epoch? Time = null)
{
    public ImageMetadata Metadata { get; init; } = new(Frame.Width, Frame.Height) { Time = new(MidExposure: Time) };
}

/// <summary>Reads an image as grey counts, at its full depth.</summary>
internal static class ImageReader
{
    private const string Kinds = "PNG, TIFF, JPEG, BMP, PGM or FITS";

    /// <summary>ImageSharp widens 8 bits to 16 by this factor.</summary>
    private const int WidenedStep = 257;

    private static readonly string[] Extensions = [".png", ".tif", ".tiff", ".jpg", ".jpeg", ".bmp",
        ".pgm", ".ppm", ".fits", ".fit", ".fts"];

    public static bool HasImageExtension(string path) => Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>To be asked of a header, before anything is allocated.</summary>
    public static void RequireSize(string path, double width, double height)
    {
        if (Math.Max(width, height) > Frame.MaxSidePx || Math.Min(width, height) < Frame.MinSidePx || width * height > Frame.MaxPixels)
        {
            throw new InputException(
                $"{path}: the image is {width} x {height} px. Give one of {Frame.MinSidePx} to {Frame.MaxSidePx} px a side, and at most {Frame.MaxPixels:N0} in all.");
        }
    }

    public static ImageMetadata ReadMetadata(string path) => Read(path).Metadata;

    /// <exception cref="InputException">The file is missing, damaged or too large.</exception>
    public static LoadedImage Read(string path)
    {
        using FileStream file = InputFile.Open(path);
        Span<byte> start = stackalloc byte[9];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        if (start.SequenceEqual("SIMPLE  ="u8))
        {
            return FitsImage.Read(file, path);
        }

        try
        {
            IImageInfo info = Image.Identify(file)
                ?? throw new InputException($"{path}: this is not an image that can be read. Give {Kinds}.");
            RequireSize(path, info.Width, info.Height);
            file.Position = 0;
            using var image = Image.Load<L16>(file);
            var frame = new Frame(image.Width, image.Height);
            image.CopyPixelDataTo(MemoryMarshal.Cast<ushort, L16>(frame.Pixels.AsSpan()));
            foreach (ref ushort pixel in info.PixelType.BitsPerPixel is <= 8 or 24 or 32 ? frame.Pixels.AsSpan() : [])
            {
                pixel = (ushort)((pixel + WidenedStep / 2) / WidenedStep);
            }

            return new(frame);
        }
        catch (Exception error) when (error is not InputException)
        {
            // The decoders report damage by many kinds of exception.
            throw new InputException($"{path}: the image is damaged ({error.Message.ReplaceLineEndings(" ")}). Copy it again.", error);
        }
    }
}
