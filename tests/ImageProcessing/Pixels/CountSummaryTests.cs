using MathNet.Numerics.Statistics;
using Vbn.Core.Random;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.Tests;

public class CountSummaryTests
{
    [Theory]
    [InlineData(17, 19)]
    [InlineData(16_384, 16)]
    [InlineData(3, 5)]
    public void TheStatisticsAreThePlainOnes(int width, int height)
    {
        var random = new RandomStream(1);
        var frame = new Frame(width, height);
        foreach (ref ushort pixel in frame.Pixels.AsSpan())
        {
            pixel = (ushort)(65_535 - random.NextBelow(5000));
        }

        var summary = new CountSummary(frame);
        (double mean, double sigma) = summary.OfWholeFrame;
        Assert.Equal(frame.Pixels.Average(pixel => (double)pixel), mean, 1e-8);
        Assert.Equal(frame.Pixels.Select(pixel => (double)pixel).PopulationStandardDeviation(), sigma, 1e-6);
        Assert.Equal(frame.Pixels.Max(), summary.Highest);
    }

    [Fact]
    public void OneBrightPixelIsFoundWhereverItIs()
    {
        for (int bright = 0; bright < 17 * 19; bright++)
        {
            var frame = new Frame(17, 19);
            frame.Pixels[bright] = 40_000;
            var summary = new CountSummary(frame);
            Assert.Equal(40_000, summary.Highest);
            Assert.Equal(bright, summary.NextAtLeast(40_000, 0));
            Assert.Equal(-1, summary.NextAtLeast(40_001, 0));
        }
    }

    [Theory]
    [InlineData(32, 32)]
    [InlineData(37, 29)]
    public void TheSearchAgreesWithLookingAtEveryPixel(int width, int height)
    {
        var random = new RandomStream(2);
        var frame = new Frame(width, height);
        foreach (ref ushort pixel in frame.Pixels.AsSpan())
        {
            pixel = (ushort)random.NextBelow(1000);
        }

        var summary = new CountSummary(frame);
        foreach (ushort count in new ushort[] { 0, 900, 996, 1000 })
        {
            for (int start = 0; start <= frame.Pixels.Length; start++)
            {
                Assert.Equal(Array.FindIndex(frame.Pixels, start, pixel => pixel >= count), summary.NextAtLeast(count, start));
            }
        }
    }
}
