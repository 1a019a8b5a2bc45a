using System.Globalization;
using Vbn.Core;
using Vbn.Core.Images;
using Vbn.Formats.Images.Headers;

namespace Vbn.Formats.Fits;

/// <summary>What a FITS header says of the camera and its pointing. A WCS wins over the keywords of cameras and mounts.</summary>
internal static class FitsHints
{
    /// <summary>The telescope's own pointing comes before its target's. SPCBRRA is New Horizons'.</summary>
    private static readonly (string Ra, string Dec)[] PointingKeywords =
    [
        ("RA", "DEC"), ("OBJCTRA", "OBJCTDEC"), ("TELRA", "TELDEC"), ("RA_PNT", "DEC_PNT"), ("RA_DEG", "DEC_DEG"), ("SPCBRRA", "SPCBRDEC"),
        ("OBJRA", "OBJDEC"), ("RA_OBJ", "DEC_OBJ"), ("RA_TARG", "DEC_TARG"),
    ];

    public static ImageHints Of(FitsHeader header, int width, int height)
    {
        double? Positive(params string[] keywords) => LensHints.Positive(header.FirstNumber(keywords));

        int? binningX = LensHints.Binning(header.FirstNumber("XBINNING", "CCDXBIN", "XBIN", "BINX"));
        int? binningY = LensHints.Binning(header.FirstNumber("YBINNING", "CCDYBIN", "YBIN", "BINY"));

        // XPIXSZ includes the binning, and PIXSIZE1 does not.
        double? pixelWidthUm = Positive("XPIXSZ") ?? Positive("PIXSIZE1") * (binningX ?? 1);
        double? pixelHeightUm = Positive("YPIXSZ") ?? Positive("PIXSIZE2") * (binningY ?? 1);
        double? scaleXArcsec = Positive("SECPIX1", "PIXSCAL1");
        var wcs = RoughWcs.Of(header);
        var hints = new ImageHints
        {
            FieldOfViewXDeg = wcs?.FieldOfViewXDeg(width),
            PlateScaleArcsecPerPx = 3600 * wcs?.ScaleXDeg ?? scaleXArcsec ?? Positive("PIXSCALE", "SECPIX") ?? ScaleInArcsec(header),
            PixelAspect = wcs?.ScaleYDeg / wcs?.ScaleXDeg ?? Positive("SECPIX2", "PIXSCAL2") / scaleXArcsec ?? pixelHeightUm / pixelWidthUm,
            FocalLengthMm = Positive("FOCALLEN", "FOCAL", "FOCLEN"),
            PixelWidthUm = pixelWidthUm,
            BinningX = binningX,
            BinningY = binningY,
            Pointing = wcs?.DirectionAt((width - 1) / 2.0, (height - 1) / 2.0) ?? MountPointing(header),
            SaturationLevel = Positive("SATURATE", "SATLEVEL", "SATURATN", "DSATVAL"),
            ExposureS = LensHints.Positive(FitsTime.ExposureS(header)),
        };
        return hints.Completed(width);
    }

    /// <summary>The year of the equator that the header's coordinates refer to.</summary>
    public static double EquinoxYear(FitsHeader header) =>
        header["RADESYS"] != "ICRS" && header.FirstNumber("EQUINOX", "EPOCH") is > 1800 and < 2200 and double year ? year : 2000;

    /// <summary>SCALE has other meanings too, so its comment must name the unit.</summary>
    private static double? ScaleInArcsec(FitsHeader header) =>
        header.Comment("SCALE").Contains("arcsec", StringComparison.OrdinalIgnoreCase) ? LensHints.Positive(header.Number("SCALE")) : null;

    private static Vec3? MountPointing(FitsHeader header)
    {
        foreach ((string raKeyword, string decKeyword) in PointingKeywords)
        {
            bool saysHours = header.Comment(raKeyword).Contains("hour", StringComparison.OrdinalIgnoreCase);
            double? raDeg = header.Number(raKeyword) * (saysHours ? 15 : 1) ?? 15 * Sexagesimal(header[raKeyword]);
            double? decDeg = header.Number(decKeyword) ?? Sexagesimal(header[decKeyword]);

            // Programs write zeros when no mount is connected.
            if (raDeg is not null && decDeg is not null && (raDeg != 0 || decDeg != 0))
            {
                return HeaderPointing.Direction(raDeg.Value, decDeg.Value, EquinoxYear(header));
            }
        }

        return null;
    }

    private static double? Sexagesimal(string? text)
    {
        string[] parts = text?.Split([':', ' ', 'h', 'd', 'm', 's'], StringSplitOptions.RemoveEmptyEntries) ?? [];
        if (parts.Length is not (2 or 3))
        {
            return null;
        }

        double magnitude = 0;
        for (int place = 0; place < parts.Length; place++)
        {
            if (!double.TryParse(parts[place], NumberStyles.Float, CultureInfo.InvariantCulture, out double part))
            {
                return null;
            }

            magnitude += Math.Abs(part) / Math.Pow(60, place);
        }

        return parts[0].StartsWith('-') ? -magnitude : magnitude;
    }
}
