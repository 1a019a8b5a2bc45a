using System.Text.RegularExpressions;
using Vbn.Core;
using Vbn.Core.Images;
using Vbn.Core.Time;
using Vbn.Formats.Images.Headers;

namespace Vbn.Formats.Images.Tiff;

/// <summary>The time and the lens in a photograph's EXIF fields.</summary>
internal sealed partial class Exif
{
    /// <summary>Of a frame of 36 x 24 mm.</summary>
    private const double FilmDiagonalMm = 43.267;

    /// <summary>Zones differ from UTC by whole quarters of an hour, and by 14 hours at most.</summary>
    private const double ZoneStepS = 900, MaxZoneS = 14 * 3600;

    /// <summary>How stale a GPS fix may be and still tell the zone.</summary>
    private const double MaxFixAgeS = 120;

    private readonly TiffDirectory first;
    private readonly TiffDirectory? photo;

    private Exif(TiffDirectory first)
    {
        this.first = first;
        photo = first.Child(TiffTag.ExifIfd);
    }

    /// <summary>Damaged fields cost the time and the hints, but not the image.</summary>
    /// <param name="firstDirectory">Gives null for a file with no fields.</param>
    public static ImageMetadata Describe(int width, int height, Func<TiffDirectory?> firstDirectory)
    {
        var metadata = new ImageMetadata(width, height);
        try
        {
            if (firstDirectory() is not { } directory)
            {
                return metadata;
            }

            var exif = new Exif(directory);
            metadata = metadata with { Time = exif.Time(), Hints = exif.Hints(width, height).Completed(width) };
            return directory.Number(TiffTag.Orientation) is >= 2 and <= 8
                ? metadata.WithNote("Viewers turn or flip this image as its Orientation field says. Pixels here are counted as stored.")
                : metadata;
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            return metadata with { Time = new(null, "The EXIF fields are damaged.") };
        }
    }

    /// <summary>Raw files keep some of the fields in their first directory.</summary>
    private string? Text(TiffTag tag) => photo?.Text(tag) ?? first.Text(tag);

    private double? Number(TiffTag tag) => photo?.Number(tag) ?? first.Number(tag);

    private HeaderTime Time()
    {
        if (Text(TiffTag.DateTimeOriginal) is not { } original)
        {
            return first.Has(TiffTag.DateTime)
                ? new(null, "The EXIF fields tell when the file was written, but have no DateTimeOriginal for the exposure.")
                : HeaderTime.Absent;
        }

        try
        {
            string clock = IsoDate(original);
            if (Text(TiffTag.SubSecTimeOriginal) is { } fraction && fraction.All(char.IsAsciiDigit) && WholeSeconds().IsMatch(clock))
            {
                clock += $".{fraction}";
            }

            // A few programs append the zone to the time itself.
            bool namesZone = ZoneAtEnd().IsMatch(clock);
            Epoch asUtc = HeaderClock.Parse(clock, "UTC");
            string? zone = namesZone ? "" : StatedZone() ?? ZoneByGps(asUtc);
            Epoch start = HeaderClock.Parse(clock + zone, "UTC");
            HeaderTime time = HeaderTime.Between(start, null, Number(TiffTag.ExposureTime));
            return zone is not null ? time : time with
            {
                ZoneIsUnknown = true,
                Note = "The EXIF time has no time zone, and is taken as UTC. If the camera kept local time, it is hours off.",
            };
        }
        catch (FormatException error)
        {
            return new(null, $"EXIF DateTimeOriginal: {error.Message}.");
        }
    }

    private string? StatedZone()
    {
        // A camera that does not know its zone writes blanks around the colon.
        string? offset = new[] { Text(TiffTag.OffsetTimeOriginal), Text(TiffTag.OffsetTime) }
            .FirstOrDefault(text => text is not null && ZoneAtEnd().Match(text) is { Success: true, Index: 0 });
        return offset ?? ZoneText(3600 * Number(TiffTag.TimeZoneOffset));
    }

    private string? ZoneByGps(Epoch clockAsUtc)
    {
        TiffDirectory? gps = first.Child(TiffTag.GpsIfd);
        if (gps?.Numbers(TiffTag.GpsTimeStamp) is not [var hours, var minutes, var seconds]
            || !DateOnly.TryParseExact(gps.Text(TiffTag.GpsDateStamp), "yyyy:MM:dd", out DateOnly day)
            || day < LeapSeconds.FirstDay)
        {
            return null;
        }

        Epoch fix = IsoTime.Parse($"{day:yyyy-MM-dd}").PlusSeconds(3600 * hours + 60 * minutes + seconds);
        double aheadS = clockAsUtc.SecondsSince(fix);
        double zoneS = Math.Round(aheadS / ZoneStepS) * ZoneStepS;
        return Math.Abs(aheadS - zoneS) <= MaxFixAgeS ? ZoneText(zoneS) : null;
    }

    private static string? ZoneText(double? aheadS) => aheadS is >= -MaxZoneS and <= MaxZoneS
        ? $"{(aheadS < 0 ? '-' : '+')}{TimeSpan.FromSeconds(aheadS.Value):hh\\:mm}"
        : null;

    private ImageHints Hints(int width, int height)
    {
        double? focalLengthMm = LensHints.Positive(Number(TiffTag.FocalLength));
        double? unitUm = Number(TiffTag.FocalPlaneResolutionUnit) switch { null or 2 => 25_400, 3 => 10_000, 4 => 1000, 5 => 1, _ => null };

        // The resolution is that of the camera's own frame, which may since have been scaled down.
        double? ownWidth = LensHints.Positive(Number(TiffTag.PixelXDimension)), ownHeight = Number(TiffTag.PixelYDimension);
        bool keepsShape = Math.Abs((ownHeight * width / ownWidth ?? 0) - height) <= 1;
        double? pixelWidthUm = LensHints.Positive(unitUm / Number(TiffTag.FocalPlaneXResolution) * (keepsShape ? ownWidth / width : 1));

        // The equivalent focal length survives any scaling, so it is the surer of the two.
        double? focalLengthPx = LensHints.Positive(Number(TiffTag.FocalLengthIn35mmFilm)) * double.Hypot(width, height) / FilmDiagonalMm;
        return new()
        {
            FocalLengthMm = focalLengthMm,
            PixelWidthUm = pixelWidthUm,
            PlateScaleArcsecPerPx = Angle.FromRadians(1).Arcseconds / focalLengthPx,
            ExposureS = LensHints.Positive(Number(TiffTag.ExposureTime)),
        };
    }

    private static string IsoDate(string text) => ColonDate().Replace(text, "$1-$2-$3");

    [GeneratedRegex("^([0-9]{4}):([0-9]{2}):([0-9]{2})")]
    private static partial Regex ColonDate();

    [GeneratedRegex(":[0-9]{2}:[0-9]{2}$")]
    private static partial Regex WholeSeconds();

    [GeneratedRegex("(Z|[-+][01][0-9]:[0-5][0-9])$")]
    private static partial Regex ZoneAtEnd();
}
