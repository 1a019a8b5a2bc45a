using Vbn.Core;
using Vbn.Pipeline.Cameras;

namespace Vbn.Api;

/// <summary>What the stars of one frame gave.</summary>
public sealed class SolvedFrame
{
    internal SolvedFrame(FrameReading reading) => Reading = reading;

    /// <summary>Mid-exposure.</summary>
    public Epoch Time => Reading.Epoch;

    /// <summary>
    /// From ICRF to the camera, or null if there is none. It is not corrected for aberration, which takes the velocity: at 30 km/s it is up
    /// to 20″ off. <see cref="FilterStep.Attitude"/> is corrected.
    /// </summary>
    public Rotation? Attitude => Reading.Fix?.Field?.Attitude.Rotation;

    /// <summary>How many stars the attitude rests on.</summary>
    public int Stars => Reading.Fix?.Field?.Attitude.Pairs.Count ?? 0;

    /// <summary>The stage that failed and its likely cause, or empty.</summary>
    public string Failure => Reading.Fix?.Reason ?? "";

    internal FrameReading Reading { get; }
}
