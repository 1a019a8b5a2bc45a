using Vbn.Simulation.Statistics;

namespace Vbn.Tests;

public class CaseStatisticsTests
{
    [Fact]
    public void ErrorsAreRootMeanSquaresThatIncludeTheBias()
    {
        ErrorSpread final = Of((1, 4), (7, 8)).Final!;
        Assert.Equal((5, 4, 6), (final.Error.PositionKm.X, final.Bias.PositionKm.X, final.Nees));
    }

    /// <summary>For two samples, tables of χ² with 12 degrees of freedom give 4.40 and 23.34.</summary>
    [Theory]
    [InlineData(2.1, "Cautious")]
    [InlineData(2.3, "Consistent")]
    [InlineData(11.6, "Consistent")]
    [InlineData(11.7, "Overconfident")]
    public void TheVerdictFollowsChiSquared(double nees, string verdict) =>
        Assert.Equal(verdict, Of((0, nees), (0, nees)).Verdict.ToString());

    /// <summary>With two times, the limit is the 99.5% point of χ² with 6 degrees of freedom, which tables give as 18.55.</summary>
    [Theory]
    [InlineData(18.4, "Consistent")]
    [InlineData(18.7, "Overconfident")]
    public void TheVerdictCoversTheWholeFlight(double midwayNees, string verdict)
    {
        var statistics = new CaseStatistics(new("one", Paper.Scenario));

        statistics.Add(0, new(new(), [new(1, default, default, midwayNees), new(2, default, default, 6)], [], [], [], []));

        Assert.Equal(verdict, statistics.Verdict.ToString());
    }

    private static CaseStatistics Of(params (double ErrorKm, double Nees)[] samples)
    {
        var statistics = new CaseStatistics(new("one", Paper.Scenario));
        foreach ((int sample, (double errorKm, double nees)) in samples.Index())
        {
            statistics.Add(sample, new(new(), [new(0, new(errorKm * Vec3.UnitX, default), default, nees)], [], [], [], []));
        }

        return statistics;
    }
}
