using Vbn.ImageProcessing.Mosaic;

namespace Vbn.Tests;

public class BayerBalanceTests
{
    private const int Side = 192;
    private const double BlackDn = 500, NoiseDn = 3, SaturationDn = 16_000;

    [Theory]
    [InlineData(0.5, 1, 1, 0.4, true)]
    [InlineData(1, 0.4, 1.5, 1, false)]
    public void AMosaicComesToLookAsAGreySensorsFrame(double first, double second, double third, double fourth, bool isDeclared)
    {
        Frame grey = Photograph([1, 1, 1, 1], noiseDn: 0);
        Frame mosaic = Photograph([first, second, third, fourth]);
        Frame balanced = BayerBalance.Apply(mosaic, isDeclared, SaturationDn);
        Assert.InRange(RmsDifferenceDn(mosaic, grey), 30 * NoiseDn, double.MaxValue);
        Assert.InRange(RmsDifferenceDn(balanced, grey), 0, 2.5 * NoiseDn);
    }

    [Fact]
    public void UnderABlackSkyTheStarsAloneGiveTheBalance()
    {
        Frame balanced = BayerBalance.Apply(Photograph([0.5, 1, 1, 0.4], skyDn: 0), isDeclared: true, SaturationDn);
        Assert.InRange(RmsDifferenceDn(balanced, Photograph([1, 1, 1, 1], skyDn: 0, noiseDn: 0)), 0, 2.5 * NoiseDn);
    }

    [Fact]
    public void ALargePlanetLeavesNoPatternInTheSkyAroundIt()
    {
        Frame balanced = BayerBalance.Apply(Photograph([0.5, 1, 1, 0.4], planetRadiusPx: 50), isDeclared: true, SaturationDn);
        Assert.InRange(RmsDifferenceDn(balanced, Photograph([1, 1, 1, 1], noiseDn: 0, planetRadiusPx: 50)), 0, 0.02 * 5000);
    }

    [Fact]
    public void SaturatedPixelsStaySaturatedAndNonePassesThem()
    {
        Frame mosaic = Photograph([0.5, 1, 1, 0.4]);
        mosaic[100, 100] = (ushort)SaturationDn;
        mosaic[101, 101] = (ushort)SaturationDn - 100;
        Frame balanced = BayerBalance.Apply(mosaic, isDeclared: true, SaturationDn);
        Assert.Equal((SaturationDn, SaturationDn), (balanced.Value(100, 100), balanced.Value(101, 101)));
    }

    [Theory]
    [InlineData(1, 1, 1, 1, true)]
    [InlineData(1, 1, 1, 1, false)]
    [InlineData(1, 1, 0.9, 0.9, false)]
    [InlineData(1, 0.9, 1, 0.9, false)]
    public void AGreySensorsFrameIsLeftAloneEvenWithStripes(double first, double second, double third, double fourth, bool isDeclared)
    {
        Frame frame = Photograph([first, second, third, fourth]);
        Assert.Same(frame, BayerBalance.Apply(frame, isDeclared, SaturationDn));
    }

    private static double RmsDifferenceDn(Frame first, Frame second) =>
        Math.Sqrt(first.Pixels.Zip(second.Pixels, (one, other) => Math.Pow(one - other, 2)).Average());

    /// <summary>Forty stars on a sloping sky, through filters that pass the given shares of the light.</summary>
    private static Frame Photograph(double[] shares, double skyDn = 400, double noiseDn = NoiseDn, double planetRadiusPx = 0)
    {
        var random = new Random(1);
        Pixel[] stars = [.. Enumerable.Range(0, 40).Select(_ => new Pixel(Side * random.NextDouble(), Side * random.NextDouble()))];
        var frame = new Frame(Side, Side);
        for (int y = 0; y < Side; y++)
        {
            for (int x = 0; x < Side; x++)
            {
                double light = skyDn * (1 + 0.5 * x / Side) + (double.Hypot(x - 70, y - 80) < planetRadiusPx ? 5000 : 0);
                foreach (Pixel star in stars)
                {
                    double squaredDistance = (x - star.X) * (x - star.X) + (y - star.Y) * (y - star.Y);
                    light += squaredDistance < 25 ? 2000 * Math.Exp(-squaredDistance / 2) : 0;
                }

                double noise = noiseDn * Math.Sqrt(6) * (random.NextDouble() - random.NextDouble());
                frame[x, y] = (ushort)Math.Round(BlackDn + shares[y % 2 * 2 + x % 2] * light + noise);
            }
        }

        return frame;
    }
}
