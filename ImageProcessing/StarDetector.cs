using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.ImageProcessing.Blobs;
using Vbn.ImageProcessing.Clutter;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing;

/// <summary>Frame to centroids, at each threshold worth trying. One instance serves one thread.</summary>
/// <param name="usual">The method to use if the settings name none.</param>
/// <param name="mendsBleeding">A source that bleeds along a row or column is one object, at its own place.</param>
internal sealed class StarDetector(DetectionSettings settings, DetectionMethod usual, bool mendsBleeding = false) : IStarDetector
{
    private const double RaiseFactor = 2;

    /// <summary>Andreis et al. (2024) stop raising the threshold below three objects.</summary>
    private const int FewestWorthRaising = 3;

    /// <summary>A frame's 16-bit copy can stand in for it where the sky's noise spans this many of its counts.</summary>
    private const double FewestNoiseCounts = 2;

    /// <summary>Broad stars are sought at two scales, this factor apart.</summary>
    private const int BroadScaleFactor = 3;

    /// <summary>Of a cluttered frame, this little may be clear sky.</summary>
    private const double ClutteredSkyShare = 0.2;

    private readonly BlobFinder blobs = new();

    public IReadOnlyList<Centroid> Detect(Frame frame) => Attempts(new(frame), saturationDn: null).First().Centroids;

    /// <summary>The chosen method, then the fallback.</summary>
    public IEnumerable<Detection> Attempts(ScannedFrame scanned, double? saturationDn)
    {
        Frame frame = scanned.Frame;
        double saturation = SaturationLevel.Of(scanned, saturationDn);

        // Only the local method keeps the full depth of a frame that 16 bits cannot hold, and knows its gaps.
        DetectionMethod first = settings.Method ?? (FitsSixteenBits(scanned) ? usual : DetectionMethod.Local);
        DetectionMethod[] methods = settings.Fallback
            ? [first, first == DetectionMethod.Local ? DetectionMethod.Global : DetectionMethod.Local]
            : [first];
        IEnumerable<Detection> attempts = methods.SelectMany(method => method switch
        {
            DetectionMethod.Global => Niblack(scanned, saturation),
            DetectionMethod.Deep => Deep(scanned, saturation),
            DetectionMethod.Local => Local(frame, saturation),
            _ => [Sliding(frame, saturation)],
        });
        foreach (Detection detection in Mended(scanned, saturation, attempts))
        {
            yield return detection;
        }
    }

    /// <summary>Through stripes and clutter, then for broad stars.</summary>
    public IEnumerable<Detection> HarderAttempts(ScannedFrame scanned, double? saturationDn)
    {
        double saturation = SaturationLevel.Of(scanned, saturationDn);
        return settings.Fallback ? Mended(scanned, saturation, CleanedAndBroad(scanned.Frame, saturation)) : [];
    }

    private static bool FitsSixteenBits(ScannedFrame scanned) => scanned.Frame.Exact is null
        || (!scanned.Frame.HasGaps && scanned.SkyNoiseDn * scanned.Frame.CountsPerValue >= FewestNoiseCounts);

    private IEnumerable<Detection> Mended(ScannedFrame scanned, double saturationDn, IEnumerable<Detection> attempts)
    {
        List<BleedTrail> trails = mendsBleeding ? BleedTrail.FindAll(scanned, saturationDn, blobs) : [];
        foreach (Detection detection in attempts)
        {
            // Where every star is a trail, one that is thicker in its middle has not bled.
            yield return detection.Kind == ThresholdKind.Broad
                ? detection
                : detection with { Centroids = BleedTrail.Merged(detection.Centroids, trails) };
        }
    }

    /// <summary>Single pixels are judged here, with no blur to help, so the threshold is a deviation higher.</summary>
    private IEnumerable<Detection> Deep(ScannedFrame scanned, double saturationDn)
    {
        Frame frame = scanned.Frame;
        if (!FitsSixteenBits(scanned) || SkyNoise.IfLevel(scanned) is not { } sky)
        {
            return settings.Fallback ? [] : Local(frame, saturationDn);
        }

        double thresholdDn = sky.Threshold(settings.LocalThresholdSigma + 1);
        var centroider = new Centroider(frame, frame.Exact, settings.Weighting, saturationDn);
        return [new(ThresholdKind.Deep, thresholdDn, centroider.Measure(blobs.Above(scanned, frame.CountOf(thresholdDn)), sky.LevelDn))];
    }

    private Detection Sliding(Frame frame, double saturationDn)
    {
        Frame map = SlidingNiblack.Map(frame, settings.SlidingWindowPx, settings.SlidingThresholdSigma);
        return FromMap(ThresholdKind.Sliding, settings.SlidingThresholdSigma, frame, saturationDn, blobs.Above(new(map), 0));
    }

    private Detection FromMap(ThresholdKind kind, double sigmas, Frame frame, double saturationDn, List<Blob> found) =>
        new(kind, sigmas, new Centroider(frame, frame.Exact, settings.Weighting, saturationDn).Measure(found, background: null));

    /// <summary>Levelling hot pixels also costs the stars of a very sharp lens, so it comes second.</summary>
    private IEnumerable<Detection> Local(Frame frame, double saturationDn)
    {
        Detection Of(Frame pixels, ThresholdKind kind)
        {
            Frame contrast = LocalContrast.Map(pixels);
            List<Blob> found = blobs.Above(new(contrast), settings.LocalThresholdSigma * LocalContrast.CountsPerSigma);
            FramePool.Return(contrast);
            return FromMap(kind, settings.LocalThresholdSigma, pixels, saturationDn, found);
        }

        yield return Of(frame, ThresholdKind.Local);
        yield return Of(HotPixels.Removed(frame), ThresholdKind.Levelled);
    }

    private IEnumerable<Detection> CleanedAndBroad(Frame frame, double saturationDn)
    {
        double sigmas = settings.LocalThresholdSigma;
        float[] values = frame.Values();
        Stripes.Remove(values, frame.Width);
        Frame contrast = LocalContrast.Map(frame, values, ClutteredSkyShare);
        var centroider = new Centroider(frame, values, settings.Weighting, saturationDn);
        IEnumerable<(Centroid Centroid, double)> objects = blobs.Above(new(contrast), sigmas * LocalContrast.CountsPerSigma)
            .Select(blob => (centroider.MeasureOnOwnSky(blob), blob.Box.SumOf(contrast)));
        yield return new(ThresholdKind.Cleaned, sigmas, ClutterRanking.Ordered(objects.Where(one => one.Centroid.FluxDn > 0), frame));

        float[] levelled = HotPixels.Removed(values, frame.Width);
        int binning = LocalContrast.ScaleOf(frame);
        yield return new(ThresholdKind.Broad, sigmas, BroadSpots.Find(frame, levelled, binning, sigmas, saturationDn));
        yield return new(ThresholdKind.Broad, sigmas, BroadSpots.Find(frame, levelled, BroadScaleFactor * binning, sigmas, saturationDn));
    }

    private IEnumerable<Detection> Niblack(ScannedFrame scanned, double saturationDn)
    {
        Frame frame = scanned.Frame;
        Background inCounts = scanned.Counts.OfWholeFrame;
        var centroider = new Centroider(frame, frame.Exact, settings.Weighting, saturationDn);
        int previousCount = int.MaxValue;
        for (double sigmas = settings.ThresholdSigma; previousCount >= FewestWorthRaising; sigmas *= RaiseFactor)
        {
            double threshold = inCounts.Threshold(sigmas);
            List<Centroid> centroids = centroider.Measure(blobs.Above(scanned, threshold), frame.ValueOf(inCounts.LevelDn));
            if (centroids.Count != previousCount)
            {
                ThresholdKind kind = sigmas == settings.ThresholdSigma ? ThresholdKind.Niblack : ThresholdKind.Raised;
                yield return new(kind, frame.ValueOf(threshold), centroids);
            }

            previousCount = centroids.Count;
        }
    }
}
