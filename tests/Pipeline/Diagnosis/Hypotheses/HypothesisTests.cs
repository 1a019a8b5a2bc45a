using Vbn.Core.Dynamics;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Integrity;
using Vbn.Navigation.State;
using Vbn.Pipeline.Diagnosis;
using Vbn.Pipeline.Diagnosis.Hypotheses;

namespace Vbn.Tests;

/// <summary>Each hypothesis mends the fault that it is for, says how large that is, and mends no other.</summary>
public class HypothesisTests
{
    private static readonly MadeArc Late = new() { ClockAheadS = 7200 };
    private static readonly MadeArc Burnt = new() { BurnKmS = new(0, 0.012, 0.016) };

    [Fact]
    public void NoneIsTriedOnAnArcAsStated()
    {
        Inquiry inquiry = new MadeArc().Inquiry();
        IHypothesis[] all = [new StartHypothesis(), new ClockHypothesis(), new BurnHypothesis(), new ForcesHypothesis()];
        Assert.Empty(all.SelectMany(hypothesis => hypothesis.Test(inquiry)));
    }

    [Fact]
    public void TheClockIsFoundToBeWholeHoursAhead()
    {
        Explanation best = Mending(new ClockHypothesis(), Late)[0];
        Assert.Equal(Cause.Clock, best.Cause);
        Assert.StartsWith("The times fit if they are 7,200 s earlier.", best.Message);
        Assert.Null(best.Relaxation);
    }

    [Fact]
    public void ABurnIsFoundWithItsTimeAndItsSize()
    {
        Explanation best = Mending(new BurnHypothesis(), Burnt)[0];
        (Impulse impulse, Vec3 foundKmS, _) = Assert.Single(best.Trial.Jumps.Manoeuvres);
        Assert.Equal(Cause.Manoeuvre, best.Cause);
        Assert.Equal(0, impulse.Epoch.SecondsSince(MadeArc.TimeOf(MadeArc.Count / 2)), 3 * MadeArc.GapS);
        Near.Equal(Burnt.BurnKmS, foundKmS, 0.003);
    }

    [Fact]
    public void TwoBurnsAreFoundEachAtItsOwnTime()
    {
        Explanation best = Mending(new BurnHypothesis(), Burnt with { SecondBurnKmS = new(0.02, 0, -0.01) })[0];
        double[] readings = [.. best.Trial.Jumps.Manoeuvres.Select(one => one.Impulse.Epoch.SecondsSince(Paper.Start) / MadeArc.GapS)];
        Assert.Equal([MadeArc.Count / 2, 3 * MadeArc.Count / 4], readings, (expected, found) => Math.Abs(expected - found) < 4);
    }

    [Fact]
    public void AClockThatDriftsIsFoundWithItsRate()
    {
        Explanation best = Mending(new SightingFaultHypothesis(Input.ClockDrift), new() { ClockDrift = 20.0 / 86_400 })[0];
        Assert.Matches("the clock gains (19|20|21) s a day", best.Message);
    }

    [Fact]
    public void ABiasIsFoundInTheBeaconThatHasIt()
    {
        Vec3 biasRad = Angle.FromArcseconds(10 * MadeArc.StatedArcsec).Radians * Rotation.EclipticToIcrf.Matrix.Transposed().Row2;
        Explanation best = Mending(new SightingFaultHypothesis(Input.Bias), new() { BiasRad = biasRad })[0];
        Assert.Matches(@"those of mars are all off alike, by (9\.\d|10|11) times", best.Message);
    }

    [Fact]
    public void AStartOnEclipticAxesIsReadAgain()
    {
        var arc = new MadeArc();
        InitialStateSettings mislabelled = arc.Start.With(Rotation.EclipticToIcrf.Inverse() * Paper.StartState);
        Explanation best = Mending(new StartHypothesis(), arc with { Start = mislabelled })[0];
        Assert.Contains("write frame = \"ecliptic\" in [initial_state]", best.Message);
    }

    [Fact]
    public void AStartThatIsTooSureIsWidenedAndFound()
    {
        var arc = new MadeArc();
        InitialStateSettings start = arc.Start.With(Paper.StartState + new StateVector(new(0, 0, 100_000), default));
        Explanation best = Mending(new StartHypothesis(), arc with { Start = start })[0];
        Assert.NotNull(best.Relaxation);
        Near.Equal(Paper.StartState.PositionKm, best.Trial.Start.State.PositionKm, 5000);
    }

    [Fact]
    public void ALeakIsASteadyAccelerationOfItsOwnSize()
    {
        Explanation best = Mending(new ForcesHypothesis(), new() { LeakKmS2 = new(0, 0, 1e-8) })[0];
        Assert.Contains("steady acceleration of 1.0e-8 km/s²", best.Message);
    }

    [Fact]
    public void AClockIsNoBurnAndABurnIsNoClock()
    {
        Assert.Empty(Mending(new BurnHypothesis(), Late));
        Assert.Empty(Mending(new ClockHypothesis(), Burnt));
    }

    private static List<Explanation> Mending(IHypothesis hypothesis, MadeArc arc) =>
        [.. hypothesis.Test(arc.Inquiry()).Where(one => one.Trial.FitsWell).OrderBy(one => one.Cost)];
}
