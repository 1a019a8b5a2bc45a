using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Time;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.State;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Truth;

namespace Vbn.Tests;

public class LowThrustTests
{
    private const double Day = 86_400;
    private static readonly CruiseScenario MArgo = (CruiseScenario)Paper.Campaign("m-argo").Base;

    [Fact]
    public void TheTransitionMatrixMatchesFiniteDifferencesAcrossArcs()
    {
        (Propagator propagator, Vector<double> start) = Flight(MArgo.Flight.Thrust!);
        Epoch end = MArgo.Start.PlusSeconds(10 * Day);
        Matrix<double> transition = propagator.Move(start, MArgo.Start, end).Transition;
        Assert.Equal(18, transition.RowCount);
        for (int column = 12; column < 18; column++)
        {
            var step = Vector<double>.Build.Dense(18, index => index == column ? 1e-3 : 0);
            Vector<double> difference = (propagator.Move(start + step, MArgo.Start, end).State
                - propagator.Move(start - step, MArgo.Start, end).State) / 2;
            Assert.All([(0, 3), (3, 3), (12, 1), (13, 5)], block => Assert.InRange(
                (difference - transition * step).SubVector(block.Item1, block.Item2).L2Norm(), 0,
                1e-13 + 1e-4 * difference.SubVector(block.Item1, block.Item2).L2Norm()));
        }
    }

    /// <summary>Far from the Sun, so that its pull is the same with thrust and without. An azimuth of 90° is the x axis.</summary>
    [Fact]
    public void AnArcGainsWhatTheRocketEquationSays()
    {
        var thrust = new ThrustSettings { Epoch = MArgo.Start, Frame = ReferenceFrame.Icrf, MaxThrustN = 0.02, SpecificImpulseS = 200 };
        thrust.Arcs.Add("only", new ThrustArc { StartDays = 1, Days = 10, Throttle = 0.5, AzimuthDeg = 90, ElevationDeg = 30 });
        var far = new StartSettings { Epoch = MArgo.Start, PositionKm = new(0, 1e10, 0), VelocityKmS = Vec3.UnitY };
        Vec3 Velocity(ThrustSettings? given) =>
            new TrueTrajectory(far, MArgo.World.Truth, MArgo.Flight.Spacecraft, Ephemeris.Bundled, new() { IsErrorFree = true }, given)
            .At(MArgo.Start.PlusSeconds(12 * Day)).VelocityKmS;

        const double ExhaustMS = 200 * 9.80665;
        double gainKmS = ExhaustMS / 1000 * Math.Log(22.6 / (22.6 - 0.01 * 10 * Day / ExhaustMS));
        Near.Equal(gainKmS * new Vec3(Math.Sqrt(0.75), 0, 0.5), Velocity(thrust) - Velocity(null), 1e-7);
    }

    /// <summary>The profile was designed by another integrator. The elements are the paper's Table 2, and its limits Table 1.</summary>
    [Fact]
    public void TheBundledProfileMeetsTheAsteroidWithinThePapersLimits()
    {
        StateVector asteroid = new OrbitalElements
        {
            Epoch = MArgo.End,
            AAu = 0.9775,
            E = 0.0669,
            IDeg = 0.1121,
            NodeDeg = 191.96,
            PeriapsisDeg = 275.30,
            MeanAnomalyDeg = 35.68
                + 0.9856076686 / Math.Pow(0.9775, 1.5) * MArgo.End.SecondsSince(IsoTime.Parse("2020-05-31T00:00:00 TDB")) / Day,
        }.IcrfState();
        (Propagator propagator, Vector<double> start) = Flight(MArgo.Flight.Thrust!);
        Vector<double> ofFilter = propagator.Move(start, MArgo.Start, MArgo.End).State;
        StateVector ofTruth = TrueFlight.Nominal(MArgo, Ephemeris.Bundled).At(MArgo.End);
        Near.Equal(ofTruth.PositionKm, Vec3.From(ofFilter.AsArray()), 1);
        Near.Equal(asteroid.PositionKm, ofTruth.PositionKm, 100);
        Near.Equal(asteroid.VelocityKmS, ofTruth.VelocityKmS, 1e-4);
        Assert.InRange(22.6 - ofFilter[12], 0.5, 2.8);
        Assert.InRange(MArgo.End.SecondsSince(MArgo.Start) / Day, 730, 1095);
    }

    private static (Propagator, Vector<double>) Flight(ThrustSettings thrust)
    {
        var forces = new Forces(Ephemeris.Bundled, new([Body.EarthMoon], MArgo.Flight.Spacecraft!.RadiationGmKm3S2));
        var orbit = StateBlock.OfOrbit(MArgo.Flight.InitialState!.IcrfState, 1, 1);
        var propagator =
            new Propagator([.. Filters.Cruise(orbit, forces, MArgo.Flight.Filter), new LowThrust(MArgo.Flight.Spacecraft, thrust)], []);
        return (propagator, Vector<double>.Build.Dense(propagator.Layout.Prior.All));
    }
}
