using Vbn.Navigation.Checks;
using Vbn.Pipeline.Arc;
using Vbn.Pipeline.Diagnosis;

namespace Vbn.Tests;

public class SightingFindingsTests
{
    [Fact]
    public void ABeaconThatNeverFitsWhileTheOthersDoIsNamed()
    {
        Finding finding = Assert.Single(FindingsOf(new() { IsWild = index => index % 3 == 2 }));
        Assert.Equal(Cause.WrongBeacon, finding.Cause);
        Assert.StartsWith("30 of 30 sightings of venus", finding.Message, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void WhiteResidualsThatAreTooLargeAreNoise()
    {
        Finding finding = Assert.Single(FindingsOf(Ungated(new() { NoiseArcsec = 3 * MadeArc.StatedArcsec })));
        Assert.Equal(Cause.Noise, finding.Cause);
        Assert.Contains("directions.sigma_arcsec", finding.Message);
    }

    [Fact]
    public void ResidualsWithATrendAreNotCalledNoise()
    {
        Finding finding = Assert.Single(FindingsOf(Ungated(new() { BurnKmS = new(0, 0, 0.05) })));
        Assert.Equal(Cause.Unknown, finding.Cause);
    }

    [Fact]
    public void SymptomsThatAreExplainedNeedNoOtherCause() =>
        Assert.Empty(FindingsOf(Ungated(new() { NoiseArcsec = 3 * MadeArc.StatedArcsec }), isExplained: true));

    [Fact]
    public void AnArcAsStatedHasNone() => Assert.Empty(FindingsOf(new()));

    private static MadeArc Ungated(MadeArc arc) => arc with { Filter = arc.Filter with { GateSigma = 0 } };

    private static List<Finding> FindingsOf(MadeArc arc, bool isExplained = false)
    {
        using OrbitSolution solution = arc.Solved();
        return [.. SightingFindings.Of(solution, new(solution), isExplained)];
    }
}
