using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using Vbn.Formats.Images.Headers;
using Vbn.Formats.Images.Png;
using Vbn.Formats.Images.Samples;
using Vbn.Formats.Images.Tiff;

namespace Vbn.Formats.Images;

/// <summary>PNG, JPEG, BMP and the other everyday formats, with their EXIF.</summary>
internal static class EverydayImage
{
    public static bool HasSignature(byte[] start) => start.Length > 0 && Image.DetectFormat(start) is not null;

    public static OpenedImage Open(Stream stream)
    {
        IImageInfo info = BitmapImage.Decoded(stream, () => Image.Identify(stream))
            ?? throw new InvalidDataException("its header cannot be read");
        ImageLimits.RequireSize(info.Width, info.Height);
        ImageMetadata metadata = Exif.Describe(info.Width, info.Height, () => ExifOf(stream, info));
        return new(
            metadata, () => GreyPngReader.TryRead(stream, info.Width, info.Height) ?? BitmapImage.ReadFrame(stream, BitsPerSample(info)));
    }

    private static TiffDirectory? ExifOf(Stream stream, IImageInfo info) =>
        BitmapImage.Decoded(stream, () => info.Metadata.ExifProfile?.ToByteArray()) is { Length: > 0 } fields
            ? TiffDirectory.First(new MemoryStream(fields))
            : null;

    private static int BitsPerSample(IImageInfo info)
    {
        PngMetadata png = info.Metadata.GetPngMetadata();
        return png is { BitDepth: { } depth, ColorType: not PngColorType.Palette } ? (int)depth : 8;
    }
}
