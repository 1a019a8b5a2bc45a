using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.Api.Detectors;

/// <summary>A user's detector in a batch or a campaign. Whatever goes wrong in it fails one frame. Safe to share between threads.</summary>
internal abstract class OutsideDetector : IStarDetector
{
    public IReadOnlyList<Centroid> Detect(Frame frame) => Find(frame, new()).Centroids;

    IEnumerable<Detection> IStarDetector.Attempts(ScannedFrame scanned, double? saturationDn)
    {
        Detection found = Find(scanned.Frame, scanned.Info);
        double levelDn = SaturationLevel.Of(scanned, saturationDn);
        yield return found with { Centroids = [.. found.Centroids.Select(one => OwnCentroids.Flagged(one, scanned.Frame, levelDn))] };
    }

    protected abstract Detection Find(Frame frame, FrameInfo info);
}

/// <summary>One that a program brought through the library.</summary>
internal sealed class GuardedDetector(IStarDetector detector) : OutsideDetector
{
    protected override Detection Find(Frame frame, FrameInfo info)
    {
        try
        {
            return OwnCentroids.Checked(detector.Detect(frame, info), frame);
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            return OwnCentroids.Failed($"{detector.GetType().Name} threw {error.GetType().Name}: {error.Message}");
        }
    }
}
