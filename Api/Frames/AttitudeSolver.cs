using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.ImageProcessing;
using Vbn.Pipeline.Sets;

namespace Vbn.Api;

/// <summary>Finds the attitude of frames from a calibrated camera. One instance serves one thread.</summary>
/// <param name="setup">Gives the camera and the settings.</param>
public sealed class AttitudeSolver(FlightSetup setup)
{
    private CameraTrackers? trackers;

    /// <summary>Your own, in place of the built-in thresholds. Its stars' centroids are used as they are.</summary>
    public IStarDetector? Detector { get; init; }

    /// <summary>Your own, in place of the built-in lost-in-space searches.</summary>
    public IStarIdentifier? Identifier { get; init; }

    /// <summary>Tracks the stars from the last frame if it can, and else searches the whole sky.</summary>
    /// <param name="frame">Of the camera's size.</param>
    /// <param name="time">Mid-exposure.</param>
    /// <returns>A frame that cannot be solved is a result too, with its reason.</returns>
    /// <exception cref="InputException">The frame is not of the camera's size, or your own stage gave a bad value.</exception>
    public SolvedFrame Solve(Frame frame, Epoch time) => Solve(frame, time, setup.RequireCamera(null));

    /// <summary>The same for a frame of one of several cameras.</summary>
    /// <param name="camera">One of <see cref="FlightSetup.Cameras"/>.</param>
    /// <exception cref="InputException">The frame is not of that camera's size.</exception>
    /// <exception cref="ArgumentException">There is no such camera.</exception>
    public SolvedFrame Solve(Frame frame, Epoch time, string camera) =>
        Solve(frame, time, camera, frame.Companions ?? new(null, null, 0));

    /// <summary>The same for a frame that comes with a tracker's attitude or its exposure.</summary>
    /// <exception cref="InputException">The frame is not of that camera's size.</exception>
    /// <exception cref="ArgumentException">There is no such camera, or a value is impossible.</exception>
    public SolvedFrame Solve(Frame frame, Epoch time, FrameTelemetry telemetry)
    {
        if (telemetry.TrackerAttitude?.IsProper == false || !(telemetry.TrackerSigma.Radians > 0)
            || telemetry.ExposureMs is not (null or > 0))
        {
            throw new ArgumentException("Give a proper rotation, and a sigma and an exposure above zero.", nameof(telemetry));
        }

        FrameCompanions carried = frame.Companions ?? new(null, null, 0);
        FrameCompanions companions = carried with
        {
            Supplied = telemetry.TrackerAttitude is { } attitude ? new(attitude, telemetry.TrackerSigma.Arcseconds) : carried.Supplied,
            ExposureMs = telemetry.ExposureMs ?? carried.ExposureMs,
        };
        return Solve(frame, time, setup.RequireCamera(telemetry.Camera), companions);
    }

    private SolvedFrame Solve(Frame frame, Epoch time, string camera, FrameCompanions companions)
    {
        setup.Settings.CalibrationOf(setup.RequireCamera(camera)).RequireSize(frame);
        trackers ??= new(setup.Settings, setup.Indexes, new()) { Own = new(Detector, Identifier) };
        return new(new(time, trackers.Next(camera, frame, time, companions)) { Instrument = camera });
    }
}
