using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Targeting;
using Vbn.Simulation.Forecasts;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Planning;

/// <summary>What a plan minimises, as a linear function of the orbit at one time.</summary>
internal static class PlanGoals
{
    /// <summary>Steps for the B-plane's derivatives: small against any flyby, and large against the integrator's error.</summary>
    private const double StepKm = 1, StepKmS = 1e-6;

    /// <summary>A frame after the last correction comes too late to improve the delivery.</summary>
    public static Epoch LastUsefulTime(PlanGoal goal, CruiseScenario scenario)
    {
        IEnumerable<Epoch> corrections = scenario.Transfer?.CorrectionsFrom(scenario.Start).Select(one => one.Epoch) ?? [];
        Epoch last = corrections.DefaultIfEmpty(scenario.End).Max();
        return goal == PlanGoal.Arrival && last < scenario.End ? last : scenario.End;
    }

    /// <summary>The goal's components, in km, by the position and the velocity.</summary>
    /// <param name="flight">At the last useful time.</param>
    public static Matrix<double> Slopes(PlanGoal goal, CruiseScenario scenario, NominalFlight flight)
    {
        if (goal == PlanGoal.End || scenario.Transfer is not { } transfer)
        {
            return Matrix<double>.Build.DenseIdentity(3, 6);
        }

        Ephemeris ephemeris = flight.Model.Ephemeris;
        Aim aim = transfer.AimIn(ephemeris);
        var forces = new Forces(ephemeris, flight.Model.Forces);
        Coasting coasting = (state, from, to) => forces.Coast(state, from, to);
        BPlane PlaneOf(double[] state) =>
            Encounter.Find(aim.Body, aim.Periapsis, StateVector.From(state), flight.Epoch, ephemeris, coasting)?.Plane
            ?? throw new InputException(
                $"{scenario.Name}: the path has no flyby of {aim.Body} to plan for. Check [transfer], or set plan.minimise = \"end\".");

        BPlane nominal = PlaneOf(flight.State.Orbit.ToArray());
        Matrix<double> slopes = Matrix<double>.Build.Dense(2, 6);
        for (int component = 0; component < 6; component++)
        {
            double step = component < 3 ? StepKm : StepKmS;
            double[] moved = flight.State.Orbit.ToArray();
            moved[component] += step;
            BPlane plane = PlaneOf(moved);
            slopes.SetColumn(component, [(plane.TKm - nominal.TKm) / step, (plane.RKm - nominal.RKm) / step]);
        }

        return slopes;
    }
}
