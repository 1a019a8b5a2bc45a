using Vbn.Core;
using Vbn.Formats.Images;
using Vbn.ImageProcessing.Mosaic;

namespace Vbn.Api;

/// <summary>Frames to and from files.</summary>
public static class ImageFile
{
    /// <summary>
    /// Reads a PNG, TIFF, JPEG, BMP, PGM, PPM, DNG, FITS, VICAR or PDS3 file as grey counts, at its full depth. If the file says that it
    /// is a Bayer mosaic, its colours are balanced.
    /// </summary>
    /// <exception cref="InputException">The file is missing, damaged or too large.</exception>
    public static Frame Read(string path)
    {
        LoadedImage image = ImageReader.Read(path);
        return image.Metadata.IsBayerMosaic
            ? BayerBalance.Apply(image.Frame, isDeclared: true, image.Metadata.Hints.SaturationLevel)
            : image.Frame;
    }

    /// <summary>Writes a frame's counts unscaled, as a 16-bit grey PNG.</summary>
    public static void WritePng(string path, Frame frame) => ImageWriter.Write(path, frame, ImageFormat.Png);
}
