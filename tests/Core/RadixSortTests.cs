using Vbn.Core.Random;

namespace Vbn.Tests;

public class RadixSortTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3000)]
    public void NumbersOfEitherSignAndAnySizeComeInTheOrderOfAStableSort(int count)
    {
        var random = new RandomStream(5);
        double Next(int index) => index % 3 == 0
            ? Math.Floor(random.NextUniform(1, 9))
            : random.NextGaussian() * Math.Pow(10, random.NextUniform(-200, 200));
        double[] values = [.. Enumerable.Range(0, count).Select(Next)];
        Assert.Equal(Enumerable.Range(0, count).OrderBy(place => values[place]), RadixSort.Order(values));
    }
}
