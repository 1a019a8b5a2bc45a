using Vbn.Core;

namespace Vbn.Formats.Images.Samples;

/// <summary>Checks of what a header claims, made before anything is allocated.</summary>
internal static class ImageLimits
{
    public static void RequireSize(long width, long height)
    {
        if (Math.Max(width, height) > Frame.MaxSidePx || Math.Min(width, height) < Frame.MinSidePx || width * height > Frame.MaxPixels)
        {
            throw new InputException(
                $"the image is {width} x {height} px. "
                + $"Give one of {Frame.MinSidePx} to {Frame.MaxSidePx} px a side, and at most {Frame.MaxPixels:N0} in all.");
        }
    }

    /// <summary>One plane is grey and three are colours. Any other number is a series, of which no plane is the image.</summary>
    public static void RequireGreyOrColour(double planes)
    {
        if (planes is not (1 or 3))
        {
            throw new InputException($"the image is a cube of {planes} planes. Save each frame as its own file.");
        }
    }

    public static void RequireBytes(Stream stream, double endOffset)
    {
        if (!(endOffset <= stream.Length))
        {
            throw new EndOfStreamException();
        }
    }
}
