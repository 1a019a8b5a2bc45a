using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Random;
using Vbn.Navigation.State;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;

namespace Vbn.Simulation.Events;

/// <summary>What a sample of any kind is flown with.</summary>
internal sealed record SampleContext(Ephemeris Ephemeris, RandomKey Key, StageTimes Times)
{
    public OwnStages Own { get; init; } = OwnStages.None;

    /// <summary>The length of an estimate's error. A flight without errors has the estimator's own 1σ in its place.</summary>
    public double PositionErrorKm(StateEstimate estimate, in StateVector truth) =>
        (Key.IsErrorFree ? estimate.SigmaIn(Rotation.Identity) : estimate.State - truth).PositionKm.Length;
}
