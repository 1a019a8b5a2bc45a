using Vbn.Core.Ephemerides;
using Vbn.Core.Settings;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Integrity;
using Vbn.Pipeline.Arc;

namespace Vbn.Tests;

public class OrbitIntegrityTests
{
    private const int Last = MadeArc.Count - 1;

    private static readonly MadeArc Clean = new() { Filter = new MadeArc().Filter with { GateSigma = 0 } };

    /// <summary>Each is the same flight with one fault, at some share of its largest plausible size.</summary>
    private static (MadeArc Arc, double Size) Planted(Input input) => input switch
    {
        Input.TimeScale => (Clean with { ClockAheadS = 69.184 }, 1),
        Input.Thrust => (Clean with { LeakKmS2 = 1e-10 * Vec3.UnitX }, 0.01),
        Input.Burns => (Clean with { BurnKmS = 2e-4 * Vec3.UnitX }, 0.02),
        _ => (Clean with { Start = Clean.Start with { PositionKm = Clean.Start.PositionKm - 9000 * Vec3.UnitX } }, 0.03),
    };

    [Theory]
    [InlineData("TimeScale", 0)]
    [InlineData("Thrust", 0)]
    [InlineData("Burns", 2)]
    [InlineData("Start", 0)]
    public void AFaultMovesTheOrbitAsSolvingAgainWithItDoes(string name, int which)
    {
        Input input = Enum.Parse<Input>(name);
        (MadeArc faulty, double size) = Planted(input);
        using OrbitSolution clean = Clean.Solved(), spoilt = faulty.Solved();
        InputFault fault = PossibleFaults.Of(clean).Where(one => one.Input == input).ElementAt(which);
        using var response = new FaultResponse(clean.Fit, [fault], Ephemeris.Bundled, RecordStore.InMemory);

        Assert.All([10, Last], reading =>
        {
            // The error is that at the time which a reading is stamped with, and the truth has moved on by then.
            Vec3 movedOnKm = faulty.ClockAheadS * Clean.Truths().ElementAt(reading).VelocityKmS;
            Vec3 movedKm = (faulty.ErrorAt(spoilt, reading) - Clean.ErrorAt(clean, reading)).PositionKm - movedOnKm;
            Near.Equal(movedKm, size * response.ErrorsAt(clean.NodeOf(reading))(fault)[0].PositionKm, 0.06 * movedKm.Length);
        });

        // The score of the faulty flight grows by the information times the size.
        using var shown = new FaultResponse(spoilt.Fit, [fault], Ephemeris.Bundled, RecordStore.InMemory);
        static double FirstOf(FaultEvidence evidence, double[] values) => evidence.Axes.Row(0).Zip(values, (a, b) => a * b).Sum();
        FaultEvidence before = response.EvidenceOf(fault), after = shown.EvidenceOf(fault);
        double information = FirstOf(before, [.. before.Axes.Row(0).Zip(before.Information, (a, b) => a * b)]);
        Near.Share(size * information, FirstOf(after, after.Score) - FirstOf(before, before.Score), 0.1);
    }

    [Fact]
    public void WithEveryInputCheckedTheBoundIsThatOfTheClaim()
    {
        using OrbitSolution solution = Clean.Solved();
        var all = new NameList([.. Enum.GetValues<Input>().Select(IntegritySettings.NameOf)]);
        using OrbitIntegrity trusting = IntegrityOf(solution, new() { Checked = all }), doubting = IntegrityOf(solution, new());
        var claimed = ProtectionLevel.Of(solution.Fit.Final.Orbit);

        Assert.Equal(claimed, trusting.At(solution.Fit.EndNode, solution.Fit.Final.Orbit));
        Assert.Empty(trusting.AtEnd(solution.Fit.EndNode, solution.Fit.Final.Orbit).Unchecked);
        Assert.True(doubting.At(solution.Fit.EndNode, solution.Fit.Final.Orbit).PositionKm > 1.5 * claimed.PositionKm);
    }

    private static OrbitIntegrity IntegrityOf(OrbitSolution solution, IntegritySettings settings) =>
        new(solution.Fit, PossibleFaults.Of(solution), settings, Ephemeris.Bundled, RecordStore.InMemory);
}
