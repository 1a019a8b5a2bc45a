using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.Pipeline;

namespace Vbn.Api;

/// <summary>Finds the attitude of frames from a calibrated camera. One instance serves one thread.</summary>
/// <param name="setup">Gives the camera and the settings.</param>
public sealed class AttitudeSolver(FlightSetup setup)
{
    private StarTracker? tracker;

    /// <summary>Your own, in place of the built-in thresholds. Its stars' centroids are used as they are.</summary>
    public IStarDetector? Detector { get; init; }

    /// <summary>Your own, in place of the built-in lost-in-space searches.</summary>
    public IStarIdentifier? Identifier { get; init; }

    /// <summary>Tracks the stars from the last frame if it can, and else searches the whole sky.</summary>
    /// <param name="frame">Of the camera's size.</param>
    /// <param name="time">Mid-exposure.</param>
    /// <returns>A frame that cannot be solved is a result too, with its reason.</returns>
    /// <exception cref="InputException">The frame is not of the camera's size, or your own stage gave a bad value.</exception>
    public SolvedFrame Solve(Frame frame, Epoch time)
    {
        setup.Settings.Camera.RequireSize(frame);
        tracker ??= new(
            StarOptions.OfSequence(setup.Settings.PreciseSteps) with { Detector = Detector, Identifier = Identifier },
            setup.Index, setup.Settings.Detection, new());
        return new(time, tracker.Next(frame, setup.Settings.Camera.Saturation, time));
    }
}
