using Vbn.Core.Settings;

namespace Vbn.Navigation.Observations;

/// <summary>The <c>[measurement]</c> table.</summary>
internal sealed record MeasurementSettings
{
    /// <summary>
    /// The deviation of a planet's centroid on each axis. With <see cref="NoiseFromFrame"/>, only a saturated one's least.
    /// </summary>
    [Within(1e-4, 100)]
    public double SigmaPx { get; init; } = 0.1;

    /// <summary>Takes R from the residuals of each frame's stars and the covariance of its attitude. The paper's R is fixed.</summary>
    public bool NoiseFromFrame { get; init; } = true;

    public bool LightTime { get; init; } = true;

    /// <summary>Of the planet's light.</summary>
    public bool Aberration { get; init; } = true;

    /// <summary>Corrects the attitude for the aberration of the stars.</summary>
    public bool StellarAberration { get; init; } = true;
}
