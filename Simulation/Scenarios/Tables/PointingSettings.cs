using Vbn.Core;
using Vbn.Core.Settings;

namespace Vbn.Simulation.Scenarios.Tables;

/// <summary>The <c>[pointing]</c> table: how far the camera is from where the filter points it, about each axis.</summary>
internal sealed record PointingSettings
{
    /// <summary>Drawn once a window.</summary>
    [Within(0, 90)]
    public double BiasSigmaDeg { get; init; } = 0.5;

    /// <summary>Drawn for each frame. It moves the whole frame, and blurs nothing.</summary>
    [Within(0, 90)]
    public double JitterSigmaDeg { get; init; } = 0.05;

    /// <summary>How fast the boresight drifts during an exposure, which smears every spot.</summary>
    [Within(0, 20)]
    public double SlewRateDegS { get; init; }

    /// <summary>How fast the camera turns about its boresight.</summary>
    [Within(-20, 20)]
    public double RollRateDegS { get; init; }

    /// <summary>The RMS of a tone about each axis, which blurs.</summary>
    [Within(0, 7200)]
    public double VibrationArcsec { get; init; }

    [Within(1e-4, 1e4)]
    public double VibrationHz { get; init; } = 50;

    /// <param name="slewAxis">A unit vector across the boresight.</param>
    public Vec3 RateRadS(Vec3 slewAxis) =>
        Angle.FromDegrees(SlewRateDegS).Radians * slewAxis + Angle.FromDegrees(RollRateDegS).Radians * Vec3.UnitZ;
}
