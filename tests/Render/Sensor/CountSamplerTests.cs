using MathNet.Numerics.Distributions;
using Vbn.Render.Sensor;

namespace Vbn.Tests;

public class CountSamplerTests
{
    /// <summary>The narrow ones are drawn by comparison with the edges of the common counts, and the wide one from the table.</summary>
    [Theory]
    [InlineData(2, 0.6)]
    [InlineData(75, 3.4)]
    [InlineData(75, 12)]
    public void EachCountComesAsOftenAsItsChanceSays(double meanDn, double sigmaDn)
    {
        double[] cumulative = [.. Enumerable.Range(0, 200).Select(count => Normal.CDF(meanDn, sigmaDn, count + 0.5)), 1];
        ushort[] pixels = new ushort[1 << 22];
        new CountSampler(cumulative).Fill(pixels, 11);
        long[] seen = new long[cumulative.Length];
        Array.ForEach(pixels, count => seen[count]++);
        Assert.All(
            seen, (times, count) => Near.Count(pixels.Length * (cumulative[count] - cumulative.ElementAtOrDefault(count - 1)), times));
    }
}
