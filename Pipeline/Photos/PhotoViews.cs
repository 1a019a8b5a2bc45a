using Vbn.Core;
using Vbn.ImageProcessing;

namespace Vbn.Pipeline;

/// <summary>One way of detecting a photograph's stars, and the pixels that it was done on.</summary>
internal sealed record PhotoView(Detection Detection, ScannedFrame Frame)
{
    /// <summary>The middle of a wide disc or a trail is less sure than that of a point.</summary>
    public double ToleranceFactor => Detection.Kind == ThresholdKind.Broad ? 1.5 : 1;
}

/// <summary>
/// Every way of detecting one photograph's stars, the likeliest first. Each is worked out once, when it is first reached. One instance
/// serves one thread.
/// </summary>
internal sealed class PhotoViews : IDisposable
{
    private const int LocalViews = 2, GlobalViews = 2;

    private readonly List<PhotoView> made = [];
    private readonly IEnumerator<PhotoView> maker;
    private readonly StageTimes times;

    /// <param name="pattern">Gives what the frame has in common with the rest of its batch, or null.</param>
    public PhotoViews(Frame frame, double? saturationDn, DetectionSettings settings, Func<FixedPattern?> pattern, StageTimes times)
    {
        this.times = times;
        maker = Make(new(frame), saturationDn, settings, pattern).GetEnumerator();
    }

    public IEnumerable<PhotoView> All
    {
        get
        {
            for (int place = 0; place < made.Count || MakeNext(); place++)
            {
                yield return made[place];
            }
        }
    }

    /// <summary>Those worth the costlier searches: with clutter put last, or the only one that the settings allow.</summary>
    public IEnumerable<PhotoView> Cleanest => All.Where(view => view.Detection.Kind == ThresholdKind.Cleaned).DefaultIfEmpty(All.First());

    /// <summary>What a failure reports: the plain threshold that found most objects.</summary>
    public Detection Fullest => All.Select(view => view.Detection)
        .Where(detection => detection.Kind is not (ThresholdKind.Cleaned or ThresholdKind.Broad))
        .Aggregate((most, next) => next.Centroids.Count > most.Centroids.Count ? next : most);

    public void Dispose() => maker.Dispose();

    private static IEnumerable<PhotoView> Make(
        ScannedFrame frame, double? saturationDn, DetectionSettings settings, Func<FixedPattern?> pattern)
    {
        var detector = new StarDetector(settings, mendsBleeding: true);
        using IEnumerator<Detection> plain = detector.Attempts(frame, saturationDn, DetectionMethod.Local).GetEnumerator();
        for (int count = 0; count < LocalViews && plain.MoveNext(); count++)
        {
            yield return new(plain.Current, frame);
        }

        foreach (Detection detection in detector.HarderAttempts(frame, saturationDn))
        {
            yield return new(detection, frame);
        }

        if (settings.Fallback && pattern()?.RemovedFrom(frame.Frame, SaturationLevel.Of(frame, saturationDn)) is { } pixels)
        {
            var unpatterned = new ScannedFrame(pixels);
            yield return new(detector.HarderAttempts(unpatterned, saturationDn).First(), unpatterned);
        }

        for (int count = 0; count < GlobalViews && plain.MoveNext(); count++)
        {
            yield return new(plain.Current, frame);
        }
    }

    private bool MakeNext()
    {
        bool hasNext = times.Measure(Stage.Detection, maker.MoveNext);
        if (hasNext)
        {
            made.Add(maker.Current);
        }

        return hasNext;
    }
}
