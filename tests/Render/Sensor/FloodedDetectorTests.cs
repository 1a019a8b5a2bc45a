using MathNet.Numerics.Statistics;
using Vbn.Render.Sensor;

namespace Vbn.Tests;

public class FloodedDetectorTests
{
    private static readonly Platform Dark = new Platform().Sky(sky => sky with { StarMagnitudeLimit = -2 });

    /// <summary>A Poisson count of mean λ has a variance and a third cumulant of λ. Read noise and rounding add to the variance.</summary>
    [Theory]
    [InlineData(30, 3)]
    [InlineData(2, 0.2)]
    public void APixelHasTheMomentsOfShotAndReadNoise(double meanElectrons, double readNoiseE)
    {
        const double Gain = 0.25;
        (Frame frame, _) = Dark.Sky(sky => sky with { GlowMagArcsec2 = 40 })
            .Detector(one => one with { ShotNoise = true, DarkEPerS = 50 * meanElectrons, ReadNoiseE = readNoiseE })
            .Detector(one => one with { GainEPerDn = Gain, BiasDn = 100 })
            .Render();

        var moments = new DescriptiveStatistics(frame.Pixels.Select(count => Gain * (count - 100)));

        Assert.Equal(meanElectrons, moments.Mean, 0.03);
        Near.Share(meanElectrons + readNoiseE * readNoiseE + Gain * Gain / 12, moments.Variance, 0.01);
        Near.Share(meanElectrons, moments.Skewness * Math.Pow(moments.Variance, 1.5), 0.08);
    }

    [Fact]
    public void TheGaussianTailsAreWhole()
    {
        float[] draws = new float[1 << 23];
        new GaussianSampler(3).Fill(draws);

        Near.Count(draws.Length * 1.350e-3, draws.Count(draw => draw > 3));
        Near.Count(draws.Length * 3.167e-5, draws.Count(draw => draw > 4));
        Near.Count(draws.Length * 3.167e-5, draws.Count(draw => draw < -4));
    }

    [Fact]
    public void RowNoiseIsNewInEachFrameAndColumnNoiseIsNot()
    {
        Platform noisy = Dark.Detector(detector => detector with { RowNoiseE = 30, ColumnNoiseE = 20, BiasDn = 1000 });
        (double[] Rows, double[] Columns) Offsets(int index)
        {
            (Frame frame, _) = (noisy with { FrameIndex = index }).Render();
            IEnumerable<int> places = Enumerable.Range(0, 1024);
            return ([.. places.Select(y => (double)frame[7, y])], [.. places.Select(x => (double)frame[x, 7])]);
        }

        var (first, second) = (Offsets(0), Offsets(1));

        Near.Share(30, first.Rows.StandardDeviation(), 0.1);
        Near.Share(20, first.Columns.StandardDeviation(), 0.1);
        Assert.InRange(Correlation.Pearson(first.Rows, second.Rows), -0.15, 0.15);
        Assert.InRange(Correlation.Pearson(first.Columns, second.Columns), 0.99, 1);
    }

    [Theory]
    [InlineData(20.3, 0.3)]
    [InlineData(20.5, 0.7)]
    [InlineData(39.2, 2.5)]
    public void AFaintSpotIsTheExactOne(double x, double sigmaPx)
    {
        LightMap exact = new(41, 40), quick = new(41, 40);
        quick.Flood();

        exact.AddSpot(new(x, 19.6), new(sigmaPx, 1.3 * sigmaPx), 2000);
        quick.AddSpot(new(x, 19.6), new(sigmaPx, 1.3 * sigmaPx), 2000);

        Assert.All(Enumerable.Range(0, 41 * 40), pixel => Assert.Equal(exact[pixel], quick[pixel], 2.0));
    }
}
