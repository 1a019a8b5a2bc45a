using Vbn.Core;

namespace Vbn.Simulation;

/// <summary>How the real camera, clock and star tracker differ from what the flight side is told.</summary>
/// <param name="start">From which the drifts count.</param>
internal sealed class SensorErrors(TruthSettings truth, Epoch start)
{
    /// <summary>When the on-board clock shows a time.</summary>
    public Epoch TrueTime(Epoch stamp) => stamp.PlusSeconds(-truth.ClockOffsetS - truth.ClockRate * stamp.SecondsSince(start));

    /// <summary>What the on-board clock shows at a time.</summary>
    public Epoch Stamp(Epoch trueTime) =>
        trueTime.PlusSeconds((truth.ClockOffsetS + truth.ClockRate * trueTime.SecondsSince(start)) / (1 - truth.ClockRate));

    public CameraModel TrueCamera(CameraSettings given, Epoch epoch)
    {
        CameraModel camera = given.ToModel();
        double days = epoch.SecondsSince(start) / Constants.SecondsPerDay;
        double zoom = 1 + truth.FocalError + truth.FocalDriftPerDay * days;
        return new(
            camera.Width, camera.Height, zoom * camera.FocalLengthPx, camera.PrincipalPoint + new Pixel(truth.CxErrorPx, truth.CyErrorPx),
            camera.Distortion with { K1 = camera.Distortion.K1 + truth.K1Error }, camera.Model);
    }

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
/// <param name="Stamp">Its time by the on-board clock.</param>
/// <param name="TrueCamera">The flight side is not told this.</param>
internal sealed record FrameLabel(Epoch Stamp, SuppliedAttitude? Supplied, CameraModel TrueCamera)
{
    /// <summary>The planned manoeuvres, and the corrections commanded so far. Null on a flight that does not steer.</summary>
    public Named<ManoeuvreSettings>? Manoeuvres { get; init; }
}
