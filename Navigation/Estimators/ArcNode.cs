using Vbn.Core;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Estimators;

/// <summary>One time on an arc: any impulse there, and then what was observed.</summary>
internal sealed record ArcNode(Epoch Epoch, ArcObservation[] Observations, Impulse? Impulse = null);

/// <summary>An observation, and what the last pass over its arc made of it.</summary>
internal sealed class ArcObservation(IObservation observation, bool isUsed)
{
    public IObservation Observation => observation;

    /// <summary>The instrument that made it.</summary>
    public string Instrument { get; init; } = "";

    /// <summary>Observations from one source go wrong together.</summary>
    public (string Instrument, Body? Body) Source => (Instrument, observation.Body);

    public bool IsUsed { get; set; } = isUsed;

    /// <summary>Against the state from the earlier observations. It holds only for one that was used.</summary>
    public InnovationCheck Innovation { get; set; }

    /// <summary>Of a gated one: from the smoothed state, as <see cref="IObservation.Shown"/> gives it.</summary>
    public double[] Residual { get; set; } = [];

    /// <summary>Of a gated one: its largest component, in deviations, against the state from all the other observations.</summary>
    public double ResidualSigmas { get; set; }
}
