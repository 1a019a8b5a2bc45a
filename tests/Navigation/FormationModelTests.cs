using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Dynamics;
using Vbn.Core.Random;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Formation;
using Vbn.Simulation.Samples.Formation;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Tests;

public class FormationModelTests
{
    [Fact]
    public void EveryGradientMatchesFiniteDifferences()
    {
        var random = new RandomStream(5);
        double[] state = [.. Enumerable.Range(0, 19).Select(_ => 10 * random.NextGaussian())];
        var station = new StateVector(30 * random.NextGaussianVector(), random.NextGaussianVector());
        foreach (ObservationKind kind in Enum.GetValues<ObservationKind>())
        {
            foreach (StateVector? source in kind <= ObservationKind.ArrivalDifference ? [station] : new StateVector?[] { station, null })
            {
                var observation = new FormationObservation(kind, 2, source, 0, 1, new(0.6, 0, 0.8));
                double Nudged(int index, double step) =>
                    observation.Predict(Layout(3), [.. state.Select((value, at) => value + (at == index ? step : 0))]);
                Assert.All(observation.Gradient(Layout(3), state).Index(),
                    at => Assert.Equal((Nudged(at.Index, 1e-5) - Nudged(at.Index, -1e-5)) / 2e-5, at.Item, 1e-8));
            }
        }
    }

    [Fact]
    public void TheRatesAreThoseOfTheRangeAndTheAngle()
    {
        var apart = new StateVector(new(80, -30, 50), new(0.004, 0.009, -0.002));
        StateVector After(double timeS) => apart with { PositionKm = apart.PositionKm + timeS * apart.VelocityKmS };
        double At(ObservationKind kind, double timeS) => new FormationObservation(kind, 1, null, 0, 1, new(0.6, 0, 0.8))
            .Predict(Layout(2), [.. new double[6], .. After(timeS).ToArray(), 0]);
        Near.Share((At(ObservationKind.Range, 1) - At(ObservationKind.Range, -1)) / 2, At(ObservationKind.RangeRate, 0), 1e-6);
        Near.Share((At(ObservationKind.Sine, 1) - At(ObservationKind.Sine, -1)) / 2, At(ObservationKind.SineRate, 0), 1e-6);
    }

    [Fact]
    public void TheSystemIsLaidOutAsInThePaper()
    {
        static StateVector Station(double latitudeDeg, double longitudeDeg, double timeS) =>
            EarthMoonSystem.Station(new() { LatitudeDeg = latitudeDeg, LongitudeDeg = longitudeDeg }, timeS) - EarthMoonSystem.Earth(timeS);
        Near.Equal(new(-4671, 0, 0), EarthMoonSystem.Earth(0).PositionKm, 1);
        Near.Equal(EarthMoonSystem.Moon(0).PositionKm, EarthMoonSystem.Moon(27.2846 * 86_400).PositionKm, 20);
        Near.Equal(6371 * new Vec3(0.39779, 0, 0.91748), Station(90, 0, 5000).PositionKm, 0.1);
        Near.Equal(new(0, 6371, 0), Station(0, 90, 0).PositionKm, 1e-6);
        Near.Equal(new(0, 6371, 0), Station(0, 0, 86_164.09 / 4).PositionKm, 0.01);
        Near.Equal((Station(-36, -69, 101).PositionKm - Station(-36, -69, 99).PositionKm) / 2, Station(-36, -69, 100).VelocityKmS, 1e-8);

        // Table 2: under the south pole, heading for the node at −x, once round in 20 hours.
        Near.Equal(new(0, 0, -8634.751), (new LunarOrbitSettings().State - EarthMoonSystem.Moon(0)).PositionKm, 1e-6);
        Near.Equal(new(-Math.Tau * 8634.751 / 72_000, 0, 0), (new LunarOrbitSettings().State - EarthMoonSystem.Moon(0)).VelocityKmS, 1e-4);
    }

    [Fact]
    public void TheTruthKeepsJacobisConstantAndTheFilterFollowsIt()
    {
        static double Jacobi(StateVector state, double timeS) => state.VelocityKmS.LengthSquared / 2
            - EarthMoonSystem.Moon(0).VelocityKmS.Y / EarthMoonSystem.Moon(0).PositionKm.X * state.PositionKm.Cross(state.VelocityKmS).Z
            - Body.Earth.GmKm3S2 / (state - EarthMoonSystem.Earth(timeS)).PositionKm.Length
                - Body.Moon.GmKm3S2 / (state - EarthMoonSystem.Moon(timeS)).PositionKm.Length;
        StateVector start = new LunarOrbitSettings().State, end = FormationRig.Moved(FormationRig.NewIntegrator(), start, 0, 72_000);
        Assert.Equal(Jacobi(start, 0), Jacobi(end, 72_000), 1e-9);

        var states = Matrix<double>.Build.Dense(7, 1, [.. start.ToArray(), 5]);
        FormationDynamics.Move(Layout(1), states, 0, 72_000);
        Near.Equal(end.PositionKm, Vec3.From(states.Values()), 1e-3);
        Assert.Equal(5, states[6, 0]);
    }

    private static FormationLayout Layout(int crafts) => new(new StateVector[crafts]);
}
