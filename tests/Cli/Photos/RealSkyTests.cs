using Vbn.Core.Camera;
using Vbn.Core.Geometry;
using Vbn.Formats.Csv;
using Vbn.Formats.Images;
using Vbn.Formats.Toml;

namespace Vbn.Tests;

/// <summary>Lenses, clutter and flight cameras whose right values come from outside.</summary>
public class RealSkyTests : Sandbox
{
    [Theory]
    [Slow]
    [InlineData("wide-88.png", 84, 83, 2, 30, 88)]
    [InlineData("burnt-in-text.png", 11.4, 355.20386, 58.15163, 306.69, 11.423)]
    [InlineData("hot-columns.png", 11.4, 355.20386, 58.15163, 306.69, 11.423)]
    [InlineData("oblong-pixels.png", 11.4, 355.20386, 58.15163, 306.69, 11.423)]
    [InlineData("binned-1x2.fits", 11.4, 355.20386, 58.15163, 306.69, 11.423)]
    [InlineData("false-stars.png", 20, 160, 30, 30, 20)]
    [InlineData("defocused.png", 20, 83, 2, 30, 20)]
    [InlineData("trailed.png", 20, 83, 2, 30, 20)]
    [InlineData("exif-time.jpg", 40, 300.356, -27.299, 163.12, 38.2)]
    [InlineData("tree.jpg", 10, 268.4342, -8.3290, 288.75, 10.195)]
    [InlineData("pattern-noise.png", 6, 181.1726, 16.8343, 355.73, 6.072)]
    public void AHardFrameGivesItsRightValues(string file, double givenDeg, double raDeg, double decDeg, double upDeg, double fieldDeg)
    {
        TableRow row = Solved(TestData.External($"faults/sky/{file}"), "--fov", $"{givenDeg}");
        Assert.InRange(OffsetPx(row, raDeg, decDeg), 0, 1);
        Near.Angles(upDeg, row.Number("up_pa_deg"), 0.1);
        Near.Share(fieldDeg, row.Number("fov_x_deg"), 0.002);
    }

    [Fact]
    public void TheAxisOfAnOffCentreLensIsFound()
    {
        TableRow row = Solved(TestData.External("faults/sky/off-centre.png"), "--fov", "20");
        Near.Equal(new Pixel(699.5, 99.5), new(row.Number("cx_px"), row.Number("cy_px")), 3);
        Assert.Equal(-0.1, row.Number("k1"), 0.005);
    }

    [Fact]
    public void AWideLensIsCalibratedAsAFisheye()
    {
        Vbn("calibrate", TestData.External("faults/sky/wide-78"), "--fov", "78", "--out", At("out")).Succeeded();
        CameraSettings camera = SettingsReader.Read<CameraSettings>(TomlReader.ReadFile(At("out/camera.toml")).Find("camera")!);
        Assert.Equal(LensModel.Fisheye, camera.Model);
        Assert.Equal(940.2, camera.Fx, 0.3);
    }

    [Fact]
    [Slow]
    public void PlanetsThatBleedInLascoAreCentred() =>
        Assert.All(TestData.Table(TestData.External("real/flight/lasco/truth.csv")).GroupBy(row => row["file"]), frame =>
        {
            (double x, double y, double z) = frame.First().Vector("sc_*_km");
            Solved(TestData.External($"real/flight/lasco/{frame.Key}"), "--position-km", $"{x},{y},{z}");
            List<TableRow> beacons = TestData.Table(At("out/beacons.csv"));
            Assert.All(frame, truth => Near.Equal(truth.Pixel(), beacons.Single(row => row["body"] == truth["body"]).Pixel(), 4));
        });

    [Fact]
    public void LorriIsSolvedFromItsPixelsAlone()
    {
        string folder = TestData.External("real/flight/lorri");
        Frame frame = ImageReader.Read($"{folder}/lor_0449855930_0x633_pwcs2.fits").Frame;
        byte[] pixels = ImageSandbox.Encode(frame.Values().Select(value => (double)value), "f4", isBigEndian: true);
        string cards = $"SIMPLE=T|BITPIX=-32|NAXIS=2|NAXIS1={frame.Width}|NAXIS2={frame.Height}";
        File.WriteAllBytes(At("bare.fits"), FitsFile.Unit(cards, pixels));
        TableRow row = Solved(At("bare.fits"), "--stars", $"{folder}/stars.csv", "--near", "217.8,-62.2");
        Assert.InRange(OffsetPx(row, 217.32087, -62.68836), 0, 1);
        Near.Angles(359.79, row.Number("up_pa_deg"), 0.2);
        Assert.Equal("true", row["mirrored"]);
    }

    private static double OffsetPx(TableRow row, double raDeg, double decDeg) =>
        row.Number("fx_px") * row.Pointing().AngleTo(Sky.Direction(Angle.FromDegrees(raDeg), Angle.FromDegrees(decDeg))).Radians;

    private TableRow Solved(params string[] arguments)
    {
        Vbn(["solve", .. arguments, "--force", "--out", At("out")]).Succeeded();
        return Assert.Single(TestData.Table(At("out/attitudes.csv")));
    }
}
