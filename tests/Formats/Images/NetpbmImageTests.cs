using System.Text;

namespace Vbn.Tests;

public class NetpbmImageTests : ImageSandbox
{
    [Theory]
    [InlineData("P5", 255, null)]
    [InlineData("P5", 4095, 4095.0)]
    [InlineData("P5", 65_535, null)]
    [InlineData("P6", 100, 100.0)]
    [InlineData("P6", 65_535, null)]
    [InlineData("P2", 1023, 1023.0)]
    [InlineData("P3", 65_535, null)]
    public void CountsAreReadUnscaledWithTheHighByteFirst(string magic, int maxValue, double? saturation)
    {
        var image = Read(FileOf(magic, maxValue, Counts(0, maxValue)));
        AssertValues(Counts(0, maxValue), image);
        Assert.Equal(saturation, image.Metadata.Hints.SaturationLevel);
    }

    [Fact]
    public void APixelThatLooksLikeASpaceIsNotPartOfTheHeader() =>
        AssertValues(Counts('\n', ' '), Read(FileOf("P5", 255, Counts('\n', ' '))));

    [Fact]
    public void ColoursBecomeLuma()
    {
        byte[] pixels = Encode(Enumerable.Repeat<double[]>([10_000, 20_000, 50_000], Width * Height).SelectMany(rgb => rgb), "u2", true);
        Assert.Equal(2126 + 14_304 + 3610, Read([.. Header("P6", 65_535), .. pixels]).Frame[3, 4]);
    }

    [Fact]
    public void SwappedBytesAreRefusedWhereTheMaximumShowsThem() =>
        Assert.Contains("high byte first", Refusal([.. Header("P5", 4095), .. Encode(Counts(0, 4095), "u2", isBigEndian: false)]));

    [Theory]
    [InlineData("P5")]
    [InlineData("P3")]
    public void ADamagedFileIsReadOrRefused(string magic) => AssertSurvivesDamage(FileOf(magic, 4095, Counts(0, 4095)), hotBytes: 200);

    private static byte[] Header(string magic, int maxValue) =>
        Encoding.ASCII.GetBytes($"{magic}\r\n# by a camera, 12 bits\n{Width}\t{Height} # size\n{maxValue}\n");

    private static byte[] FileOf(string magic, int maxValue, double[] grey)
    {
        IEnumerable<double> samples = grey.SelectMany(value => Enumerable.Repeat(value, magic is "P3" or "P6" ? 3 : 1));
        byte[] body = magic is "P2" or "P3"
            ? Encoding.ASCII.GetBytes(string.Join(' ', samples))
            : Encode(samples, maxValue > 255 ? "u2" : "u1", isBigEndian: true);
        return [.. Header(magic, maxValue), .. body];
    }
}
