using Vbn.Core;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing;

/// <summary>Finds and centroids the stars, planets and other points of light in a frame.</summary>
public interface IStarDetector
{
    /// <summary>In any order. Each must lie within the frame, and have a flux above zero.</summary>
    IReadOnlyList<Centroid> Detect(Frame frame);

    /// <summary>This is what the solvers call. Implement it too if you need to know which frame it is.</summary>
    IReadOnlyList<Centroid> Detect(Frame frame, FrameInfo info) => Detect(frame);

    /// <summary>
    /// The detections to try, each worked out only when it is asked for. A user's detector has just one, at a threshold of its own.
    /// </summary>
    /// <param name="saturationDn">The camera's, if it is known.</param>
    internal IEnumerable<Detection> Attempts(ScannedFrame scanned, double? saturationDn)
    {
        Detection detection = OwnCentroids.Checked(Detect(scanned.Frame, scanned.Info), scanned.Frame);
        yield return detection.Failure is { } failure ? throw new InputException($"{GetType().Name}: {failure}.") : detection;
    }

    /// <summary>Costlier ones, for a frame that <see cref="Attempts"/> did not solve.</summary>
    internal IEnumerable<Detection> HarderAttempts(ScannedFrame scanned, double? saturationDn) => [];
}
