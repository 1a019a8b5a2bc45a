using MathNet.Numerics.Statistics;
using Vbn.Core.Random;
using Vbn.ImageProcessing;
using Vbn.ImageProcessing.Blobs;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.Tests;

public class StarDetectorTests
{
    [Fact]
    public void TheWindowHasAMarginOfOnePixelAndWeightsByIntensity()
    {
        Frame frame = Level(100);
        (frame[20, 30], frame[21, 30], frame[22, 30], frame[20, 29]) = (1100, 300, 350, 200);
        Centroid Find(CentroidWeighting weighting) => Assert.Single(Measure(frame, weighting));

        // Above the background the window holds 1000, 200 to its right and 100 above it. The 250 is outside.
        Near.Equal(new Pixel(20 + 4 / 105.0, 30 - 1 / 105.0), Find(CentroidWeighting.Intensity).Position, 1e-12);
        Near.Equal(new Pixel(20 + 2 / 13.0, 30 - 1 / 13.0), Find(CentroidWeighting.Uniform).Position, 1e-12);
        Assert.Equal(1300, Find(CentroidWeighting.Uniform).FluxDn);
    }

    [Fact]
    public void SaturatedBlobsAreKeptAndDoubtfulOnesComeLast()
    {
        Frame frame = Level(100);
        (frame[10, 10], frame[11, 10], frame[10, 11], frame[11, 11]) = (4095, 4095, 4095, 4095);
        frame[40, 40] = 4095;
        (frame[0, 20], frame[0, 21]) = (1000, 1000);
        (frame[30, 50], frame[31, 51], frame[31, 50], frame[30, 51]) = (700, 700, 300, 300);
        Enumerable.Range(0, 8).ToList().ForEach(step => frame[50 + step, 10 + step] = 600);
        Assert.Equal(
            [
                new(new(10.5, 10.5), 4 * 3995, IsSaturated: true), new(new(30.5, 50.5), 1600),
                new(new(53.5, 13.5), 4000, IsSharp: true, IsExtended: true),
                new(new(40, 40), 3995, IsSaturated: true, IsSharp: true), new(new(0, 20.5), 1800, IsSharp: true, IsCut: true),
            ],
            Measure(frame, CentroidWeighting.Intensity));
    }

    [Fact]
    public void TheThresholdRisesUntilFewObjectsAreLeft()
    {
        Frame frame = Level(100, side: 512);
        for (int star = 0; star < 8; star++)
        {
            frame[20 + 40 * star, 50] = (ushort)(100 + (40 << star));
        }

        Detection[] attempts = [.. new StarDetector(new() { Fallback = false }, DetectionMethod.Global).Attempts(new(frame), 65_535)];
        double[] pixels = Array.ConvertAll(frame.Pixels, pixel => (double)pixel);
        Assert.Equal(pixels.Mean() + 10 * pixels.PopulationStandardDeviation(), attempts[0].Threshold, 1e-6);
        Assert.Equal([6, 5, 4, 3, 2], attempts.Select(attempt => attempt.Centroids.Count));
    }

    [Fact]
    public void TheLocalThresholdFindsStarsThatAGradientHides()
    {
        var random = new RandomStream(2);
        var frame = new Frame(300, 200);
        for (int pixel = 0; pixel < frame.Pixels.Length; pixel++)
        {
            Pixel fromStar = new Pixel(pixel % 300 % 100, pixel / 300 % 100) - new Pixel(50.3, 49.6);
            frame.Pixels[pixel] = (ushort)(1000 + pixel % 300 + 10 * random.NextGaussian() + 300 * Math.Exp(-fromStar.LengthSquared / 2));
        }

        Detection[] attempts = [.. new StarDetector(new(), DetectionMethod.Global).Attempts(new(frame), 65_535)];
        Assert.Empty(attempts[0].Centroids);
        Assert.Equal(6, attempts[^1].Centroids.Count);
        Assert.All(
            attempts[^1].Centroids, star => Near.Equal(new Pixel(50.3, 49.6), new(star.Position.X % 100, star.Position.Y % 100), 0.15));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(65_535)]
    public void ABlankFrameHasNoObjects(int count) =>
        Assert.All(
            new StarDetector(new(), DetectionMethod.Global).Attempts(new(Level(count)), 65_535),
            attempt => Assert.Empty(attempt.Centroids));

    [Fact]
    public void TheSlidingThresholdIsTheWindowsMeanPlusKDeviations()
    {
        var random = new RandomStream(3);
        var frame = Frame.FromValues(40, 40,
            [.. Enumerable.Range(0, 1600).Select(pixel => MathF.Round((float)(30_000 + 3 * (pixel % 40) + 20 * random.NextGaussian())))]);
        Frame map;
        try
        {
            map = SlidingNiblack.Map(frame, 9, 1.5);
        }
        catch (InputException error) when (error.Message.Contains("libgtk-3-0"))
        {
            Assert.Skip("OpenCV's native library does not load here.");
            throw;
        }

        Assert.All(from x in Enumerable.Range(4, 32) from y in Enumerable.Range(4, 32) select (x, y), at =>
        {
            double[] window = [.. Enumerable.Range(0, 81).Select(cell => (double)frame[at.x - 4 + cell % 9, at.y - 4 + cell / 9])];
            Assert.Equal(frame[at.x, at.y] > window.Mean() + 1.5 * window.PopulationStandardDeviation() ? 1 : 0, map[at.x, at.y]);
        });
    }

    [Fact]
    public void ADarkFrameAndAMaskRemoveWhatIsNotSky()
    {
        Frame frame = Level(300), dark = Level(100), mask = Level(255);
        (frame[5, 5], dark[5, 5], frame[9, 9], mask[20, 20]) = (1300, 1100, 900, 0);
        float[] corrected = new FrameCorrection(dark, mask).Apply(frame, 4095).Values();
        Assert.Equal([300, 900, float.NaN], corrected.Distinct());
        Assert.Contains("dark frame is 32 x 32",
            Assert.Throws<InputException>(() => new FrameCorrection(Level(0, 32), null).Apply(frame, null)).Message);
    }

    private static List<Centroid> Measure(Frame frame, CentroidWeighting weighting) =>
        new Centroider(frame, null, weighting, 4095).Measure(new BlobFinder().Above(new(frame), 500), background: 100);

    private static Frame Level(int count, int side = 64)
    {
        var frame = new Frame(side, side);
        Array.Fill(frame.Pixels, (ushort)count);
        return frame;
    }
}
