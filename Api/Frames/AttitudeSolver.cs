using Vbn.Core;
using Vbn.Pipeline;

namespace Vbn.Api;

/// <summary>Finds the attitude of frames from a calibrated camera. One instance serves one thread.</summary>
/// <param name="setup">Gives the camera and the settings.</param>
public sealed class AttitudeSolver(FlightSetup setup)
{
    private readonly StarTracker tracker = new(setup.Index, setup.Settings.Detection, setup.Settings.PreciseSteps, new());

    /// <summary>Tracks the stars from the last frame if it can, and else searches the whole sky.</summary>
    /// <param name="frame">Of the camera's size.</param>
    /// <param name="time">Mid-exposure.</param>
    /// <returns>A frame that cannot be solved is a result too, with its reason.</returns>
    /// <exception cref="InputException">The frame is not of the camera's size.</exception>
    public SolvedFrame Solve(Frame frame, Epoch time)
    {
        setup.Settings.Camera.RequireSize(frame);
        return new(time, tracker.Next(frame, setup.Settings.Camera.Saturation, time));
    }
}
