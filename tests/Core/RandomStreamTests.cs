using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using Vbn.Core.Random;

namespace Vbn.Tests;

public class RandomStreamTests
{
    [Fact]
    public void EachVectorLaneIsAPlainStream()
    {
        const int Lanes = 4;
        var seeds = new RandomStream(7);
        RandomStream[] plain = [.. Enumerable.Range(0, Lanes).Select(_ => new RandomStream(seeds.NextBits()))];
        var blocks = new RandomBlocks(7);
        ulong[] words = new ulong[400];
        for (int word = 0; word < words.Length; word += Lanes)
        {
            blocks.NextBits().CopyTo(words, word);
        }

        Assert.Equal(Enumerable.Range(0, words.Length).Select(index => plain[index % Lanes].NextBits()).ToArray(), words);
    }

    [Fact]
    public void GaussianDrawsFillEveryBinAsTheoryHasIt()
    {
        const int Draws = 10_000_000;
        var random = new RandomStream(1);
        long[] bins = new long[56];
        for (int draw = 0; draw < Draws; draw++)
        {
            bins[(int)((random.NextGaussian() + 7) * 4)]++;
        }

        Assert.All(
            bins, (count, bin) => Near.Count(Draws * (Normal.CDF(0, 1, (bin + 1) / 4.0 - 7) - Normal.CDF(0, 1, bin / 4.0 - 7)), count));
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(3)]
    [InlineData(19.9)]
    [InlineData(20)]
    [InlineData(700)]
    public void PoissonDrawsFillEveryBinAsTheoryHasIt(double mean)
    {
        const int Draws = 500_000;
        var random = new RandomStream(2);
        long[] bins = new long[1000];
        for (int draw = 0; draw < Draws; draw++)
        {
            bins[(int)random.NextPoisson(mean, Math.Exp(-mean))]++;
        }

        Assert.All(bins, (count, value) => Near.Count(Draws * Poisson.PMF(mean, value), count));
    }

    [Fact]
    public void EveryPartOfAKeyGivesAnotherStream()
    {
        ulong[] first =
        [
            .. from seed in Enumerable.Range(0, 10)
               from sample in Enumerable.Range(0, 10)
               from frame in Enumerable.Range(0, 10)
               from purpose in Enum.GetValues<RandomPurpose>()
               select new RandomKey(seed, sample, frame).Stream(purpose).NextBits(),
        ];
        Assert.Equal(first.Length, first.Distinct().Count());
    }
}
