using Vbn.Core;

namespace Vbn.Navigation.State;

/// <summary>An instant change of the velocity, with the uncertainty that it adds to each axis of the position and the velocity.</summary>
internal sealed record Impulse(Epoch Epoch, Vec3 DeltaVKmS, double SigmaKm, double SigmaKmS)
{
    /// <summary>Of a manoeuvre. Null for a covariance inflation, by which a filter recovers.</summary>
    public string? Name { get; init; }
}
