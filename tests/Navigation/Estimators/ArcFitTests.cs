using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Random;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Estimators.Forms;
using Vbn.Navigation.State;

namespace Vbn.Tests;

/// <summary>On a high orbit of the Earth, where one linearisation is not enough.</summary>
public class ArcFitTests
{
    private const double Day = 86_400, SigmaKm = 20;

    private static readonly Forces Forces = new(Ephemeris.Bundled, new([Body.Earth], 0));
    private static readonly StateVector TrueStart =
        Ephemeris.Bundled.Heliocentric(Body.Earth, Paper.Start) + new StateVector(new(2e5, 0, 0), new(0, 1.1, 0.4));

    [Fact]
    public void TheAnswerDoesNotDependOnTheStart()
    {
        Vec3 EndKm(Vec3 offKmS, bool iterates)
        {
            ArcNode[] afterAGap = [.. Positions().Where((_, day) => day is 0 or > 2)];
            using ArcFit fit = Fit(afterAGap, TrueStart + new StateVector(1e5 * offKmS, offKmS), sigmaKm: 1e6, sigmaKmS: 10);
            Assert.True(!iterates || fit.Converge(gateSigma: 0));
            return fit.Final.Values.Orbit.PositionKm;
        }

        (Vec3 one, Vec3 other) = (new(0.02, 0.02, 0), new(0, -0.02, 0.02));

        Near.Equal(EndKm(one, iterates: true), EndKm(other, iterates: true), 0.05);
        Near.Equal(Truth(12).PositionKm, EndKm(one, iterates: true), 2 * SigmaKm);
        Assert.True((EndKm(one, iterates: false) - EndKm(other, iterates: false)).Length > 5);
    }

    [Fact]
    public void AResidualIsJudgedAsIfItsSightingWereLeftOut()
    {
        ArcNode[] nodes = Positions();
        ArcObservation last = nodes[^1].Observations[0];
        using ArcFit fit = Fit(nodes, TrueStart);
        fit.Converge(gateSigma: 0);
        double whileUsed = last.ResidualSigmas;

        last.IsUsed = false;
        fit.Converge(gateSigma: 0);

        Near.Share(last.ResidualSigmas, whileUsed, 1e-3);
    }

    [Fact]
    public void EditingDropsABlunderAndTakesBackAGoodSighting()
    {
        ArcNode[] nodes = Positions(offKm: day => day == 4 ? new(15 * SigmaKm, 0, 0) : default);
        nodes[9].Observations[0].IsUsed = false;
        using ArcFit fit = Fit(nodes, TrueStart);

        fit.Converge(gateSigma: 4);

        Assert.Equal([4], nodes.Index().Where(node => node.Item.Observations is [{ IsUsed: false }]).Select(node => node.Index));
    }

    [Fact]
    public void AnUnknownBurnIsFoundAndAKnownOneIsMeasured()
    {
        Vec3 burnKmS = new(0.002, -0.001, 0.002);
        Epoch when = Paper.Start.PlusSeconds(6.5 * Day);
        StateVector after = Forces.Coast(TrueStart, Paper.Start, when) + new StateVector(default, burnKmS);
        ArcNode[] Burnt() => Positions(offKm: day => day < 7 ? default : (Forces.Coast(after, when, At(day)) - Truth(day)).PositionKm);

        using ArcFit clean = Fit(Positions(), TrueStart), unaware = Fit(Burnt(), TrueStart);
        ArcNode planned = new(when, [], new(when, 0.9 * burnKmS, 0, 0.001) { Name = "trim" });
        using ArcFit aware = Fit([.. Burnt().Append(planned).OrderBy(node => node.Epoch)], TrueStart);
        Array.ForEach([clean, unaware, aware], fit => fit.Converge(gateSigma: 0));

        Assert.InRange(clean.Jumps.Burn!.Significance, 0, 20);
        Assert.InRange(unaware.Jumps.Burn!.Significance, 100, double.MaxValue);
        Assert.Equal(when.TdbSeconds, unaware.Jumps.Burn.Epoch.TdbSeconds, Day);
        Vec3 suggestedKmS = Vec3.From(unaware.Jumps.Burn.Information.Solve(unaware.Jumps.Burn.Gradient).AsArray());
        Near.Equal(burnKmS, suggestedKmS, 0.3 * burnKmS.Length);
        (_, Vec3 errorKmS, Vec3 sigmaKmS) = Assert.Single(aware.Jumps.Manoeuvres);
        Assert.InRange(sigmaKmS.Length, 1e-5, 5e-4);
        Near.Equal(0.1 * burnKmS, errorKmS, 2 * sigmaKmS.Length);
    }

    [Theory]
    [InlineData(1, 0, 25)]
    [InlineData(10, 80, 130)]
    public void AStartThatIsFurtherOffThanItsPriorShows(double sigmas, double least, double most)
    {
        using ArcFit fit = Fit(Positions(), TrueStart + new StateVector(new(sigmas * 1000, 0, 0), default));
        fit.Converge(gateSigma: 0);

        Assert.InRange(fit.Jumps.StartSignificance, least, most);
    }

    /// <summary>One look at x + b, with both of variance 100² and a noise of 10²: Schmidt's equations by hand.</summary>
    [Theory]
    [InlineData("Standard")]
    [InlineData("B")]
    [InlineData("D")]
    public void AConsideredParameterKeepsItsValueAndItsVariance(string form)
    {
        var propagator = new Propagator(
            [new OrbitMotion(StateBlock.OfOrbit(default, 100, 1), null)], [new StateBlock("bias", 100) { Role = Role.Considered }]);
        var filter = new ExtendedKalmanFilter(propagator, default, Ephemeris.Bundled, new() { Form = Enum.Parse<FilterForm>(form) });

        filter.Update(new Formula(_ => (
            Vector<double>.Build.Dense([201.0]), Matrix<double>.Build.DenseOfRowArrays([1, 0, 0, 0, 0, 0, 1]),
                Matrix<double>.Build.Dense(1, 1, 100))));

        StateSnapshot after = filter.Snapshot;
        Assert.Equal(100, after.Values.Orbit.PositionKm.X, 1e-9);
        Assert.Equal((0, 100), (after.Values["bias"], Math.Round(after.Sigma("bias"), 9)));
        Assert.Equal(Math.Sqrt(1e4 - 1e8 / 20_100), after.Sigma(StateBlock.Orbit), 1e-9);
        Assert.Equal(-1e8 / 20_100, after.CovarianceOf(StateBlock.Orbit, "bias")[0, 0], 1e-6);
    }

    private static Epoch At(int day) => Paper.Start.PlusSeconds(day * Day);

    private static StateVector Truth(int day) => Forces.Coast(TrueStart, Paper.Start, At(day));

    /// <summary>A noisy position on each of twelve days.</summary>
    private static ArcNode[] Positions(Func<int, Vec3>? offKm = null)
    {
        var random = new RandomStream(7);
        List<ArcNode> nodes = [new(Paper.Start, [])];
        for (int day = 1; day <= 12; day++)
        {
            Vec3 measuredKm = Truth(day).PositionKm + SigmaKm * random.NextGaussianVector() + (offKm?.Invoke(day) ?? default);
            var position = new Formula(state => (
                Vector<double>.Build.Dense(new StateVector(measuredKm - state.Orbit.PositionKm, default).ToArray()[..3]),
                Matrix<double>.Build.DenseIdentity(3, 6), SigmaKm * SigmaKm * Matrix<double>.Build.DenseIdentity(3)));
            nodes.Add(new(At(day), [new(position, isUsed: true)]));
        }

        return [.. nodes];
    }

    /// <summary>After its first pass.</summary>
    private static ArcFit Fit(ArcNode[] nodes, StateVector start, double sigmaKm = 1000, double sigmaKmS = 0.01)
    {
        ExtendedKalmanFilter NewFilter() =>
            new(new([new OrbitMotion(StateBlock.OfOrbit(start, sigmaKm, sigmaKmS), Forces)], []), Paper.Start, Ephemeris.Bundled, new());
        var fit = new ArcFit(nodes, NewFilter, Ephemeris.Bundled, RecordStore.InMemory);
        fit.Pass();
        return fit;
    }
}
