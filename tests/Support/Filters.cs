using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Tests;

internal static class Filters
{
    /// <summary>The paper's twelve states.</summary>
    public static IDynamicsPart[] Cruise(StateBlock orbit, Forces forces, FilterSettings settings) =>
    [
        new OrbitMotion(orbit, forces),
        UnmodelledAcceleration.Of("residual", settings.Residual),
        UnmodelledAcceleration.Of("radiation", settings.Radiation),
    ];

    public static (Vector<double> State, Matrix<double> Transition, Matrix<double> Noise) Move(
        this Propagator propagator, Vector<double> state, Epoch start, Epoch end)
    {
        Propagation moved = propagator.Propagate(new(propagator.Layout, [.. state]), start, end);
        return (Vector<double>.Build.Dense(moved.State.All), moved.Transition, moved.Noise);
    }
}

/// <summary>Any observation of the first components of the state.</summary>
internal sealed record Formula(Func<StateValues, (Vector<double> Innovation, Matrix<double> Jacobian, Matrix<double> Noise)> About)
    : IObservation
{
    public Epoch Epoch => default;

    public Body? Body => Core.Body.Mars;

    public Measurement Linearised(StateValues state, Ephemeris ephemeris)
    {
        (Vector<double> innovation, Matrix<double> jacobian, Matrix<double> noise) = About(state);
        var measurement = new Measurement(state, [.. innovation], noise);
        measurement.Jacobian.SetSubMatrix(0, 0, jacobian);
        return measurement;
    }
}
