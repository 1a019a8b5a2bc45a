using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>One time on an arc: any impulse there, and then what was observed.</summary>
internal sealed record ArcNode(Epoch Epoch, ArcObservation[] Observations, Impulse? Impulse = null);

/// <summary>An observation, and what the last pass over its arc made of it.</summary>
internal sealed class ArcObservation(IObservation observation, bool isUsed)
{
    public IObservation Observation => observation;

    public bool IsUsed { get; set; } = isUsed;

    /// <summary>Against the state from the earlier observations. It holds only for one that was used.</summary>
    public InnovationCheck Innovation { get; set; }

    /// <summary>The number of values measured.</summary>
    public int Components { get; set; }

    /// <summary>Of a sighting, from the smoothed state, in the unit of <see cref="ISighting.Shown"/>.</summary>
    public Pixel Residual { get; set; }

    /// <summary>Of a sighting: its largest component, in deviations, against the state from all the other observations.</summary>
    public double ResidualSigmas { get; set; }
}
