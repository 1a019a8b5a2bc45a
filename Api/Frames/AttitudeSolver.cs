using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Stars;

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
    public SolvedFrame Solve(Frame frame, Epoch time, string camera)
    {
        setup.Settings.CalibrationOf(setup.RequireCamera(camera)).RequireSize(frame);
        trackers ??= new(setup.Settings, setup.Indexes, new())
        {
            Options = setup.Settings.Preset.Frames with { Detector = Detector, Identifier = Identifier },
        };
        StarFix fix =
            frame.Companions is { } companions ? trackers.Next(camera, frame, time, companions) : trackers.Next(camera, frame, time);
        return new(new(time, fix) { Instrument = camera });
    }
}
