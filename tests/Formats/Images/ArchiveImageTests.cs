using System.Text;
using Vbn.Core.Images;
using Vbn.Core.Time;
using Vbn.Formats.Images;
using Vbn.Formats.Images.Archives;
using Vbn.Formats.Images.Headers;

namespace Vbn.Tests;

public class ArchiveImageTests : ImageSandbox
{
    private const int PrefixBytes = 6, Pds3LabelBytes = 1000;
    private const string Times = "START_TIME='2005-331T17:03:10.343Z'  STOP_TIME = '2005-331T17:03:10.603Z'";
    private const string MidExposure = "2005-11-27T17:03:10.473Z";

    [Theory]
    [InlineData("FORMAT='BYTE'", "u1", false)]
    [InlineData("FORMAT='HALF' INTFMT='HIGH'", "i2", true)]
    [InlineData("FORMAT='HALF'", "i2", false)]
    [InlineData("FORMAT='FULL' INTFMT='LOW'", "i4", false)]
    [InlineData("FORMAT='REAL' REALFMT='IEEE'", "f4", true)]
    [InlineData("FORMAT='DOUB' REALFMT='RIEEE'", "f8", false)]
    public void VicarIsReadPastItsBinaryPartsWithTheTimeFromItsEnd(string format, string type, bool isBigEndian)
    {
        LoadedImage image = Read(Vicar(format, Encode(ValuesOf(type), type, isBigEndian)));
        AssertValues(ValuesOf(type), image);
        AssertTime(MidExposure, image.Metadata.Time);
    }

    [Theory]
    [InlineData("80400000", 1)]
    [InlineData("20C10000", -2.5)]
    [InlineData("4941DB0F", 3.14159274f)]
    [InlineData("00000000", 0)]
    [InlineData("4941DA0F21A2C268", (float)Math.PI)]
    public void VaxRealsAreConverted(string hex, double expected)
    {
        byte[] pixels = [.. Enumerable.Repeat(Convert.FromHexString(hex), Width * Height).SelectMany(sample => sample)];
        AssertValues(Enumerable.Repeat(expected, Width * Height), Read(Vicar(hex.Length == 8 ? "FORMAT='REAL'" : "FORMAT='DOUB'", pixels)));
    }

    [Theory]
    [InlineData("SUN_INTEGER", "u1", true)]
    [InlineData("MSB_INTEGER", "i2", true)]
    [InlineData("\"LSB_UNSIGNED_INTEGER\"", "u2", false)]
    [InlineData("UNSIGNED_INTEGER", "u2", true)]
    [InlineData("VAX_INTEGER", "i4", false)]
    [InlineData("PC_REAL", "f4", false)]
    [InlineData("IEEE_REAL", "f8", true)]
    public void Pds3IsReadAfterItsLabel(string name, string type, bool isBigEndian)
    {
        LoadedImage image = Read([.. Pds3LabelOf("11", name, type), .. Lines(Encode(ValuesOf(type), type, isBigEndian))]);
        AssertValues(ValuesOf(type), image);
        AssertTime(MidExposure, image.Metadata.Time);
    }

    [Theory]
    [InlineData("\"A.IMG\"", 0, "a.img")]
    [InlineData("(\"A.IMG\", 3)", 200, "a.img")]
    [InlineData("(\"a.img\", 8 <BYTES>)", 7, "a.img.gz")]
    public void ADetachedProductIsReadByEitherName(string place, int offsetBytes, string dataName)
    {
        byte[] data = [.. new byte[offsetBytes], .. Lines(Encode(ValuesOf("i2"), "i2", true))];
        string[] paths = [Save(dataName, Path.GetExtension(dataName) == ".gz" ? Gzipped(data) : data), At("a.lbl")];
        Save("a.lbl", Pds3LabelOf(place));
        Assert.All(paths.Select(ImageReader.Read), image =>
        {
            AssertValues(ValuesOf("i2"), image);
            AssertTime(MidExposure, image.Metadata.Time);
        });
    }

    [Fact]
    public void BarePixelsThatBeginAsABitmapDoesAreStillReadByTheirLabel()
    {
        double[] counts = ['B', 'M', .. ValuesOf("u1")[2..]];
        Save("a.lbl", Pds3LabelOf("\"a.img\"", "UNSIGNED_INTEGER", "u1", "LINE_PREFIX_BYTES = 0"));
        AssertValues(counts, ImageReader.Read(Save("a.img", Encode(counts, "u1", true))));
    }

    [Fact]
    public void AVicarFileWithNoTimeTakesThatOfItsPds3LabelOf()
    {
        Save("a.LBL", Pds3LabelOf("(\"a.IMG\", 2)"));
        AssertTime(MidExposure, ImageReader.ReadMetadata(Save("a.IMG", Vicar("FORMAT='BYTE'", new byte[Width * Height], ""))).Time);
    }

    [Fact]
    public void ScalingAndMissingPixelsAreApplied()
    {
        byte[] label = Pds3LabelOf("1001 <BYTES>", more: "OFFSET = 10\nSCALING_FACTOR = 0.5\nMISSING_CONSTANT = 16#8000#");
        AssertValues(
            ValuesOf("i2").Select(value => value == -32_768 ? double.NaN : 10 + value / 2),
            Read([.. label, .. Lines(Encode(ValuesOf("i2"), "i2", true))]));
    }

    [Theory]
    [InlineData("BAND_SEQUENTIAL", Width * Height)]
    [InlineData("LINE_INTERLEAVED", Width)]
    [InlineData("SAMPLE_INTERLEAVED", 1)]
    public void ThreeBandsAreAveragedInAnyOrder(string order, int run)
    {
        double[] grey = Counts(100, 200);
        var samples = grey.Chunk(run).SelectMany(part => part.Select(value => 3 * value).Concat(new double[2 * part.Length]));
        byte[] label = Pds3LabelOf("11", more: $"BANDS = 3\nBAND_STORAGE_TYPE = {order}\nLINE_PREFIX_BYTES = 0");
        AssertValues(grey, Read([.. label, .. Encode(samples, "i2", true)]));
    }

    [Theory]
    [InlineData("START_TIME=2004-060T12:00:00 EXPOSURE_DURATION=500 <ms>", "2004-02-29T12:00:00.25Z")]
    [InlineData("STOP_TIME=2004-02-29T12:00:02Z START_TIME=UNK EXPOSURE_DURATION=2", "2004-02-29T12:00:01Z")]
    [InlineData("START_TIME=2004-02-29T12:00:00 EXPOSURE_DURATION=2000 MISSION_NAME=\"CASSINI-HUYGENS\"", "2004-02-29T12:00:01Z")]
    [InlineData("IMAGE_TIME=2004-060T12:00:09 IMAGE_MID_TIME=2004-060T12:00:05", "2004-02-29T12:00:05Z")]
    [InlineData("SCETYEAR=1996 SCETDAY=178 SCETHOUR=4 SCETMIN=5 SCETSEC=6 SCETMSEC=70", "1996-06-26T04:05:06.07Z")]
    [InlineData("START_TIME=2005-366T12:00:00", null)]
    [InlineData("PRODUCT_CREATION_TIME=2005-001T12:00:00 START_TIME=\"N/A\"", null)]
    public void TheTimeIsMidExposureOrNone(string items, string? expected) => AssertTime(expected, MetadataOf(items).Time);

    [Fact]
    public void ALabelGivesHints()
    {
        ImageHints hints = MetadataOf("RIGHT_ASCENSION=90 <deg> DECLINATION=0.0 FOCAL_LENGTH=0.15 <m> DETECTOR_PIXEL_WIDTH=14").Hints;
        Assert.Equal(0, hints.Pointing.GetValueOrDefault().AngleTo(Vec3.UnitY).Degrees, 1e-9);
        Assert.Equal(19.25, hints.PlateScaleArcsecPerPx.GetValueOrDefault(), 0.01);
    }

    [Fact]
    public void WhatIsMissingOrUnreadableIsNamed()
    {
        Assert.Contains("B.IMG, is missing", Refusal(Pds3LabelOf("\"B.IMG\""), "b.lbl"));
        Assert.Contains("no .LBL file", Refusal(new byte[500], "c.img"));
        Assert.Contains("compressed by HUFFMAN", Refusal(Pds3LabelOf("11", more: "ENCODING_TYPE = HUFFMAN_FIRST_DIFFERENCE")));
        Assert.Contains("variable length", Refusal(Pds3LabelOf("11", more: "RECORD_TYPE = VARIABLE_LENGTH")));
        Assert.Contains("90000 x 18", Refusal(Pds3LabelOf("11", more: "LINE_SAMPLES = 90000")));
        Assert.Contains("ends before its data", Refusal(Pds3LabelOf("11", more: "LINE_PREFIX_BYTES = 2000000000")));
        Assert.Contains("above the limit", Refusal("LBLSIZE=2000000000 FORMAT='BYTE' NS=16 NL=16"u8.ToArray()));
    }

    [Fact]
    public void ALabelCannotReachOutsideItsFolder()
    {
        Save("a.img", Lines(new byte[2 * Width * Height]));
        Directory.CreateDirectory(At("inner"));
        Assert.Contains("is missing", Refusal(Pds3LabelOf("\"../a.img\""), "inner/a.lbl"));
    }

    [Fact]
    public void ADamagedFileIsReadOrRefused()
    {
        AssertSurvivesDamage(Vicar("FORMAT='BYTE'", new byte[Width * Height]));
        AssertSurvivesDamage([.. Pds3LabelOf("11"), .. Lines(new byte[2 * Width * Height])], hotBytes: 560);
    }

    [Fact]
    public void CassinisFramesHaveTheMissionsTimes()
    {
        string folder = TestData.External("real/flight/cassini");
        Assert.All(TestData.Table($"{folder}/truth.csv"), row => Assert.Equal(
            0, ImageReader.Read($"{folder}/{row["file"]}").Time.GetValueOrDefault().SecondsSince(IsoTime.Parse(row["utc"])), 0.005));
        LoadedImage byLabel = ImageReader.Read($"{folder}/N1489034146_2.LBL");
        Assert.Equal(ImageReader.Read($"{folder}/N1489034146_2.IMG").Frame.Pixels, byLabel.Frame.Pixels);
        Assert.Contains("not linear", Assert.Single(byLabel.Metadata.Notes));
    }

    internal static byte[] Pds3LabelOf(string place, string sampleType = "MSB_INTEGER", string type = "i2", string more = "") =>
        Encoding.ASCII.GetBytes($"""
            PDS_VERSION_ID = PDS3
            /* A comment, with END in it */
            RECORD_BYTES = 100
            ^BROWSE_IMAGE = 99
            ^IMAGE = {place}
            NOTE = "Two lines, then
            END
            of the note"
            {Times.Replace("'", "").Replace("  ", "\n")}
            OBJECT = BROWSE_IMAGE
              LINES = 16
            END_OBJECT
            OBJECT = IMAGE
              {more}
              LINES = {Height}
              LINE_SAMPLES = {Width} /* across */
              SAMPLE_TYPE = {sampleType}
              SAMPLE_BITS = {8 * (type[1] - '0')}
              LINE_PREFIX_BYTES = {PrefixBytes}
            END_OBJECT = IMAGE
            END

            """.ReplaceLineEndings("\r\n").PadRight(Pds3LabelBytes));

    internal static byte[] Lines(byte[] pixels) =>
        [.. pixels.Chunk(pixels.Length / Height).SelectMany(line => Enumerable.Repeat((byte)0xAB, PrefixBytes).Concat(line))];

    private static ImageMetadata MetadataOf(string items) =>
        LabelMetadata.Of(Pds3Label.Read(new MemoryStream(Encoding.ASCII.GetBytes(items)), "a.lbl").Items, Width, Height);

    private static byte[] Vicar(string format, byte[] pixels, string lastItems = Times)
    {
        int recordBytes = PrefixBytes + pixels.Length / Height;
        byte[] Label(string items) => Encoding.ASCII.GetBytes($"LBLSIZE={8 * recordBytes}  {items}".PadRight(8 * recordBytes, '\0'));
        return
        [
            .. Label($"{format} TYPE='IMAGE' EOL=1 RECSIZE={recordBytes} NL={Height} NS={Width} NBB={PrefixBytes} NLB=2 PROPERTY='A' NB=7"),
            .. new byte[2 * recordBytes],
            .. Lines(pixels),
            .. Label($"NOTE='it''s (here' FILTER=('CL1', 'GRN') {lastItems}"),
        ];
    }
}
