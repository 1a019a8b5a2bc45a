using Vbn.Core;

namespace Vbn.ImageProcessing;

internal enum ThresholdKind
{
    Niblack,
    Raised,
    Local,

    /// <summary>Local, after hot pixels are levelled.</summary>
    Levelled,
    Sliding,
    Deep,

    /// <summary>Local, after stripes and hot pixels are taken off, and without the objects that crowd together as text or leaves do.</summary>
    Cleaned,

    /// <summary>By a filter matched to stars that are wide discs or trails.</summary>
    Broad,
}

/// <param name="Threshold">In DN for a threshold of the whole frame, and in deviations for the others.</param>
internal sealed record Detection(ThresholdKind Kind, double Threshold, IReadOnlyList<Centroid> Centroids)
{
    /// <summary>The objects that are neither hot pixels nor cosmic rays, by their look.</summary>
    public int StarLike => Centroids.Count(centroid => !centroid.IsSharp);
}

/// <summary>Frame to centroids, at each threshold worth trying. One instance serves one thread.</summary>
internal sealed class StarDetector(DetectionSettings settings)
{
    private const double RaiseFactor = 2;

    /// <summary>Andreis et al. (2024) stop raising the threshold below three objects.</summary>
    private const int FewestWorthRaising = 3;

    private readonly BlobFinder blobs = new();

    /// <summary>Compression and flat-fielding roughen the plateau, so an unknown level is put just under the brightest pixel.</summary>
    public static int SaturationOf(Frame frame, int? knownDn) => knownDn ?? (int)(0.95 * frame.Pixels.Max());

    /// <summary>The chosen method, then the fallback. Each threshold is worked out only when it is asked for.</summary>
    /// <param name="usual">The method to use if the settings name none.</param>
    public IEnumerable<Detection> Attempts(Frame frame, int? saturationDn, DetectionMethod usual)
    {
        int saturation = SaturationOf(frame, saturationDn);

        // Only the local method keeps the full depth of a frame that 16 bits cannot hold, and knows its gaps.
        DetectionMethod first = settings.Method ?? (frame.Exact is null ? usual : DetectionMethod.Local);
        DetectionMethod[] methods = settings.Fallback
            ? [first, first == DetectionMethod.Local ? DetectionMethod.Global : DetectionMethod.Local]
            : [first];
        return methods.SelectMany(method => method switch
        {
            DetectionMethod.Global => Niblack(frame, saturation),
            DetectionMethod.Deep =>
                SkyNoise.IfLevel(frame) is { } sky ? [Level(frame, sky, saturation)] : settings.Fallback ? [] : Local(frame, saturation),
            DetectionMethod.Local => Local(frame, saturation),
            _ => [FromMap(
                ThresholdKind.Sliding, settings.SlidingThresholdSigma, frame, saturation,
                blobs.Above(SlidingNiblack.Map(frame, settings.SlidingWindowPx, settings.SlidingThresholdSigma), 0))],
        });
    }

    /// <summary>Single pixels are judged here, with no blur to help, so the threshold is a deviation higher.</summary>
    private Detection Level(Frame frame, Background sky, int saturationDn)
    {
        double thresholdDn = sky.Threshold(settings.LocalThresholdSigma + 1);
        return new(ThresholdKind.Deep, thresholdDn,
            new Centroider(frame, null, settings.Weighting, saturationDn).Measure(blobs.Above(frame, thresholdDn), sky.LevelDn));
    }

    private Detection FromMap(ThresholdKind kind, double sigmas, Frame frame, int saturationDn, List<Blob> found) =>
        new(kind, sigmas, new Centroider(frame, frame.Exact, settings.Weighting, saturationDn).Measure(found, background: null));

    /// <summary>Levelling hot pixels also costs the stars of a very sharp lens, so it comes second.</summary>
    private IEnumerable<Detection> Local(Frame frame, int saturationDn)
    {
        Detection Of(Frame pixels, ThresholdKind kind) => FromMap(
            kind, settings.LocalThresholdSigma, pixels, saturationDn,
            blobs.Above(LocalContrast.Map(pixels), settings.LocalThresholdSigma * LocalContrast.CountsPerSigma));

        yield return Of(frame, ThresholdKind.Local);
        yield return Of(HotPixels.Removed(frame), ThresholdKind.Levelled);
    }

    private IEnumerable<Detection> Niblack(Frame frame, int saturationDn)
    {
        var background = Background.OfWholeFrame(frame);
        var centroider = new Centroider(frame, null, settings.Weighting, saturationDn);
        int previousCount = int.MaxValue;
        for (double sigmas = settings.ThresholdSigma; previousCount >= FewestWorthRaising; sigmas *= RaiseFactor)
        {
            double thresholdDn = background.Threshold(sigmas);
            List<Centroid> centroids = centroider.Measure(blobs.Above(frame, thresholdDn), background.LevelDn);
            if (centroids.Count != previousCount)
            {
                yield return new(sigmas == settings.ThresholdSigma ? ThresholdKind.Niblack : ThresholdKind.Raised, thresholdDn, centroids);
            }

            previousCount = centroids.Count;
        }
    }
}
