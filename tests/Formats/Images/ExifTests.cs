using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using Vbn.Core.Images;
using Vbn.Formats.Images;
using Vbn.Formats.Images.Headers;

namespace Vbn.Tests;

public class ExifTests : ImageSandbox
{
    private const int DateTimeOriginal = 36_867, ExposureTime = 33_434;

    [Theory]
    [InlineData("+02:00", "2027-03-11T23:00:05.25Z")]
    [InlineData("-09:30", "2027-03-12T10:30:05.25Z")]
    [InlineData("   :  ", "2027-03-12T01:00:05.25Z")]
    public void TheTimeIsMidExposureInItsZoneAndSaysWhenThatIsUnknown(string zone, string expected)
    {
        byte[] tiff = Tiff(
            new() { [DateTimeOriginal] = "2027:03:12 01:00:00", [37_521] = "25", [36_881] = zone, [ExposureTime] = Real(10) });
        Assert.All([tiff, JpegWith(tiff)], file =>
        {
            HeaderTime time = Read(file).Metadata.Time;
            AssertTime(expected, time);
            Assert.Equal(zone[0] == ' ', time.ZoneIsUnknown);
            Assert.Equal(zone[0] == ' ', time.Note?.Contains("no time zone") == true);
        });
    }

    [Theory]
    [InlineData(29, "2027-03-11T19:30:00Z", false)]
    [InlineData(22, "2027-03-12T01:00:00Z", true)]
    public void AFreshGpsFixTellsTheZone(double minute, string expected, bool zoneIsUnknown)
    {
        Dictionary<int, object> gps = new() { [7] = (double[])[19, minute, 48], [29] = "2027:03:11" };
        HeaderTime time = Read(JpegWith(Tiff(new() { [DateTimeOriginal] = "2027:03:12 01:00:00" }, gps))).Metadata.Time;
        AssertTime(expected, time);
        Assert.Equal(zoneIsUnknown, time.ZoneIsUnknown);
    }

    [Fact]
    public void AClockThatWasNeverSetCostsOnlyTheTime()
    {
        LoadedImage image = Read(Tiff(new() { [DateTimeOriginal] = "0000:00:00 00:00:00" }));
        Assert.Null(image.Time);
        Assert.Contains("not in the calendar", image.Metadata.Time.Note);
    }

    [Fact]
    public void TheFieldFollowsFromTheLensEvenInAFrameScaledDown()
    {
        // A sensor 21 mm wide behind a 50 mm lens.
        ImageHints hints = Read(Tiff(new() { [37_386] = Real(50), [41_486] = Real(1000), [41_488] = 3, [40_962] = 2100, [40_963] = 1800 }))
            .Metadata.Hints;
        Assert.Equal(23.720, hints.FieldOfViewXDeg.GetValueOrDefault(), 1e-3);

        // The diagonal of 43.27 mm, in this frame's shape, is 32.85 mm wide.
        Assert.Equal(36.37, Read(Tiff(new() { [41_989] = 50 })).Metadata.Hints.FieldOfViewXDeg.GetValueOrDefault(), 0.01);
    }

    [Fact]
    public void ADamagedFileIsReadOrRefused()
    {
        byte[] tiff = Tiff(
            new() { [DateTimeOriginal] = "2027:03:12 01:00:00", [ExposureTime] = Real(10), [41_989] = 50 },
            new() { [7] = (double[])[1, 0, 0], [29] = "2027:03:12" });
        AssertSurvivesDamage(tiff);
        AssertSurvivesDamage(JpegWith(tiff));
    }

    private static double[] Real(double value) => [value];

    private static byte[] Tiff(Dictionary<int, object> photo, Dictionary<int, object>? gps = null)
    {
        var file = new TiffFile(isBigEndian: true);
        var fields = file.Image("u1", [new byte[Width * Height]]);
        fields[34_665] = file.Directory(photo);
        if (gps is not null)
        {
            fields[34_853] = file.Directory(gps);
        }

        return file.Bytes(fields);
    }

    /// <summary>EXIF is a TIFF structure in an APP1 segment.</summary>
    private static byte[] JpegWith(byte[] tiff)
    {
        using var image = new Image<L8>(Width, Height);
        using var jpeg = new MemoryStream();
        image.SaveAsJpeg(jpeg);
        return [0xFF, 0xD8, 0xFF, 0xE1, .. Encode([tiff.Length + 8], "u2", true), .. "Exif\0\0"u8, .. tiff, .. jpeg.ToArray()[2..]];
    }
}
