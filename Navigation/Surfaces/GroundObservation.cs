using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Surfaces;

/// <summary>What one component of the state adds to each value of an observation when it is 1.</summary>
internal readonly record struct StateEffect(string Block, int Component, double[] PerUnit);

/// <summary>An observation of a body's ground against its shape. Its values sum up many places in the picture.</summary>
internal abstract record GroundObservation(Epoch Epoch, Body Body, Pointing Pointing) : ImageObservation(Epoch, Body, Pointing)
{
    /// <summary>Of the flight.</summary>
    public required Epoch Start { get; init; }

    public required MeasurementSettings Settings { get; init; }

    /// <summary>R, with the attitude's own noise in it.</summary>
    public required Matrix<double> Noise { get; init; }

    public required Vec3[] TurnSlopes { get; init; }

    public required double[][] LensSlopes { get; init; }

    /// <summary>Of the errors that repeat.</summary>
    public IReadOnlyList<StateEffect> Effects { get; init; } = [];

    public override Vec3[] ByTurn() => TurnSlopes;

    public override double[][] ByLens() => LensSlopes;

    protected abstract Measurement Predicted(BodyPlacement placement, StateValues state);

    protected sealed override Measurement Predicted(Epoch epoch, in StateVector observer, StateValues state, Ephemeris ephemeris) =>
        Predicted(new BodyPlacement(Body, Epoch, state, ephemeris, Start, Settings), state);
}
