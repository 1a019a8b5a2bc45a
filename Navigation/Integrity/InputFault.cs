using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Integrity;

/// <summary>One observation of a body, linearised about the solution.</summary>
/// <param name="SightKm">From the spacecraft to the body.</param>
internal sealed record Sighted(string Instrument, Observation Observation, Measurement Measurement, Vec3 SightKm)
{
    public static Sighted Of(string instrument, Observation observation, Measurement measurement, Ephemeris ephemeris)
    {
        StateVector sight = ephemeris.Heliocentric(observation.Body, observation.Epoch) - measurement.State.Orbit;
        return new(instrument, observation, measurement, sight.PositionKm);
    }

    /// <summary>What is added to the measured values if the body seems to lie so far from its place.</summary>
    public double[] OfShift(Vec3 shiftKm) => [.. Measurement.ByBodyPosition.Select(slope => slope.Dot(shiftKm))];

    /// <summary>The same for a fault that changes only the body's direction.</summary>
    public double[] OfShiftAcross(Vec3 shiftKm) => OfShift(Matrix3.Across(SightKm.Normalized()) * shiftKm);
}

/// <summary>The coast from one node of an arc to the next.</summary>
internal sealed record Coast(Epoch Start, Epoch End, Matrix<double> Transition, StateLayout Layout)
{
    public double Seconds => End.SecondsSince(Start);

    /// <summary>How the orbit at the end changes with one component at the start. Null if the state lacks that block.</summary>
    public StateVector? OrbitBy(string block, int component)
    {
        (int start, int size) = Layout.PlaceOf(block);
        int orbit = Layout.PlaceOf(StateBlock.Orbit).Start;
        return size == 0 ? null : StateVector.From(Transition.Column(start + component, orbit, 6).ToArray());
    }
}

/// <summary>
/// One way in which an input may be wrong: a few directions in the space of the measurements, the forces or the start. Its effects are
/// given for each component at a size of 1, which is the largest that is plausible.
/// </summary>
/// <param name="Doubt">Completes "These data cannot".</param>
/// <param name="Cure">What would settle it, as a sentence.</param>
internal sealed record InputFault(Input Input, Cause Cause, string Doubt, string Cure)
{
    public int Components { get; init; } = 1;

    /// <summary>False for a fault that is there in full or not at all, such as a wrong convention.</summary>
    public bool HasAnySize { get; init; } = true;

    /// <summary>Particular sizes that a fault of one component may have.</summary>
    public IReadOnlyList<double> Cases { get; init; } = [];

    /// <summary>
    /// What to tell the user if the sightings fit with it, given its size on each component. A fault of the sightings that has this is
    /// tried as the cause of a bad fit.
    /// </summary>
    public Func<IReadOnlyList<double>, string>? Finding { get; init; }

    /// <summary>What it adds to the first of the measured values. It gives none for an observation that it leaves alone.</summary>
    public Func<Sighted, int, double[]>? OnSighting { get; init; }

    /// <summary>What it adds to the true orbit over a coast.</summary>
    public Func<Coast, int, StateVector>? OnCoast { get; init; }

    /// <summary>For a fault of something that the state holds: which component it is, and its true value less its prior.</summary>
    public Func<int, (string Block, int Component, double Size)>? OnPrior { get; init; }

    /// <summary>The true start less the given one.</summary>
    public Func<int, StateVector>? OnStart { get; init; }
}
