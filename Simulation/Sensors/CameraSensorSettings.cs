using Vbn.Core;
using Vbn.Core.Settings;
using Vbn.Render;
using Vbn.Render.Settings;

namespace Vbn.Simulation.Sensors;

/// <summary>How a real camera differs from its calibration.</summary>
internal sealed record CameraErrors
{
    /// <summary>The share by which the focal length is longer than was given, at the start.</summary>
    [Within(-0.2, 0.2)]
    public double FocalError { get; init; }

    [Within(-1e-3, 1e-3)]
    public double FocalDriftPerDay { get; init; }

    [Within(-1000, 1000)]
    public double CxErrorPx { get; init; }

    [Within(-1000, 1000)]
    public double CyErrorPx { get; init; }

    [Within(-1, 1)]
    public double K1Error { get; init; }

    /// <param name="days">Since the start.</param>
    public CameraModel Applied(CameraModel given, double days)
    {
        double zoom = 1 + FocalError + FocalDriftPerDay * days;
        return new(
            given.Width, given.Height, zoom * given.FocalLengthPx, given.PrincipalPoint + new Pixel(CxErrorPx, CyErrorPx),
            given.Distortion with { K1 = given.Distortion.K1 + K1Error }, given.Model);
    }
}

/// <summary>A real camera.</summary>
internal sealed record CameraSensorSettings : SensorSettings
{
    /// <summary>Null for the scenario's own <c>[optics]</c>.</summary>
    public OpticsSettings? Optics { get; init; }

    /// <summary>Null for the scenario's own <c>[detector]</c>.</summary>
    public DetectorSettings? Detector { get; init; }

    [Inline]
    public CameraErrors Errors { get; init; } = new();

    /// <summary>How far its axes are turned from where its mounting says, about those axes.</summary>
    public Vec3 MountingErrorArcsec { get; init; }

    public override SensorSettings AsDescribed() => this with { Errors = new(), MountingErrorArcsec = default };
}

/// <summary>All that is true of one camera.</summary>
/// <param name="StatedMounting">From the spacecraft's axes to the camera's, as the flight side is told.</param>
/// <param name="Mounting">The same as it really is.</param>
internal sealed record TrueCamera(string Name, RenderSettings Rendering, CameraErrors Errors, Rotation StatedMounting, Rotation Mounting)
{
    /// <param name="spacecraft">With the attitude and the rate of the spacecraft's axes.</param>
    public Pose PoseFor(Pose spacecraft) =>
        spacecraft with { Attitude = Mounting * spacecraft.Attitude, RateRadS = Mounting * spacecraft.RateRadS };

    /// <summary>The spacecraft's pose, for which this camera would have the given one if it were mounted as stated.</summary>
    public Pose SpacecraftFor(Pose own) =>
        own with { Attitude = StatedMounting.Inverse() * own.Attitude, RateRadS = StatedMounting.Inverse() * own.RateRadS };

    /// <summary>Whether what another camera is aimed at lies in this one's field.</summary>
    public bool SeesBoresightOf(TrueCamera other) =>
        other.Name == Name || Rendering.Camera.ToModel().Sees(StatedMounting * other.StatedMounting.Boresight, out _);
}
