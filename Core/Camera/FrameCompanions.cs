namespace Vbn.Core.Camera;

/// <summary>What gives a frame its attitude, other than its own stars.</summary>
/// <param name="Supplied">By the spacecraft's star tracker.</param>
/// <param name="LongExposure">For the stars, if the frame itself is too short for them.</param>
/// <param name="LagS">From the frame to that one.</param>
internal sealed record FrameCompanions(SuppliedAttitude? Supplied, Frame? LongExposure, double LagS)
{
    /// <summary>Of the frame in which the stars are sought.</summary>
    public double? ExposureMs { get; init; }
}
