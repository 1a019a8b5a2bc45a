using Vbn.Core;
using Vbn.ImageProcessing.Blobs;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing;

/// <summary>Finds and centroids the stars, planets and other points of light in a frame.</summary>
public interface IStarDetector
{
    /// <summary>In any order. Each must lie within the frame, and have a flux above zero.</summary>
    IReadOnlyList<Centroid> Detect(Frame frame);

    /// <summary>
    /// The detections to try, each worked out only when it is asked for. A user's detector has just one, at a threshold of its own.
    /// </summary>
    /// <param name="saturationDn">The camera's, if it is known.</param>
    internal IEnumerable<Detection> Attempts(ScannedFrame scanned, double? saturationDn)
    {
        Frame frame = scanned.Frame;
        IReadOnlyList<Centroid> centroids = Detect(frame);
        foreach ((int index, Centroid centroid) in centroids.Index())
        {
            (double x, double y) = centroid.Position;
            bool isInside = x >= -0.5 && x <= frame.Width - 0.5 && y >= -0.5 && y <= frame.Height - 0.5;
            if (!isInside || !double.IsFinite(centroid.FluxDn) || centroid.FluxDn <= 0 || !double.IsFinite(centroid.SigmaPx))
            {
                throw new InputException($"{GetType().Name}: centroid {index} is at ({x:G6}, {y:G6}) with a flux of {centroid.FluxDn:G6}. "
                    + $"Give places within the {frame.Width} × {frame.Height} frame, fluxes above zero, and finite deviations.");
            }
        }

        yield return new(ThresholdKind.Local, double.NaN, Centroider.Ranked(centroids));
    }

    /// <summary>Costlier ones, for a frame that <see cref="Attempts"/> did not solve.</summary>
    internal IEnumerable<Detection> HarderAttempts(ScannedFrame scanned, double? saturationDn) => [];
}
