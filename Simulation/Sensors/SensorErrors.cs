using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Random;

namespace Vbn.Simulation.Sensors;

/// <summary>How the real clock and star tracker differ from what the flight side is told.</summary>
/// <param name="start">From which the drifts count.</param>
internal sealed class SensorErrors(TruthSettings truth, Epoch start)
{
    /// <summary>When the on-board clock shows a time.</summary>
    public Epoch TrueTime(Epoch stamp) => stamp.PlusSeconds(-truth.ClockOffsetS - truth.ClockRate * stamp.SecondsSince(start));

    /// <summary>What the on-board clock shows at a time.</summary>
    public Epoch Stamp(Epoch trueTime) =>
        trueTime.PlusSeconds((truth.ClockOffsetS + truth.ClockRate * trueTime.SecondsSince(start)) / (1 - truth.ClockRate));

    public CameraModel CameraAt(TrueCamera camera, Epoch epoch) =>
        camera.Errors.Applied(camera.Rendering.Camera.ToModel(), epoch.SecondsSince(start) / Constants.SecondsPerDay);

    /// <summary>What the spacecraft's star tracker reports. Null if it has none.</summary>
    public SuppliedAttitude? Supplied(in Rotation attitude, RandomKey frame)
    {
        if (truth.TrackerSigmaArcsec == 0)
        {
            return null;
        }

        Vec3 errorArcsec = truth.TrackerAlignmentArcsec + truth.TrackerSigmaArcsec * frame.Errors(RandomPurpose.StarTracker).NextVector();
        return new(Rotation.FromVector(Angle.FromArcseconds(1).Radians * errorArcsec) * attitude, truth.TrackerSigmaArcsec);
    }
}

/// <summary>What goes with a frame beside its pixels.</summary>
/// <param name="Camera">The instrument's name.</param>
/// <param name="Stamp">Its time by the on-board clock.</param>
/// <param name="Supplied">Of the spacecraft's axes.</param>
/// <param name="TrueCamera">The flight side is not told this.</param>
internal sealed record FrameLabel(string Camera, Epoch Stamp, SuppliedAttitude? Supplied, CameraModel TrueCamera)
{
    public required double ExposureMs { get; init; }

    /// <summary>The values of <c>[random]</c>. The flight side is not told them either.</summary>
    public IReadOnlyList<double> Draws { get; init; } = [];
}
