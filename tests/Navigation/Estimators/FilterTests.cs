using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Random;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;

namespace Vbn.Tests;

public class FilterTests
{
    private static readonly FilterSettings Settings = new();
    private static readonly Forces Forces = new(Ephemeris.Bundled, new(ForceChoice.PaperBodies.Bodies, 3e6));
    private static readonly Vector<double> Start = Vector<double>.Build.Dense([.. Paper.StartState.ToArray(), 0, 0, 0, 0, 0, 0]);
    private static readonly Vector<double> Sigmas = Vector<double>.Build.Dense(12, index => index < 3 ? 1e4 : index < 6 ? 0.1 : 1e-11);

    [Fact]
    public void TheTransitionMatrixMatchesFiniteDifferences()
    {
        var propagator = NewPropagator(Settings);
        Epoch end = Paper.Start.PlusSeconds(20 * 86_400);
        Matrix<double> transition = propagator.Move(Start, Paper.Start, end).Transition;
        for (int column = 0; column < 12; column++)
        {
            var step = Vector<double>.Build.Dense(12, index => index != column ? 0 : column < 3 ? 100 : column < 6 ? 1e-4 : 1e-9);
            Vector<double> difference = (propagator.Move(Start + step, Paper.Start, end).State
                - propagator.Move(Start - step, Paper.Start, end).State) / 2;
            for (int block = 0; block < 12; block += 3)
            {
                Vector<double> expected = difference.SubVector(block, 3);
                Assert.InRange((expected - (transition * step).SubVector(block, 3)).L2Norm(), 0, 1e-5 * expected.L2Norm());
            }
        }
    }

    [Fact]
    public void ProcessNoiseGrowsAsTheoryHasIt()
    {
        const double Day = 86_400, Span = 2 * Day;
        Matrix<double> noise = NewPropagator(Settings).Move(Start, Paper.Start, Paper.Start.PlusSeconds(Span)).Noise;
        static double OfVelocity(double tau) =>
            1e-22 * tau * (2 * Span - tau * (3 - 4 * Math.Exp(-Span / tau) + Math.Exp(-2 * Span / tau)));
        Near.Share(1e-22 * (1 - Math.Exp(-2 * Span / Day)), noise[6, 6], 1e-4);
        Near.Share(1e-22 * (1 - Math.Exp(-2 * Span / (10 * Day))), noise[11, 11], 1e-4);
        Near.Share(OfVelocity(Day) + OfVelocity(10 * Day), noise[3, 3], 1e-3);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1e4, 1e2)]
    [InlineData(1.5e8, 5e6)]
    public void UpdatesEqualBatchLeastSquaresInAnyUnits(double lengthKm, double timeS)
    {
        var random = new RandomStream(1);
        ExtendedKalmanFilter filter = Filter(Settings with { LengthUnitKm = lengthKm, TimeUnitS = timeS });
        Matrix<double> information = Matrix<double>.Build.DenseOfDiagonalVector(1 / Sigmas.SubVector(0, 6).PointwisePower(2));
        Matrix<double> noise = Matrix<double>.Build.Dense(2, 2, [1, 0.3, 0.3, 2]);
        var weighted = Vector<double>.Build.Dense(6);
        for (int update = 0; update < 5; update++)
        {
            var jacobian = Matrix<double>.Build.Dense(2, 6, (_, column) => 5 * random.NextGaussian() / Sigmas[column]);
            var measured = Vector<double>.Build.Dense(2, _ => 5 * random.NextGaussian());
            filter.Update(new Formula(state => (measured - jacobian * Offset(state.Orbit), jacobian, noise)));
            information += jacobian.Transpose() * noise.Solve(jacobian);
            weighted += jacobian.Transpose() * noise.Solve(measured);
        }

        Matrix<double> covariance = information.Inverse();
        Assert.All(Enumerable.Range(0, 6), index =>
        {
            Assert.Equal((covariance * weighted)[index], Offset(filter.Estimate.State)[index], 1e-8 * Sigmas[index]);
            Near.Share(covariance[index, index], filter.Estimate.Covariance[index, index], 1e-8);
        });
    }

    [Theory]
    [InlineData(2.9, 2.9, true)]
    [InlineData(0, -3.1, false)]
    public void TheGateJudgesEachAxis(double xSigmas, double ySigmas, bool isAccepted)
    {
        ExtendedKalmanFilter filter = Filter(Settings);
        StateVector before = filter.Estimate.State;
        InnovationCheck check = filter.Update(
            new Formula(_ => (Math.Sqrt(2e8) * Vector<double>.Build.Dense([xSigmas, ySigmas]), Matrix<double>.Build.DenseIdentity(2, 6),
                1e8 * Matrix<double>.Build.DenseIdentity(2))),
            Settings.GateSigma);
        Assert.Equal((isAccepted, isAccepted), (check.IsAccepted, filter.Estimate.State != before));
        Assert.Equal(xSigmas * xSigmas + ySigmas * ySigmas, check.NormalisedSquare, 1e-9);
    }

    [Fact]
    public void AnIteratedUpdateMeetsANonlinearMeasurement()
    {
        // The measurement is exp(x / 10,000 km), all but exact, and its root is x = 10,000 km.
        double Found(int iterations)
        {
            ExtendedKalmanFilter filter = Filter(Settings with { UpdateIterations = iterations });
            filter.Update(new Formula(state => (
                Vector<double>.Build.Dense([Math.E - Math.Exp(Offset(state.Orbit)[0] / 1e4)]),
                Math.Exp(Offset(state.Orbit)[0] / 1e4) / 1e4 * Matrix<double>.Build.DenseIdentity(1, 6),
                Matrix<double>.Build.Dense(1, 1, 1e-12))));
            return Offset(filter.Estimate.State)[0];
        }

        Assert.Equal(1e4 * (Math.E - 1), Found(1), 0.1);
        Assert.Equal(1e4, Found(6), 0.1);
    }

    [Fact]
    public void TheSmoothedStartEqualsBatchLeastSquares()
    {
        Propagator NewCoast() =>
            new([new OrbitMotion(StateBlock.OfOrbit(Paper.StartState, 100, 1e-4), new(Ephemeris.Bundled, new([], 0)))], []);
        List<ArcNode> nodes = [new(Paper.Start, [])];
        var random = new RandomStream(2);
        var information = Matrix<double>.Build.DenseDiagonal(6, 6, index => index < 3 ? 1e-4 : 1e8);
        var weighted = Vector<double>.Build.Dense(6);
        foreach (Epoch epoch in Enumerable.Range(1, 4).Select(step => Paper.Start.PlusSeconds(step * 5 * 86_400)))
        {
            (Vector<double> coasted, Matrix<double> transition, _) = NewCoast().Move(Start.SubVector(0, 6), Paper.Start, epoch);
            var offsetKm = Vector<double>.Build.Dense(3, _ => 50 * random.NextGaussian());
            var position = new Formula(state => (
                coasted.SubVector(0, 3) + offsetKm - Vector<double>.Build.Dense(state.All[..3]),
                Matrix<double>.Build.DenseIdentity(3, 6), 100 * Matrix<double>.Build.DenseIdentity(3)));
            nodes.Add(new(epoch, [new(position, isUsed: true)]));
            information += transition.SubMatrix(0, 3, 0, 6).TransposeThisAndMultiply(transition.SubMatrix(0, 3, 0, 6)) / 100;
            weighted += transition.SubMatrix(0, 3, 0, 6).TransposeThisAndMultiply(offsetKm) / 100;
        }

        using var fit = new ArcFit(
            [.. nodes], () => new(NewCoast(), Paper.Start, Ephemeris.Bundled, Settings), Ephemeris.Bundled, RecordStore.InMemory);
        fit.Pass();
        StateEstimate smoothed = fit.Smoothed(0).Orbit;
        Matrix<double> covariance = information.Inverse();
        Assert.All(Enumerable.Range(0, 6), index =>
        {
            Assert.Equal((covariance * weighted)[index], Offset(smoothed.State)[index], 0.01 * Math.Sqrt(covariance[index, index]));
            Near.Share(covariance[index, index], smoothed.Covariance[index, index], 1e-4);
        });
    }

    private static Vector<double> Offset(StateVector state) => Vector<double>.Build.Dense((state - Paper.StartState).ToArray());

    private static Propagator NewPropagator(FilterSettings settings) =>
        new(Filters.Cruise(StateBlock.OfOrbit(Paper.StartState, 1e4, 0.1), Forces, settings), []);

    private static ExtendedKalmanFilter Filter(FilterSettings settings) =>
        new(NewPropagator(settings), Paper.Start, Ephemeris.Bundled, settings);
}
