using System.IO.Compression;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using Vbn.Formats.Images;

namespace Vbn.Tests;

public class TiffImageTests : ImageSandbox
{
    private const int TileSide = 16;

    private static readonly double[] Values = ValuesOf("u2");

    public static MatrixTheoryData<string, bool> SampleTypes =>
        new(["u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f2", "f4", "f8"], [false, true]);

    [Theory]
    [MemberData(nameof(SampleTypes))]
    public void EverySampleTypeIsReadExactly(string type, bool isBigEndian)
    {
        var file = new TiffFile(isBigEndian);
        var fields = file.Image(type, [.. ValuesOf(type).Chunk(5 * Width).Select(strip => Encode(strip, type, isBigEndian))]);
        fields[278] = 5;
        AssertValues(ValuesOf(type), Read(file.Bytes(fields)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void DeflatedTilesOfDifferencesAreRead(bool isBigEndian) => AssertValues(Values, Read(DeflatedTiles(isBigEndian)));

    [Fact]
    public void LzwAndPackBitsAreReadAsTheSpecificationsExamplesSay()
    {
        Assert.Equal([7, 7, 7, 8, 8, 7, 7, 6, 6], Read(Plain(LzwStrip(), (258, 8), (259, 5))).Frame.Pixels[..9]);
        byte[] packBits = [.. Convert.FromHexString("FEAA0280002AFDAA0380002A22F7AA"), 0x80, 0x81, 0, 0x81, 0, 0x81, 0];
        Assert.Equal(
            Convert.FromHexString("AAAAAA80002AAAAAAAAA80002A22AAAAAAAAAAAAAAAAAAAA00"),
            Read(Plain(packBits, (258, 8), (259, 32_773))).Frame.Pixels[..25].Select(count => (byte)count));
    }

    [Fact]
    public void LzwCodesWidenOnceEntry510IsMade()
    {
        IEnumerable<string> literals = ValuesOf("u1").Select((value, index) => BitString.Of((long)value, index < 254 ? 9 : 10));
        AssertValues(ValuesOf("u1"), Read(Plain(BitString.Pack(BitString.Of(256, 9) + string.Concat(literals)), (258, 8), (259, 5))));
    }

    [Fact]
    public void FloatsStoredAsDifferencesOfBytesAreRead()
    {
        IEnumerable<byte> differences =
            from row in ValuesOf("f4").Chunk(Width)
            let planes = BytePlanesOf(Encode(row, "f4", true), 4)
            from index in Enumerable.Range(0, planes.Length)
            select (byte)(planes[index] - planes.ElementAtOrDefault(index - 1));
        AssertValues(ValuesOf("f4"), Read(Plain(Deflated([.. differences]), (258, 32), (339, 3), (259, 8), (317, 3))));
    }

    [Fact]
    public void AStripOfJpegIsReadAsTheJpegItselfIs()
    {
        using var image = Image.LoadPixelData([.. ValuesOf("u1").Select(count => new L8((byte)count))], Width, Height);
        using var jpeg = new MemoryStream();
        image.SaveAsJpeg(jpeg);
        Assert.Equal(Read(jpeg.ToArray()).Frame.Pixels, Read(Plain(jpeg.ToArray(), (258, 8), (259, 7))).Frame.Pixels);
    }

    [Fact]
    public void PackedTwelveBitRowsStartOnWholeBytes()
    {
        byte[] strip = [.. Counts(0, 4095).Chunk(Width).SelectMany(
            row => BitString.Pack(string.Concat(row.Select(count => BitString.Of((long)count, 12)))))];
        AssertValues(Counts(0, 4095), Read(Plain(strip, (258, 12))));
    }

    [Fact]
    public void AlphaIsIgnored()
    {
        LoadedImage image = Read(Plain(Encode(Values.SelectMany(grey => new[] { grey, 1234 }), "u2", false), (277, 2), (338, 2)));
        AssertValues(Values, image);
        Assert.Empty(image.Metadata.Notes);
    }

    [Fact]
    public void ColoursInSeparatePlanesBecomeLuma()
    {
        var file = new TiffFile();
        byte[] black = new byte[2 * Values.Length];
        var fields = file.Image("u2", [black, Encode(Enumerable.Repeat(10_000.0, Values.Length), "u2", false), black]);
        fields[262] = 2;
        fields[277] = 3;
        fields[284] = 2;
        AssertValues(Enumerable.Repeat(7152.0, Values.Length), Read(file.Bytes(fields)));
    }

    [Fact]
    public void WhiteIsZeroAndPalettesGiveBrightness()
    {
        byte[] strip = Encode(ValuesOf("u1"), "u1", false);
        int[] reversedGreys = [.. Enumerable.Range(0, 768).Select(entry => 257 * (255 - entry % 256))];
        AssertValues(ValuesOf("u1").Select(value => 255 - value), Read(Plain(strip, (258, 8), (262, 0))));
        AssertValues(ValuesOf("u1").Select(value => 255 - value), Read(Plain(strip, (258, 8), (262, 3), (320, reversedGreys))));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AThumbnailIsPassedOver(bool comesFirst)
    {
        var file = new TiffFile();
        var full = file.Image("u2", [Encode(Values, "u2", false)]);
        var thumbnail = file.Image("u1", [new byte[64]]);
        thumbnail[256] = thumbnail[257] = 8;
        LoadedImage image = Read(comesFirst ? file.Bytes(thumbnail, file.Directory(full)) : file.Bytes(full, file.Directory(thumbnail)));
        AssertValues(Values, image);
        Assert.Empty(image.Metadata.Notes);
    }

    [Fact]
    public void OfSeveralPagesTheFirstIsReadAndTheUserIsTold()
    {
        var file = new TiffFile();
        int second = file.Directory(file.Image("u1", [new byte[Values.Length]]));
        LoadedImage image = Read(file.Bytes(file.Image("u2", [Encode(Values, "u2", false)]), second));
        AssertValues(Values, image);
        Assert.Contains("several pages", Assert.Single(image.Metadata.Notes));
    }

    [Fact]
    public void DirectoriesThatLoopAreReadOnce()
    {
        byte[] whole = Plain(Encode(Values, "u2", false));
        AssertValues(Values, Read([.. whole[..^4], .. whole[4..8]]));
    }

    [Theory]
    [InlineData(259, 50_000, "compression Zstandard")]
    [InlineData(339, 6, "samples of format 6")]
    [InlineData(262, 5, "grey or RGB")]
    [InlineData(256, 100_000, "100000 x 18 px")]
    public void WhatCannotBeReadIsNotCalledDamaged(int tag, int value, string expected)
    {
        string message = Refusal(Plain(Encode(Values, "u2", false), (tag, value)));
        Assert.Contains(expected, message);
        Assert.DoesNotContain("damaged", message);
    }

    [Fact]
    public void ATileFarLargerThanItsImageIsRefusedUnread() =>
        Assert.Contains("60000 x 60000", Refusal(Plain([1, 2], (322, 60_000), (323, 60_000))));

    [Fact]
    public void ADamagedFileIsReadOrRefused()
    {
        AssertSurvivesDamage(DeflatedTiles(isBigEndian: false));
        AssertSurvivesDamage(Plain(Encode(ValuesOf("u1"), "u1", false), (258, 8)));
        AssertSurvivesDamage(Plain(LzwStrip(), (258, 8), (259, 5)));
    }

    /// <summary>In rows, and padded with zeros past the image's edges.</summary>
    internal static IEnumerable<double[]> Tiles(double[] values) =>
        from top in new[] { 0, TileSide }
        from left in new[] { 0, TileSide }
        select (
            from y in Enumerable.Range(top, TileSide)
            from x in Enumerable.Range(left, TileSide)
            select x < Width && y < Height ? values[y * Width + x] : 0).ToArray();

    private static byte[] Plain(byte[] strip, params (int Tag, object Value)[] changes)
    {
        var file = new TiffFile();
        var fields = file.Image("u2", [strip]);
        Array.ForEach(changes, change => fields[change.Tag] = change.Value);
        return file.Bytes(fields);
    }

    /// <summary>The example of TIFF 6.0, section 13, and then ever longer runs of zeros.</summary>
    private static byte[] LzwStrip()
    {
        int[] codes = [256, 7, 258, 8, 8, 258, 6, 6, 256, 0, .. Enumerable.Range(258, 30), 257];
        return BitString.Pack(string.Concat(codes.Select(code => BitString.Of(code, 9))));
    }

    private static byte[] Deflated(byte[] block)
    {
        using var packed = new MemoryStream();
        using (var packer = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(block);
        }

        return packed.ToArray();
    }

    private static byte[] DeflatedTiles(bool isBigEndian)
    {
        byte[] Differences(double[] tile) =>
            Encode(tile.Select((value, at) => at % TileSide == 0 ? value : value - tile[at - 1]), "u2", isBigEndian);

        var file = new TiffFile(isBigEndian);
        var fields = file.Image("u2", [.. Tiles(Values).Select(Differences).Select(Deflated)], isTiled: true);
        fields[259] = 8;
        fields[317] = 2;
        fields[322] = fields[323] = TileSide;
        return file.Bytes(fields);
    }
}
