using Vbn.Core;
using Vbn.Formats.Csv;

namespace Vbn.Api;

/// <summary>What the spacecraft reports with a frame, as the further columns of <c>frames.csv</c> do.</summary>
public sealed record FrameTelemetry
{
    /// <summary>One of <see cref="FlightSetup.Cameras"/>. Null for the one that is pointed at the beacons.</summary>
    public string? Camera { get; init; }

    /// <summary>
    /// From ICRF to the spacecraft's axes, by its star tracker, free of aberration. A frame with no stars then has an attitude.
    /// </summary>
    public Rotation? TrackerAttitude { get; init; }

    /// <summary>Of that attitude, about each axis.</summary>
    public Angle TrackerSigma { get; init; } = Angle.FromArcseconds(FrameList.UsualSigmaArcsec);

    /// <summary>Your own detector is told it.</summary>
    public double? ExposureMs { get; init; }
}
