using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Vbn.Core.Random;
using Vbn.Render.Sensor;
using Vbn.Render.Settings;

namespace Vbn.Tests;

public class DetectorTests
{
    private const int Side = 1024;
    private static readonly DetectorSettings NoRays = new() { CosmicRays = 0 };
    private static readonly DetectorSettings Noiseless = NoRays with { ShotNoise = false, ReadNoiseE = 0, ResponseSpread = 0 };

    [Theory]
    [InlineData(100, 10)]
    [InlineData(0, 25)]
    [InlineData(50_000, 5)]
    public void DarkFramesHaveTheMeanAndVarianceOfTheory(double darkEPerS, double readNoiseE)
    {
        double[] counts = Read(NoRays with { DarkEPerS = darkEPerS, ReadNoiseE = readNoiseE }, null, new(1));
        double darkE = 0.4 * darkEPerS, variance = (darkE + readNoiseE * readNoiseE) / (3.5 * 3.5) + 1 / 12.0;
        Assert.Equal(64 + darkE / 3.5, counts.Mean(), 5 * Math.Sqrt(variance) / Side);
        Near.Share(variance, counts.Variance(), 0.007);
    }

    [Fact]
    public void TheTailsAreWholeFarBeyondTheTablesResolution()
    {
        const int Frames = 20;
        long[] histogram = new long[200];
        for (int frame = 0; frame < Frames; frame++)
        {
            Array.ForEach(Read(NoRays with { DarkEPerS = 0 }, null, new(2, 0, frame)), count => histogram[(int)count]++);
        }

        double Below(double count) => Normal.CDF(64, 10 / 3.5, count);
        Assert.All(histogram, (found, count) => Near.Count(Frames * Side * Side * (Below(count + 0.5) - Below(count - 0.5)), found));
    }

    [Fact]
    public void NoiseIsIndependentBetweenPixelsAndFrames()
    {
        double[] first = Read(NoRays, null, new(3)), second = Read(NoRays, null, new(3, 0, 1));
        Assert.Equal(0, Correlation.Pearson(first, second), 5.0 / Side);
        Assert.All([1, 2, 3, 4, 8, 16, Side], lag => Assert.Equal(0, Correlation.Pearson(first[lag..], first[..^lag]), 5.0 / Side));
        Assert.Equal(first, Read(NoRays, null, new(3)));
    }

    [Fact]
    public void ALastPartBlockOfPixelsIsFilledLikeAWholeOne()
    {
        var sampler = new CountSampler([0, 0.3, 0.7, 1]);
        ushort[] whole = new ushort[4096], part = new ushort[4093];
        sampler.Fill(whole, 7);
        sampler.Fill(part, 7);
        Assert.Equal(whole[..part.Length], part);
        Assert.Equal<ushort>([1, 2, 3], part.Distinct().Order());
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(15)]
    [InlineData(8000)]
    public void LitPixelsAddShotNoiseAndAFixedResponse(double electrons)
    {
        LightMap light = Flat(electrons);
        double[] first = Read(NoRays, light, new(4)), second = Read(NoRays, light, new(4, 0, 1));
        double pattern = Math.Pow(0.01 * electrons / 3.5, 2), variance = (electrons + 40 + 100) / (3.5 * 3.5) + pattern + 1 / 12.0;
        Assert.Equal(64 + (electrons + 40) / 3.5, first.Mean(), 5 * Math.Sqrt(variance) / Side);
        Near.Share(variance, first.Variance(), 0.007);
        Assert.Equal(pattern, first.Covariance(second), 5 * variance / Side);
    }

    [Fact]
    public void CountsAreRoundedAndStopAtSaturation()
    {
        Assert.Equal([Math.Round(64 + 1040 / 3.5)], Read(Noiseless, Flat(1000), new(5)).Distinct());
        Assert.Equal([4095.0], Read(NoRays, Flat(1e9), new(5), saturationDn: 4095).Distinct());
    }

    [Fact]
    public void CosmicRaysSaturateSinglePixels()
    {
        Frame frame = new Platform().Detector(detector => detector with { CosmicRays = 7 }).Render().Frame;

        Assert.Equal(7, frame.Pixels.Count(count => count == ushort.MaxValue));
    }

    private static LightMap Flat(double electrons)
    {
        var light = new LightMap(Side, Side);
        for (int pixel = 0; pixel < Side * Side; pixel++)
        {
            light.Add(pixel, electrons);
        }

        return light;
    }

    private static double[] Read(DetectorSettings settings, LightMap? light, RandomKey key, int saturationDn = 20_000)
    {
        var frame = new Frame(Side, Side);
        new Detector(settings, 400, saturationDn).Read(light ?? new(1, 1), key, frame);
        return Array.ConvertAll(frame.Pixels, count => (double)count);
    }
}
