using Vbn.ImageProcessing.Pixels;

namespace Vbn.Tests;

public class RanksTests
{
    /// <summary>Rounding makes many of the values equal, and some of them zero.</summary>
    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 1e-30)]
    [InlineData(61, 1)]
    [InlineData(256, 1e30)]
    public void EveryRankIsThatOfSorting(int count, double scale)
    {
        var random = new Random(count);
        float[] values = [.. Enumerable.Range(0, count).Select(_ => (float)(scale * Math.Round(40 * random.NextDouble() - 20)))];
        float[] sorted = [.. values.Order()];
        Assert.All(Enumerable.Range(0, count), rank =>
        {
            Assert.True(sorted[rank] == Ranks.At(values, rank));
            double sum = sorted[..(rank + 1)].Sum(value => Math.Abs((double)value));
            Assert.Equal(sum / scale, Ranks.SumOfSmallest(values, rank + 1, Math.Abs) / scale, 1e-9);
        });

        float[] middle = sorted[(count / 4)..^(count / 4)];
        Assert.Equal(middle.Average(value => (double)value) / scale, Ranks.MiddleHalf(values).Mean / scale, 1e-9);
    }

    /// <summary>Some archives fill a lost pixel with the most negative float.</summary>
    [Theory]
    [InlineData(float.MinValue, float.MaxValue)]
    [InlineData(float.NegativeInfinity, float.PositiveInfinity)]
    public void NoOutlierMovesTheMiddleHalf(float low, float high) =>
        Assert.Equal(4.5, Ranks.MiddleHalf([4, low, 6, 2, high, 3, 7, 5]).Mean);

    [Fact]
    public void TheEndsOfTheRangeHaveTheirRanksToo()
    {
        float[] sorted =
            [float.NegativeInfinity, float.MinValue, -float.Epsilon, float.Epsilon, 2e38f, float.MaxValue, float.PositiveInfinity];
        Assert.Equal(sorted, Enumerable.Range(0, sorted.Length).Select(rank => Ranks.At([.. Enumerable.Reverse(sorted)], rank)));
    }
}
