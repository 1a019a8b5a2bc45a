using Vbn.Core.Settings;

namespace Vbn.Simulation.Scenarios.Tables;

/// <summary>The <c>[pointing]</c> table: how far the camera is from where the filter points it, about each axis.</summary>
internal sealed record PointingSettings
{
    /// <summary>Drawn once a window.</summary>
    [Within(0, 90)]
    public double BiasSigmaDeg { get; init; } = 0.5;

    /// <summary>Drawn for each frame.</summary>
    [Within(0, 90)]
    public double JitterSigmaDeg { get; init; } = 0.05;

    /// <summary>How fast the boresight drifts during an exposure, which smears every spot.</summary>
    [Within(0, 20)]
    public double SlewRateDegS { get; init; }
}
