using Vbn.Core.Camera;
using Vbn.Core.Geometry;
using Vbn.Core.Time;
using Vbn.Formats.Fits;
using Vbn.Formats.Images;
using Vbn.StarId.Lens;

namespace Vbn.Tests;

public class FitsTests : Sandbox
{
    /// <summary>The interpreter that sees Debian's astropy, which is installed with wcslint.</summary>
    private static string Python => TestData.Program("wcslint") is var script ? File.ReadLines(script).First()[2..].Trim() : "";

    [Theory]
    [Slow]
    [InlineData("uint8", "numpy.arange(320) % 256", "")]
    [InlineData("int16", "numpy.arange(320) * 100 - 16000", "")]
    [InlineData("uint16", "numpy.arange(320) * 200", "")]
    [InlineData("int32", "numpy.arange(320) * 50001 - 7", "")]
    [InlineData("uint64", "numpy.arange(320) * 3", "")]
    [InlineData("int64", "numpy.arange(320) * -3", "")]
    [InlineData("float32", "numpy.where(numpy.arange(320) == 7, numpy.nan, numpy.arange(320) * 1e-13)", "")]
    [InlineData("float64", "numpy.arange(320) / 7", "")]
    [InlineData("float64", "numpy.arange(320) / 4 + 10", "image.scale('int16', bscale=0.25, bzero=50); image.header['BLANK'] = -150")]
    public void EveryKindOfPixelIsReadAsAstropyReadsIt(string type, string values, string more)
    {
        string expected = TestData.Output(Python, "-c", $"""
            import numpy
            from astropy.io import fits
            image = fits.ImageHDU(({values}).astype('{type}').reshape(16, 20))
            {more}
            table = fits.BinTableHDU.from_columns([fits.Column('a', 'J', array=range(900))])
            fits.HDUList([fits.PrimaryHDU(header=fits.Header([('DATE-AVG', '2027-03-12T00:00:00')])), table, image]).writeto('{At("a.fits")}')
            print(*fits.getdata('{At("a.fits")}', 2).astype('float32').flat)
            """);
        LoadedImage read = ImageReader.Read(At("a.fits"));
        Assert.Equal((20, IsoTime.Parse("2027-03-12")), (read.Frame.Width, read.Time));
        Assert.Equal(expected.Replace("nan", "NaN").Split(' ').Select(float.Parse), read.Frame.Values());
    }

    [Theory]
    [InlineData("DATE-OBS=2027-03-12T00:00:00|EXPTIME=10", "2027-03-12T00:00:05Z")]
    [InlineData("DATE-OBS=2027-03-12|TIME-OBS=01:02:03|TIMESYS=TT", "2027-03-12T01:02:03 TT")]
    [InlineData("DATE-BEG=2027-03-12T00:00:00|DATE-END=2027-03-12T00:01:00|XPOSURE=2", "2027-03-12T00:00:30Z")]
    [InlineData("MJD-OBS=61476.25", "2027-03-12T06:00:00Z")]
    [InlineData("DATE-OBS=2027-03-12", null)]
    [InlineData("DATE-OBS=2027-03-12T00:00:00|TIMESYS=LOCAL", null)]
    public void TheTimeIsMidExposureOrNone(string cards, string? expected)
    {
        FitsHeader header = FitsHeader.Read(
            new MemoryStream(FitsHeader.Bytes(cards.Split('|').Select(card => (card.Split('=')[0], (object)card.Split('=')[1])))))!;
        Assert.Equal(expected is null ? null : IsoTime.Format(IsoTime.Parse(expected)),
            FitsTime.Of(header, header).MidExposure is { } time ? IsoTime.Format(time) : null);
    }

    [Fact]
    public void WrittenImagesPassFitsverify()
    {
        ImageWriter.Write(At("a.fits"), new(33, 17), ImageFormat.Fits, Paper.Start);
        Assert.StartsWith("verification OK", TestData.Output(TestData.Program("fitsverify"), "-q", At("a.fits")));
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, -0.25)]
    public void AstropyFindsTheSameSkyThroughTheWcs(bool isMirrored, double k1)
    {
        var camera = new CameraModel(1280, 960, new(isMirrored ? -1900 : 1900, 1910), new(650.5, 470.25), new(k1, 0, k1 / 100));
        var attitude = Rotation.LookingAt(new(0.2, -0.3, 0.9), Angle.FromDegrees(123));
        File.WriteAllBytes(At("a.wcs"), WcsHeader.Bytes(camera, attitude));
        Pixel[] pixels = [new(0, 0), new(1279, 10), new(333, 777), new(640, 480)];
        string[] lines = TestData.Output(Python, "-c", $"""
            from astropy import wcs
            for row in wcs.WCS('{At("a.wcs")}').all_pix2world([{string.Join(',', pixels.Select(pixel => $"[{pixel.X},{pixel.Y}]"))}], 0): print(*row)
            """).Split('\n');
        Assert.All(pixels.Zip(lines.Select(line => line.Split(' '))), pair => Near.Equal(
            pair.First,
            camera.Project(attitude
                * Sky.Direction(Angle.FromDegrees(double.Parse(pair.Second[0])), Angle.FromDegrees(double.Parse(pair.Second[1])))), 0.05));
        TestData.Output(TestData.Program("fitsverify"), "-q", "-e", At("a.wcs"));
    }

    [Fact]
    public void AstropyFollowsWideLensesToTheirCornersBothWays()
    {
        CameraModel[] cameras =
        [
            new(1280, 720, new(730, 730), new(660, 340), new FisheyeDistortion(-0.04, 0.004, 0, 0).ToList(), LensModel.Fisheye),
            new(1280, 720, new(-830, 790), new(639.5, 359.5), default, LensModel.Fisheye),
            new(1280, 720, new(900, 900), new(600, 380), new(-0.25, 0.06, 0.001, -0.002)),
            new(800, 600, new(2270, 2270), new(699.5, 99.5), new(-0.1)),
        ];
        var attitude = Rotation.LookingAt(new(0.2, -0.3, 0.9), Angle.FromDegrees(123));
        List<string> rows = [];
        foreach ((int index, CameraModel camera) in cameras.Index())
        {
            File.WriteAllBytes(At($"{index}.wcs"), WcsHeader.Bytes(camera, attitude));
            rows.AddRange(
                from pixel in FieldCoverage.EdgeOf(camera)
                let sky = attitude.Inverse() * camera.Direction(pixel)
                select $"({index},{pixel.X},{pixel.Y},{Sky.RightAscension(sky).Degrees},{Sky.Declination(sky).Degrees})");
        }

        string worstPx = TestData.Output(Python, "-c", $"""
            import math, numpy
            from astropy import wcs
            headers = [wcs.WCS('{At("")}/%d.wcs' % index) for index in range({cameras.Length})]
            def errors(index, x, y, ra, dec):
                there = headers[index].all_pix2world([[x, y]], 0)
                return [math.dist((x, y), headers[index].all_world2pix(sky, 0)[0]) for sky in ([[ra, dec]], there)]
            print(numpy.max([errors(*row) for row in [{string.Join(',', rows)}]]))
            """);
        Assert.InRange(double.Parse(worstPx), 0, 0.1);
    }

    [Fact]
    public void ADamagedFileIsReadOrRefused()
    {
        ImageWriter.Write(At("a.fits"), new(20, 16), ImageFormat.Fits, Paper.Start);
        Damage.IsReadOrRefused(At("a.fits"), File.ReadAllBytes(At("a.fits")), 960, () => ImageReader.Read(At("a.fits")));
    }
}
