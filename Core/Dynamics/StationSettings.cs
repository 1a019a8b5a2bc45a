using Vbn.Core.Settings;

namespace Vbn.Core.Dynamics;

/// <summary>One <c>[stations.NAME]</c> table.</summary>
internal sealed record StationSettings
{
    [Within(-90, 90)]
    public required double LatitudeDeg { get; init; }

    /// <summary>East of Greenwich.</summary>
    [Within(-180, 360)]
    public required double LongitudeDeg { get; init; }

    [Within(-500, 10_000)]
    public double AltitudeM { get; init; }
}
