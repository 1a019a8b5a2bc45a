using Vbn.Core;
using Vbn.Core.Images;

namespace Vbn.Formats.Images.Headers;

/// <summary>Completes the hints of a header from one another.</summary>
internal static class LensHints
{
    /// <summary>Headers hold 0, −1 and the like for what their writer did not know.</summary>
    public static double? Positive(double? value) => value > 0 && double.IsFinite(value.Value) ? value : null;

    public static int? Binning(double? value) => value is >= 1 and <= Frame.MaxSidePx ? (int)value : null;

    /// <summary>Fills in what is missing of the plate scale, the aspect and the field, for a pinhole camera.</summary>
    public static ImageHints Completed(this ImageHints hints, int widthPx)
    {
        double? pixelRadians = hints.PlateScaleArcsecPerPx is { } scale
            ? Angle.FromArcseconds(scale).Radians
            : Positive(hints.PixelWidthUm / 1000 / hints.FocalLengthMm);
        hints = hints with { PixelAspect = hints.PixelAspect ?? (double?)hints.BinningY / hints.BinningX };
        if (pixelRadians is not { } radians)
        {
            return hints;
        }

        return hints with
        {
            PlateScaleArcsecPerPx = Angle.FromRadians(radians).Arcseconds,
            FieldOfViewXDeg = hints.FieldOfViewXDeg ?? Angle.FromRadians(2 * Math.Atan(widthPx * radians / 2)).Degrees,
        };
    }
}
