using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Observations;

/// <summary>An observation whose innovation is always zero. It changes only the covariance.</summary>
internal sealed record AsPredicted(IObservation Observation) : IObservation
{
    public Epoch Epoch => Observation.Epoch;

    public bool IsGated => Observation.IsGated;

    /// <summary>One of a body keeps its own type, by which its faults know it.</summary>
    public static IObservation Of(IObservation observation) =>
        observation is Observation ofBody ? ofBody with { IsAsPredicted = true } : new AsPredicted(observation);

    public Measurement Linearised(StateValues state, Ephemeris ephemeris)
    {
        Measurement measurement = Observation.Linearised(state, ephemeris);
        measurement.Innovation.Clear();
        return measurement;
    }
}
