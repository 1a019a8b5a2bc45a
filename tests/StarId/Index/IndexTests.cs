using Vbn.Core.Random;
using Vbn.Core.Stars;
using Vbn.StarId.Index;
using Vbn.StarId.Search;

namespace Vbn.Tests;

public class IndexTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3000)]
    public void TheKVectorFindsWhatBruteForceFinds(int count)
    {
        var random = new RandomStream(1);
        float[] values = [.. Enumerable.Range(0, count).Select(_ => (float)Math.Round(Math.Pow(random.NextUniform(), 3), 3)).Order()];
        var kVector = new KVector(values);
        for (int trial = 0; trial < 1000; trial++)
        {
            double low = count > 0 && trial % 2 == 0 ? values[random.NextBelow(count)] : random.NextUniform(-0.2, 1.2);
            double high = low + (trial % 4 == 0 ? 0 : random.NextUniform(-0.01, 0.3));
            Assert.Equal(Array.FindAll(values, value => value >= low && value <= high), values[kVector.Find(low, high)]);
        }
    }

    [Fact]
    public void ThePairIndexHoldsEveryPairOfASeparation()
    {
        PairIndex pairs = Paper.Index.Pairs;
        int[] usable = [.. Enumerable.Range(0, pairs.Directions.Length).Where(star => !Paper.Index.Catalog.IsCrowded(star))];
        IEnumerable<(int, int)> expected =
            from first in usable
            from second in usable
            where first < second
                && (float)pairs.Separation(first, second) is > 0.199f and < 0.201f
            select (first, second);
        Assert.Equal(expected, pairs.Near(0.2, 0.001).ToArray().Select(pair => (pair.First, pair.Second)).Order());
    }

    [Fact]
    public void ThePyramidTriesEveryTriangleOnce()
    {
        (int I, int J, int K)[] triangles = [.. PyramidSearch.Triangles(7)];
        Assert.Equal([(0, 1, 2), (1, 2, 3), (2, 3, 4)], triangles[..3]);
        Assert.Equal((35, 35), (triangles.Length, triangles.Distinct().Count(one => one.I < one.J && one.J < one.K && one.K < 7)));
    }

    [Fact]
    public void StarsCloserThanAPixelBecomeOne()
    {
        // α Centauri A and B, V −0.01 and 1.35, together V −0.28.
        Star[] alphaCentauri = [.. Paper.Index.Catalog.Stars.ToArray().Where(star => star.Hip is 71683 or 71681)];
        Assert.Equal(-0.28, Assert.Single(alphaCentauri).Magnitude, 0.01);
    }

    [Fact]
    public void TheIndexGoesFainterForANarrowField()
    {
        Assert.Equal(5.5, new StarIndex(Paper.Camera, new(), Paper.Start).IndexMagnitude, 0.02);
        Assert.InRange(
            new StarIndex(CameraModel.FromFieldOfView(1024, 768, Angle.FromDegrees(11.4)), new(), Paper.Start).IndexMagnitude, 6.5, 7);
    }
}
