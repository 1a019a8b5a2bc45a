using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace Vbn.Tests;

public class BitmapImageTests : ImageSandbox
{
    [Theory]
    [InlineData(PngColorType.GrayscaleWithAlpha, PngBitDepth.Bit16)]
    [InlineData(PngColorType.GrayscaleWithAlpha, PngBitDepth.Bit8)]
    [InlineData(PngColorType.Rgb, PngBitDepth.Bit16)]
    [InlineData(PngColorType.RgbWithAlpha, PngBitDepth.Bit16)]
    [InlineData(PngColorType.RgbWithAlpha, PngBitDepth.Bit8)]
    public void APngKeepsItsCountsWhateverItsChannels(PngColorType colours, PngBitDepth depth)
    {
        double[] counts = ValuesOf(depth == PngBitDepth.Bit16 ? "u2" : "u1");
        IEnumerable<ushort> stretched = counts.Select(count => (ushort)(depth == PngBitDepth.Bit16 ? count : count * 257));
        using var image = Image.LoadPixelData([.. stretched.Select(grey => new Rgba64(grey, grey, grey, 30_000))], Width, Height);
        using var file = new MemoryStream();
        image.SaveAsPng(file, new() { ColorType = colours, BitDepth = depth });
        AssertValues(counts, Read(file.ToArray()));
    }

    [Fact]
    public void AJpegCutShortIsRefusedAndOneWithATrailerIsRead()
    {
        using var image = Image.LoadPixelData([.. Counts(0, 255, 64 * 64).Select(count => new L8((byte)count))], 64, 64);
        using var file = new MemoryStream();
        image.SaveAsJpeg(file);
        byte[] whole = file.ToArray();
        Assert.Contains("ends before its data does", Refusal(whole[..^300]));
        Assert.Equal(Read(whole).Frame.Pixels, Read([.. whole, .. "more"u8]).Frame.Pixels);
    }
}
