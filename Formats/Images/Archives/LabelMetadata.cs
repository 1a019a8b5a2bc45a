using Vbn.Core;
using Vbn.Core.Images;
using Vbn.Formats.Images.Headers;

namespace Vbn.Formats.Images.Archives;

/// <summary>The time and the hints in a VICAR or PDS3 label.</summary>
internal static class LabelMetadata
{
    /// <summary>These missions give exposures in milliseconds with no unit, where the PDS data dictionary says seconds.</summary>
    private static readonly string[] MillisecondMissions = ["CASSINI", "GALILEO"];

    private static readonly string[] MissionKeywords = ["INSTRUMENT_HOST_NAME", "SPACECRAFT_NAME", "MISSION_NAME", "MISSION"];

    public static ImageMetadata Of(ArchiveLabel label, int width, int height)
    {
        var metadata = new ImageMetadata(width, height)
        {
            Time = TimeOf(label),
            Hints = HintsOf(label).Completed(width),
            IsBayerMosaic = label["BAYER_METHOD"] == "RAW_BAYER",
        };
        return label["DATA_CONVERSION_TYPE"] == "TABLE"
            ? metadata.WithNote("The camera packed its counts into 8 bits through a table, so they are not linear in brightness.")
            : metadata;
    }

    public static HeaderTime TimeOf(ArchiveLabel label)
    {
        string? fault = null;
        Epoch? Instant(string keyword, string? text = null)
        {
            try
            {
                text ??= label[keyword];
                return text is null ? null : HeaderClock.Parse(text, "UTC");
            }
            catch (FormatException error)
            {
                fault ??= $"{keyword}: {error.Message}.";
                return null;
            }
        }

        if ((Instant("IMAGE_MID_TIME") ?? Instant("SCETYEAR", GalileoTime(label))) is { } middle)
        {
            return new(middle);
        }

        HeaderTime time = HeaderTime.Between(Instant("START_TIME"), Instant("STOP_TIME"), ExposureS(label));
        if (time.MidExposure is null && Instant("IMAGE_TIME") is { } sometime)
        {
            return new(sometime, "The label gives only IMAGE_TIME, which is taken as mid-exposure, though some missions mean its end.");
        }

        return time.MidExposure is null ? new(null, fault) : time;
    }

    /// <summary>Galileo's VICAR labels give mid-exposure field by field.</summary>
    private static string? GalileoTime(ArchiveLabel label) => label.Number("SCETYEAR") > 0
        ? $"{label.Number("SCETYEAR")}-{label.Number("SCETDAY"):000}T{label.Number("SCETHOUR"):00}:{label.Number("SCETMIN"):00}:"
            + $"{label.Number("SCETSEC"):00}.{label.Number("SCETMSEC") ?? 0:000}"
        : null;

    private static double? ExposureS(ArchiveLabel label)
    {
        string? unit = label.Find("EXPOSURE_DURATION")?.Unit ?? label["EXPOSURE_DURATION__UNIT"]?.ToUpperInvariant();
        bool isMillisecondMission = MissionKeywords.Any(keyword => MillisecondMissions.Any(
            mission => label[keyword]?.Contains(mission, StringComparison.OrdinalIgnoreCase) == true));
        double? secondsPerUnit = unit switch
        {
            null => isMillisecondMission ? 1e-3 : 1,
            "S" or "SEC" or "SECS" or "SECOND" or "SECONDS" => 1,
            "MS" or "MSEC" or "MILLISECOND" or "MILLISECONDS" => 1e-3,
            "US" or "MICROSECOND" or "MICROSECONDS" => 1e-6,
            _ => null,
        };
        return label.Number("EXPOSURE_DURATION") * secondsPerUnit;
    }

    private static ImageHints HintsOf(ArchiveLabel label)
    {
        double? ra = Degrees(label, "RIGHT_ASCENSION"), dec = Degrees(label, "DECLINATION");
        int? binningX = LensHints.Binning(label.Number("PIXEL_AVERAGING_WIDTH"));
        double? millimetresPerUnit = label.Find("FOCAL_LENGTH")?.Unit switch { null or "MM" => 1, "M" => 1000, _ => null };
        return new()
        {
            ExposureS = LensHints.Positive(ExposureS(label)),
            Pointing = ra is null || dec is null ? null : HeaderPointing.Direction(ra.Value, dec.Value),
            FieldOfViewXDeg = LensHints.Positive(Degrees(label, "HORIZONTAL_FOV") ?? Degrees(label, "AZIMUTH_FOV")),
            PlateScaleArcsecPerPx = LensHints.Positive(3600 * Degrees(label, "HORIZONTAL_PIXEL_FOV")),
            FocalLengthMm = LensHints.Positive(label.Number("FOCAL_LENGTH") * millimetresPerUnit),
            PixelWidthUm = LensHints.Positive(label.Number("DETECTOR_PIXEL_WIDTH") * (binningX ?? 1)),
            BinningX = binningX,
            BinningY = LensHints.Binning(label.Number("PIXEL_AVERAGING_HEIGHT")),
        };
    }

    private static double? Degrees(ArchiveLabel label, string keyword) => label.Number(keyword) * label.Find(keyword)?.Unit switch
    {
        null or "DEG" or "DEGREE" or "DEGREES" => 1,
        "RAD" or "RADIAN" or "RADIANS" => double.RadiansToDegrees(1),
        "ARCSEC" => 1.0 / 3600,
        _ => (double?)null,
    };
}
