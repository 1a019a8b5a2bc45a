using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using Vbn.Core.Camera;
using Vbn.Core.Random;
using Vbn.Formats.Images;

namespace Vbn.Tests;

public class ImageTests : Sandbox
{
    [Fact]
    public void EveryFormatKeepsEveryBit() => Assert.All(Enum.GetValues<ImageFormat>(), format =>
    {
        Frame frame = Noise();
        ImageWriter.Write(At("image"), frame, format);
        Frame read = ImageReader.Read(At("image")).Frame;
        Assert.Equal((33, 17), (read.Width, read.Height));
        Assert.Equal(frame.Pixels, read.Pixels);
    });

    [Fact]
    public void AFrameThatWasGivenBackLeavesNoTraceInTheNext() => Assert.All(Enum.GetValues<ImageFormat>(), format =>
    {
        ImageWriter.Write(At("noise"), Noise(), format);
        ImageWriter.Write(At("black"), new(33, 17), format);
        FramePool.Return(ImageReader.Read(At("noise")).Frame);
        Assert.Equal(new ushort[33 * 17], ImageReader.Read(At("black")).Frame.Pixels);
    });

    [Theory]
    [InlineData("png")]
    [InlineData("bmp")]
    [InlineData("tiff")]
    public void EightBitCountsAreNotRescaled(string extension)
    {
        using var image = new Image<Rgb24>(20, 20, new(7, 7, 7));
        image[3, 5] = new(255, 255, 255);
        image.Save(At($"image.{extension}"));
        Frame read = ImageReader.Read(At($"image.{extension}")).Frame;
        Assert.Equal((7, 255), (read[5, 3], read[3, 5]));
    }

    [Fact]
    public void AHugeImageIsRefusedFromItsHeader() =>
        Assert.Contains(
            "60000 x 60000", Assert.Throws<InputException>(() => ImageReader.Read(Write("huge.pgm", "P5 60000 60000 255\n..."))).Message);

    [Fact]
    public void AnImageCutShortIsRefused() => Assert.All(Enum.GetValues<ImageFormat>(), format =>
    {
        ImageWriter.Write(At("image"), Noise(), format);
        byte[] whole = File.ReadAllBytes(At("image"));
        Assert.All([0, 5, 40, whole.Length / 3, whole.Length / 2], length =>
        {
            File.WriteAllBytes(At("cut"), whole[..length]);
            Assert.StartsWith(At("cut"), Assert.Throws<InputException>(() => ImageReader.Read(At("cut"))).Message);
        });
    });

    private static Frame Noise()
    {
        var random = new RandomStream(1);
        var frame = new Frame(33, 17);
        foreach (ref ushort pixel in frame.Pixels.AsSpan())
        {
            pixel = (ushort)random.NextBits();
        }

        return frame;
    }
}
