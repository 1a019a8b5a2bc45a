using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Observations;

/// <summary>
/// An observation of any dimension that depends on where the spacecraft is. Its kind gives only the geometry, and its modifiers add
/// whatever else it depends on.
/// </summary>
/// <param name="Epoch">By the clock that stamped it.</param>
internal abstract record Observation(Epoch Epoch, Body Body) : IObservation
{
    /// <summary>Those of its instrument.</summary>
    public IReadOnlyList<IModifier> Modifiers { get; init; } = [];

    /// <summary>It measures the direction of its body, and so vouches for the position across that line.</summary>
    public virtual bool IsBearing => false;

    /// <summary>Its innovation is always zero, as in a forecast.</summary>
    public bool IsAsPredicted { get; init; }

    Body? IObservation.Body => Body;

    public Measurement Linearised(StateValues state, Ephemeris ephemeris)
    {
        var viewpoint = new Viewpoint(Epoch, state.Orbit);
        foreach (IModifier modifier in Modifiers)
        {
            viewpoint = modifier.Shifted(this, viewpoint, state);
        }

        StateVector observer = viewpoint.FromSun + ephemeris.Barycentric(Body.Sun, viewpoint.Epoch);
        Measurement measurement = Predicted(viewpoint.Epoch, observer, state, ephemeris);
        foreach (IModifier modifier in Modifiers)
        {
            modifier.Apply(this, measurement);
        }

        if (IsAsPredicted)
        {
            measurement.Innovation.Clear();
        }

        return measurement;
    }

    public virtual double[] Shown(Measurement measurement) => measurement.Innovation.ToArray();

    /// <summary>The innovation and the noise, with <see cref="Measurement.AddSightPartials"/> called.</summary>
    /// <param name="epoch">When it was really made.</param>
    /// <param name="observer">The spacecraft then, from the barycentre.</param>
    protected abstract Measurement Predicted(Epoch epoch, in StateVector observer, StateValues state, Ephemeris ephemeris);
}
