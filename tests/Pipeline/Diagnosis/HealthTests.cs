using Vbn.Pipeline.Diagnosis;

namespace Vbn.Tests;

public class HealthTests
{
    [Fact]
    public void AnArcAsStatedHasNoSymptom()
    {
        Health health = new MadeArc().Inquiry().Health;
        Assert.True(health.FitsWell);
        Assert.False(health.IsTroubled);
        Assert.Equal(2 * health.Statistics.Used, health.Statistics.Freedom);

        // χ² for each of 180 degrees of freedom has a deviation of √(2/180).
        Assert.Equal(1, health.Statistics.Ratio, 3 * Math.Sqrt(2.0 / 180));
    }

    [Fact]
    public void NoiseOfTwiceTheStatedIsFourTimesTheVariance()
    {
        var arc = new MadeArc { NoiseArcsec = 2 * MadeArc.StatedArcsec };
        Health health = (arc with { Filter = arc.Filter with { GateSigma = 0 } }).Inquiry().Health;
        Assert.False(health.FitsWell);
        Near.Share(4, health.NoiseFactor, 3 * Math.Sqrt(2.0 / 180));
    }

    [Fact]
    public void AStartBeyondItsDeviationsIsContradicted()
    {
        var arc = new MadeArc();
        var start = arc.Start with { PositionKm = arc.Start.PositionKm + new Vec3(0, 0, 30_000) };
        Assert.True((arc with { Start = start }).Inquiry().Health.ContradictsStart);
    }

    [Fact]
    public void ASmallBurnShowsThoughMostSightingsStillFit()
    {
        Health health = new MadeArc { BurnKmS = new(0, 0, 0.002) }.Inquiry().Health;
        Assert.True(health.SuggestsBurn);
        Assert.True(health.IsTroubled);
    }
}
