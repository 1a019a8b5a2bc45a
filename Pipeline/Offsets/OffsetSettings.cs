using Vbn.Core.Settings;
using Vbn.Navigation.Offsets;

namespace Vbn.Pipeline.Offsets;

internal enum OffsetUpdate
{
    /// <summary>By the triangulation of each five sightings. No two sets overlap.</summary>
    Set,

    /// <summary>By each sighting alone. The triangulation of the last five is still made, but the filter does not take it.</summary>
    Sighting,
}

internal enum TargetOrder
{
    Cycle,

    /// <summary>What equation 4 of Segret et al. asks for.</summary>
    Nearest,

    /// <summary>The one that shrinks the position's covariance most.</summary>
    Best,
}

/// <summary>
/// The <c>[triangulation]</c> table. The defaults are those of Segret et al., but for the linearisation and the interval.
/// </summary>
internal sealed record OffsetSettings
{
    /// <summary>From one sighting to the next.</summary>
    [Within(1, 1e6)]
    public double IntervalS { get; init; } = 720;

    /// <summary>How far the offset in acceleration may change from one set of five to the next, on each axis.</summary>
    [Within(0, 1e-3)]
    public double AccelerationSigmaKmS2 { get; init; } = 1e-8;

    public OffsetUpdate Update { get; init; }

    public TargetOrder Order { get; init; }

    public Linearisation Linearisation { get; init; }
}
