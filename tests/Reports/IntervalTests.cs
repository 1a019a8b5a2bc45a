using Vbn.Core.Random;
using Vbn.Reports;

namespace Vbn.Tests;

public class IntervalTests
{
    /// <summary>The worked examples of Newcombe (1998), for the score method.</summary>
    [Theory]
    [InlineData(81, 263, 0.2553, 0.3662)]
    [InlineData(15, 148, 0.0624, 0.1605)]
    [InlineData(0, 20, 0, 0.1611)]
    public void AShareHasWilsonsInterval(int part, int whole, double low, double high)
    {
        var interval = Interval.OfShare(part, whole);
        Assert.Equal(low, interval.Low, 1e-4);
        Assert.Equal(high, interval.High, 1e-4);
    }

    /// <summary>The jackknife of a mean is Student's interval: here 3 ± 2.776 √(2.5 / 5).</summary>
    [Fact]
    public void TheJackknifeOfAMeanIsStudents()
    {
        var interval = Interval.OfJackknife(3, [.. Enumerable.Range(1, 5).Select(left => (15 - left) / 4.0)]);
        Assert.Equal(1.037, interval.Low, 1e-3);
        Assert.Equal(4.963, interval.High, 1e-3);
    }

    [Fact]
    public void TheIntervalOfASigmaHoldsTheTrueOne19TimesIn20()
    {
        const int Trials = 4000, Samples = 6;
        var random = new RandomStream(8);
        double Rms() => Math.Sqrt(Enumerable.Range(0, Samples).Average(_ => Math.Pow(random.NextGaussian(), 2)));
        Near.Count(
            0.05 * Trials, Enumerable.Range(0, Trials).Count(_ => Interval.OfSigma(Rms(), Samples) is { Low: > 1 } or { High: < 1 }));
    }

    [Fact]
    public void FramesThatFailTogetherCountAsTheirSamples()
    {
        // Two of ten samples fail in all their hundred frames.
        double[] withoutEach = [.. Enumerable.Range(0, 10).Select(sample => (sample < 2 ? 8 : 7) / 9.0)];
        Assert.InRange(Interval.OfShare(0.8, 1000, withoutEach).Low, 0.4, 0.55);
    }
}
