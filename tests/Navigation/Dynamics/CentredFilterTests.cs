using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Random;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;

namespace Vbn.Tests;

public sealed class CentredFilterTests
{
    private const double Day = 86_400;
    private static readonly Epoch Start = SmallAsteroid.Start;

    [Theory]
    [InlineData(1000, 0)]
    [InlineData(1.1, 3e6)]
    public void AThousandStepsBesideASmallAsteroidHoldAMillimetre(double orbitAu, double radiationGmKm3S2)
    {
        var rock = new SmallAsteroid(orbitAu);
        var forces = new Forces(rock.Ephemeris, new(ForceSelection.AllBodies, radiationGmKm3S2, Relativity: true));
        ExtendedKalmanFilter filter = NewFilter(rock.Orbit, 1e-3, 1e-8, forces);

        for (int step = 1; step <= 1000; step++)
        {
            filter.PropagateTo(Start.PlusSeconds(step * 3 * Day / 1000));
            filter.Apply(new(filter.Epoch, default, 0, 0));
            filter.Update(Position(filter.Snapshot.CentredOrbit, 1e-3));
        }

        StateVector expected = radiationGmKm3S2 == 0 ? SmallAsteroid.Ellipse(3 * Day) : rock.Perturbed(3 * Day, radiationGmKm3S2);
        Assert.Equal("rock", filter.State.Centre.Name);
        Near.Equal(expected.PositionKm, filter.State.FromCentre.PositionKm, SmallAsteroid.MillimetreKm);
        Near.Equal((rock.At(filter.Epoch) + expected).PositionKm, filter.Estimate.State.PositionKm, 1e-4);
    }

    [Fact]
    public void AnAsteroidsGmIsEstimated()
    {
        const double TrueGm = 1.01 * SmallAsteroid.GmKm3S2;
        var rock = new SmallAsteroid(change: row => row with { GmSigmaKm3S2 = 0.05 * row.GmKm3S2 });
        var real = new Forces(rock.Ephemeris.WithErrors([(rock.Body, new() { GmError = 0.01 })], Start), new([], 0));
        ExtendedKalmanFilter filter =
            NewFilter(rock.Orbit, 1e-4, 1e-8, new(rock.Ephemeris, new([], 0)), [.. AsteroidGm.Parts(rock.Ephemeris, block => block)]);
        var random = new RandomStream(3);

        OrbitState truth = rock.Orbit;
        for (int step = 1; step <= 100; step++)
        {
            truth = real.Coast(truth, Start.PlusSeconds(step * 1000));
            filter.PropagateTo(truth.Epoch);
            filter.Update(Position(truth + new StateVector(1e-4 * random.NextGaussianVector(), default), 1e-4));
        }

        Readout readout = Assert.Single(filter.Layout.Blocks.Single(block => block.Name == "gm.rock").Readouts);
        double sigma = filter.Snapshot.Sigma("gm.rock");
        Assert.InRange(sigma / TrueGm, 1e-6, 1e-4);
        Assert.Equal(TrueGm, readout.Nominal + filter.State["gm.rock"], 3 * sigma);
    }

    /// <summary>Half as much mass again changes the gradient too, which the orbit's partials must follow.</summary>
    [Fact]
    public void TheTransitionMatchesFiniteDifferencesWithAnEstimatedGm()
    {
        var rock = new SmallAsteroid(change: row => row with { GmSigmaKm3S2 = row.GmKm3S2 });
        var forces = new Forces(rock.Ephemeris, new([], 0));
        Propagator propagator = NewFilter(rock.Orbit, 1, 1, forces, [.. AsteroidGm.Parts(rock.Ephemeris, block => block)]).Propagator;
        StateValues state = propagator.Layout.Prior.With("gm.rock", 0.5 * SmallAsteroid.GmKm3S2);
        Propagation Moved(Vector<double> change) => propagator.Propagate(state.Plus(change.AsArray()), Start, Start.PlusSeconds(2e4));

        Assert.All([(0, 1e-5), (4, 1e-9), (6, 1e-13)], ((int Column, double Size) probe) =>
        {
            Vector<double> change = Vector<double>.Build.Dense(7, column => column == probe.Column ? probe.Size : 0);
            Vec3 foreseenKm = Vec3.From((Moved(0 * change).Transition * change).AsArray());
            Near.Equal(foreseenKm, Vec3.From(Moved(change).State.Minus(Moved(-change).State)) / 2, 1e-4 * foreseenKm.Length);
        });
    }

    /// <summary>
    /// With no process noise the smoothed states lie on one orbit. The start is so far off that the passes enter the sphere at other nodes.
    /// </summary>
    [Fact]
    public void TheSmootherCrossesAChangeOfCentre()
    {
        var forces = new Forces(Ephemeris.Bundled, new([Body.Mars], 0));
        OrbitState truth = OrbitState.About(Body.Mars, Start, new(new(1.5e6, 2e4, 0), new(-3, 0, 0)), Ephemeris.Bundled);
        OrbitState guess = (truth + new StateVector(new(2e5, 0, 0), default)).Recentred(Body.Sun, Ephemeris.Bundled);
        var random = new RandomStream(5);
        ArcNode NodeAt(int index)
        {
            var error = new StateVector(random.NextGaussianVector(), default);
            OrbitState seen = forces.Coast(truth, Start.PlusSeconds(index * Day / 4)) + error;
            return new(seen.Epoch, index < 10 ? [] : [new(Position(seen, 1), isUsed: true)]);
        }

        ArcNode[] nodes = [.. Enumerable.Range(0, 20).Select(NodeAt)];
        using var fit = new ArcFit(nodes, () => NewFilter(guess, 2e5, 0.1, forces), Ephemeris.Bundled, RecordStore.InMemory);
        fit.Pass();
        Assert.True(fit.Converge(gateSigma: 0));

        Assert.Equal([Body.Sun, Body.Mars], [fit.Smoothed(0).Values.Centre, fit.Final.Values.Centre]);
        Assert.All(nodes.Index(), node =>
        {
            StateSnapshot smoothed = fit.Smoothed(node.Index);
            Assert.Equal(node.Item.Epoch, smoothed.Epoch);
            Near.Equal(default, (smoothed.CentredOrbit - forces.Coast(fit.Final.CentredOrbit, smoothed.Epoch)).PositionKm, 0.05);
            Near.Equal(default, (smoothed.CentredOrbit - forces.Coast(truth, smoothed.Epoch)).PositionKm, 5 * smoothed.Sigma("orbit"));
        });
    }

    [Fact]
    public void AStepAboutAReferenceWithAnotherCentreGivesTheSameState()
    {
        var forces = new Forces(Ephemeris.Bundled, new([Body.Mars], 0));
        OrbitState start = OrbitState.About(Body.Mars, Start, new(new(1e5, 0, 0), new(0, 1, 0)), Ephemeris.Bundled);
        ExtendedKalmanFilter free = NewFilter(start, 10, 1e-3, forces), led = free.Copy();
        StateValues Reference() =>
            led.State.With((led.Snapshot.CentredOrbit + new StateVector(Vec3.UnitX, default)).Recentred(Body.Sun, Ephemeris.Bundled));

        free.PropagateTo(Start.PlusSeconds(1e4));
        led.PropagateTo(free.Epoch, Reference());
        Formula position = Position(free.Snapshot.CentredOrbit + new StateVector(new(0, 5, 0), default), 1);
        free.Update(position);
        led.Update(position, reference: Reference());

        Near.Equal(free.State.FromCentre.PositionKm, led.State.FromCentre.PositionKm, 1e-5);
    }

    [Fact]
    public void AFallAndARunawayAreReturnedValues()
    {
        var rock = new SmallAsteroid(orbitAu: 1000);
        var forces = new Forces(rock.Ephemeris, new([], 0));
        ExtendedKalmanFilter falling = NewFilter(rock.Orbit with { FromCentre = new(Vec3.UnitZ, default) }, 1, 1, forces);
        ExtendedKalmanFilter running = NewFilter(rock.Orbit, 1, 1e3, forces);

        Assert.False(falling.TryPropagateTo(Start.PlusSeconds(Day), out _));
        Assert.True(running.TryPropagateTo(Start.PlusSeconds(1), out _));
        Formula far = Position(running.Snapshot.CentredOrbit + new StateVector(new(1e6, 0, 0), default), 1);
        Assert.Null(running.TryUpdate(far));

        Assert.Contains("falls", falling.Breakdown?.Reason);
        Assert.Contains("runs away", Assert.Throws<InputException>(() => running.Update(far)).Message);
    }

    private static ExtendedKalmanFilter NewFilter(
        OrbitState start, double sigmaKm, double sigmaKmS, Forces forces, params IDynamicsPart[] more)
    {
        var motion = new OrbitMotion(StateBlock.OfCentredOrbit(start, sigmaKm, sigmaKmS), forces);
        return new(new([motion, .. more], []), start.Epoch, forces.Ephemeris, new());
    }

    private static Formula Position(OrbitState seen, double sigmaKm) => new(state => (
        Vector<double>.Build.Dense((seen - state.OrbitAt(seen.Epoch)).ToArray()[..3]),
        Matrix<double>.Build.DenseIdentity(3, 6), sigmaKm * sigmaKm * Matrix<double>.Build.DenseIdentity(3)));
}
