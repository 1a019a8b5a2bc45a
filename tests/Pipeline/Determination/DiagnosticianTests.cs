using Vbn.Core.Ephemerides;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.State;
using Vbn.Pipeline.Determination;
using Vbn.Pipeline.Diagnosis;

namespace Vbn.Tests;

public class DiagnosticianTests
{
    private static readonly MadeArc Burnt = new() { BurnKmS = new(0, 0.012, 0.016) };

    [Theory]
    [InlineData(1, "Good")]
    [InlineData(2, "Suspect")]
    [InlineData(5, "Failed")]
    public void TheVerdictWorsensWithTheNoiseAndNoCauseIsMadeUp(double timesStated, string verdict)
    {
        var arc = new MadeArc { NoiseArcsec = timesStated * MadeArc.StatedArcsec };
        var diagnostician = new Diagnostician((arc with { Filter = arc.Filter with { GateSigma = 0 } }).Inquiry());
        Assert.Equal(verdict, diagnostician.Verdict.ToString());
        Assert.Empty(diagnostician.Explanations);
        Assert.Null(diagnostician.Rescue);
    }

    [Fact]
    public void AFaultInAnInputIsNamedAndNeverMendedForTheUser()
    {
        var diagnostician = new Diagnostician(new MadeArc { ClockAheadS = 7200 }.Inquiry());
        Assert.Equal(Cause.Clock, diagnostician.Explanations[0].Cause);
        Assert.Equal(Verdict.Failed, diagnostician.Verdict);
        Assert.Null(diagnostician.Rescue);
    }

    [Fact]
    public void ABurnIsAllowedForAndTheOrbitThenHoldsTheTruth()
    {
        using var orbit = OrbitDetermination.Of(
            Burnt.Settings, Burnt.Start, Ephemeris.Bundled, Burnt.Readings(), RecordStore.InMemory,
            cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(Verdict.Good, orbit.Assessment.Verdict);
        Assert.True(Assert.Single(orbit.Assessment.Findings) is { Cause: Cause.Manoeuvre, IsAllowedFor: true });
        StateEstimate end = orbit.Health.Final.Orbit;
        Assert.True(ProtectionLevel.Of(end).Holds(end.State - Burnt.Truths().Last()));
    }

    [Fact]
    public void ABiasIsNamedThoughTheGateRefusedEverySightingThatHasIt()
    {
        var arc = new MadeArc { BiasRad = Angle.FromArcseconds(30 * MadeArc.StatedArcsec).Radians * Vec3.UnitZ };
        Inquiry inquiry = (arc with { Start = arc.Start with { SigmaPositionKm = 10, SigmaVelocityKmS = 1e-6 } }).Inquiry();
        Assert.InRange(inquiry.Health.Statistics.Rejected, MadeArc.Count / 3, MadeArc.Count / 2);

        Assert.Contains("those of mars are all off alike", new Diagnostician(inquiry).Explanations[0].Message);
    }

    [Theory]
    [InlineData(MadeArc.Count, true)]
    [InlineData(MadeArc.Count / 2, false)]
    public void AChangeThatFitsByLosingSightingsExplainsNothing(int kept, bool isExplanation)
    {
        Health trial = new MadeArc { Kept = kept }.Inquiry().Health;
        Assert.True(trial.FitsWell);

        Assert.Equal(isExplanation, new MadeArc().Inquiry().FitsWith(new(Cause.Frame, "", trial)));
    }

    [Fact]
    public void AThrustIsToldFromABurn()
    {
        var diagnostician = new Diagnostician(new MadeArc { LeakKmS2 = new(0, 0, 1e-8) }.Inquiry());
        Assert.Equal(Cause.Forces, Assert.Single(diagnostician.Explanations).Cause);
        Assert.Null(diagnostician.Rescue);
    }

    [Fact]
    public void NothingIsRelaxedForAUserWhoTurnedRecoveryOff()
    {
        var diagnostician = new Diagnostician((Burnt with { Filter = Burnt.Filter with { RecoverAfter = 0 } }).Inquiry());
        Assert.Equal(Cause.Manoeuvre, diagnostician.Explanations[0].Cause);
        Assert.NotEqual(Verdict.Good, diagnostician.Verdict);
        Assert.Null(diagnostician.Rescue);
    }
}
