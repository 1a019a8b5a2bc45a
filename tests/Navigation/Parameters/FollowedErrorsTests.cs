using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;

namespace Vbn.Tests;

public sealed class FollowedErrorsTests
{
    private const double Day = Constants.SecondsPerDay, SigmaKm = 100, RatePerS = 1.7e-7;
    private const string Offset = "ephemeris.rock";

    private static readonly Epoch Start = SmallAsteroid.Start;

    private static readonly SmallAsteroid Rock =
        new(change: row => row with { GmKm3S2 = 5, GmSigmaKm3S2 = 1, EphemerisSigmaKm = SigmaKm });

    private static readonly OrbitState Flyby = OrbitState.About(Rock.Body, Start, new(new(-4000, 500, 0), new(0.1, 0, 0)), Rock.Ephemeris);

    [Fact]
    public void AnErrorKeepsItsSizeAndIsSmooth()
    {
        var filter = new ExtendedKalmanFilter(Alone(Rock.Ephemeris, new(Rock.Body, RatePerS)), Start, Rock.Ephemeris, new());
        Propagation day = filter.Propagator.Propagate(filter.State, Start, Start.PlusSeconds(Day));
        filter.PropagateTo(Start.PlusSeconds(700 * Day));

        Near.Share(SigmaKm, filter.Snapshot.Sigma(Offset), 1e-6);
        Near.Share(RatePerS * SigmaKm, filter.Snapshot.Sigma(Offset, 3), 1e-6);

        // White noise in the third derivative, of density 12 n⁵ σ², adds that times t⁵ / 20.
        int column = filter.Layout.PlaceOf(Offset).Start;
        Near.Share(0.6 * SigmaKm * SigmaKm * Math.Pow(RatePerS * Day, 5), day.Noise[column, column], 0.05);
    }

    [Fact]
    public void ABodyPullsFromWhereTheStatePutsIt()
    {
        var offsetKm = new Vec3(150, -220, 90);
        Propagator propagator = Pulled();
        Epoch end = Start.PlusSeconds(Day);
        StateValues state = propagator.Layout.Prior.With(Offset, offsetKm.X, offsetKm.Y, offsetKm.Z, 0, 0, 0);

        Vec3 endKm = propagator.Propagate(state, Start, end).State.Orbit.PositionKm;

        Ephemeris moved =
            Rock.Ephemeris.Displaced((Body body, Epoch _, in StateVector _) => new(body == Rock.Body ? offsetKm : default, default));
        Vec3 Coasted(Ephemeris world) => new Forces(world, new([], 0)).Coast(Flyby.FromSun, Start, end).PositionKm;
        Near.Equal(Coasted(moved), endKm, 0.2);
        Assert.InRange((Coasted(Rock.Ephemeris) - endKm).Length, 1000, 5000);
    }

    [Fact]
    public void TheTransitionAgreesWithDifferences()
    {
        Propagator propagator = Pulled();
        Epoch end = Start.PlusSeconds(Day);
        StateValues state = propagator.Layout.Prior.With(Offset, 150, -220, 90, 1e-5, 2e-5, 0).With("gm.rock", 1.5);
        Matrix<double> transition = propagator.Propagate(state, Start, end).Transition;

        Assert.All(propagator.Layout.Components.Index(), component =>
        {
            var step = Vector<double>.Build.Dense(state.All.Length);
            step[component.Index] = 1e-3 * component.Item.Block.Sigmas[component.Item.Index];
            StateValues Moved(Vector<double> change) => propagator.Propagate(state.Plus(change.AsArray()), Start, end).State;
            Vec3 foreseenKm = Vec3.From((2 * transition * step).AsArray());
            Near.Equal(Vec3.From(Moved(step).Minus(Moved(-step))), foreseenKm, 1e-3 * foreseenKm.Length + 1e-6);
        });
    }

    [Fact]
    public void APassMagnifiesAnErrorAsItDoesTwoRealOrbits()
    {
        StateVector before = Ephemeris.Bundled.Heliocentric(Body.Earth, Start) + new StateVector(new(-1e6, 4e4, 0), new(6, 0, 0));
        var error = new StateVector(new(3, -8, 5), new(1e-6, 0, -2e-6));
        PerturbedOrbit From(StateVector state) => new(Start, state, default, Ephemeris.Bundled, "rock");
        Epoch end = Start.PlusSeconds(20 * Day);
        Ephemeris ephemeris = Ephemeris.Bundled.With([new("test", Rock.Body, Body.Sun, Start, end, new(From(before)))], Rock.Body);
        FollowedBody followed = new(Rock.Body, RatePerS, Pass: Start);
        StateValues state = Alone(ephemeris, followed).Layout.Prior.With(Offset, error.ToArray());

        Ephemeris foretold = ForetoldBodies.Of(ephemeris, [followed], state, Start, end);

        Vec3 realKm = From(before + error).At(end).PositionKm;
        Assert.InRange((realKm - ephemeris.Heliocentric(Rock.Body, end).PositionKm).Length, 500, 2000);
        Near.Equal(realKm, foretold.Heliocentric(Rock.Body, end).PositionKm, 2);
    }

    [Fact]
    public void AStartFromABodyIsAsSureFromThatBodyAsItWasGiven()
    {
        StateSnapshot prior = new ExtendedKalmanFilter(Pulled(), Start, Rock.Ephemeris, new()).Snapshot;
        StateSnapshot state = prior with { Values = prior.Values.With(Offset, 10, 20, 30, 0.001, 0, 0) };

        StateSnapshot beside = state.Beside(Rock.Body);
        StateEstimate relative = beside.Orbit with { State = beside.CentredOrbit.Recentred(Rock.Body, Rock.Ephemeris).FromCentre };

        Near.Share(double.Hypot(2, SigmaKm), prior.Sigma(StateBlock.Orbit), 1e-9);
        Near.Covariance(StateEstimate.Round(Start, default, 2, 1e-5).Covariance, relative.Covariance, 1e-9);
        Near.Equal(new Vec3(-4010, 480, -30), relative.State.PositionKm, 1e-9);
        Near.Equal(new Vec3(0.099, 0, 0), relative.State.VelocityKmS, 1e-12);
        Matrix<double> slopes = RelativeState.Slopes(prior.Layout, Rock.Body);
        Near.Covariance(relative.Covariance, (slopes * prior.Covariance).TransposeAndMultiply(slopes), 1e-9);
    }

    [Fact]
    public void AnErrorThatTheStateDoesNotHoldAddsToTheOrbits()
    {
        var known = StateSnapshot.Of(StateEstimate.Round(Start, Flyby.FromSun, 75, 0.01));
        Assert.Equal(125, known.Beside(Rock.Body).Sigma(StateBlock.Orbit, 2), 1e-9);
    }

    private static Propagator Alone(Ephemeris ephemeris, FollowedBody body) =>
        new([new OrbitMotion(StateBlock.OfOrbit(default, 1, 1), null), new FollowedErrors([body], ephemeris, block => block)], []);

    private static Propagator Pulled()
    {
        var forces = new Forces(Rock.Ephemeris, new([], 0));
        FollowedBody[] followed = [new(Rock.Body, RatePerS)];
        var orbit = new OrbitMotion(StateBlock.OfCentredOrbit(Flyby, 2, 1e-5) with { MeasuredFrom = [.. OriginShift.Of(Offset)] }, forces);
        var errors = new FollowedErrors(followed, Rock.Ephemeris, block => block) { Pulls = new(forces, followed) };
        return new([orbit, errors, .. AsteroidGm.Parts(Rock.Ephemeris, block => block)], []);
    }
}
