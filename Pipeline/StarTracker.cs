using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.StarId;

namespace Vbn.Pipeline;

/// <summary>Frame to attitude, for a calibrated camera. One instance serves one thread, and one run of frames.</summary>
/// <param name="precise">Null in the paper's profile.</param>
internal sealed class StarTracker(StarIndex index, DetectionSettings settings, PreciseSettings? precise, StageTimes times)
{
    /// <summary>
    /// A narrow camera's stars are sought this far from a supplied attitude: its own error, aberration, and a misalignment.
    /// </summary>
    private const double SuppliedSigmas = 5, SuppliedMarginDeg = 0.1;

    private readonly StarDetector detector = new(settings, mendsBleeding: precise is not null);
    private readonly CalibratedSearch search = new(index, allowsMirror: false);
    private Rotation? previous;

    /// <summary>The next frame of a sequence: tracked from the last attitude if it can be, and lost in space if not.</summary>
    /// <param name="clues">What else is known of a real image. They are used only if they are needed.</param>
    public StarFix Next(Frame frame, int? saturationDn, Epoch epoch, SuppliedAttitude? supplied = null, FrameClues? clues = null)
    {
        double? levelDn = saturationDn ?? clues?.Hints.SaturationLevel;
        var scanned = new ScannedFrame(frame);
        StarFix fix = Identify(scanned, levelDn, epoch, supplied, clues);
        fix = supplied is null ? fix : With(supplied, fix);
        fix = precise is null ? fix : times.Measure(Stage.Refinement, () => FieldRefiner.Refined(fix, scanned, levelDn, precise));
        if (precise is not null)
        {
            fix = fix with { Discs = times.Measure(Stage.Detection, () => FrameDiscs.Of(scanned, saturationDn, fix.Field)) };
        }

        Remember(fix.Field);
        return fix;
    }

    /// <summary>Carries on after a frame that was solved earlier, or that could not be read.</summary>
    public void Remember(IdentifiedField? last) => previous = index.Settings.TrackingRadiusPx > 0 ? last?.Attitude.Rotation : null;

    /// <summary>
    /// The spacecraft's attitude needs no stars. Where there are both, both are kept, and the front end takes the better.
    /// </summary>
    private StarFix With(SuppliedAttitude supplied, StarFix fix) => fix.Field is { } field
        ? fix with { Field = field with { Supplied = supplied } }
        : new(AttitudeOutcome.Supplied, fix.Detection, new(index.Camera, fix.Detection.Centroids, [], [], double.NaN, supplied));

    private StarFix Identify(ScannedFrame frame, double? saturationDn, Epoch epoch, SuppliedAttitude? supplied, FrameClues? clues)
    {
        Rotation? attitude = supplied?.Rotation ?? previous;
        SkyRegion? pointing = PointingFrom(supplied, clues);
        DetectionMethod method = precise is null ? DetectionMethod.Global : DetectionMethod.Deep;
        StarFix fix = StarFix.FirstSolved(
            detector.Attempts(frame, saturationDn, method), times, detection => search.Find(detection, epoch, attitude, pointing));
        if (fix.Outcome != AttitudeOutcome.NoMatch)
        {
            return fix;
        }

        // A supplied attitude is good enough for a wide camera, but is many pixels off in a narrow one.
        bool triesHarder = precise is not null && settings.Fallback && (supplied is null || index.IsNarrow);
        StarFix? harder = triesHarder ? IdentifyHarder(frame, saturationDn, epoch, attitude, pointing, clues) : null;
        StarIndex searched = index.IsNarrow && pointing is { } near ? index.Around(near, epoch) : index;
        return harder ?? fix with { Diagnosis = CatalogueAdvice.For(searched) };
    }

    /// <summary>Through stripes, clutter, broad stars and the batch's pattern. Null if none of that helps.</summary>
    private StarFix? IdentifyHarder(
        ScannedFrame frame, double? saturationDn, Epoch epoch, Rotation? attitude, SkyRegion? pointing, FrameClues? clues)
    {
        List<Detection> cleaned = [];
        StarFix fix = StarFix.FirstSolved(Attempts(), times, detection =>
        {
            if (detection.Kind == ThresholdKind.Cleaned)
            {
                cleaned.Add(detection);
            }

            return search.Find(detection, epoch, attitude, pointing);
        });
        if (fix.Field is null)
        {
            fix = StarFix.FirstSolved(cleaned, times, detection => search.FindThroughClutter(detection, epoch, pointing));
        }

        return fix.Field is null ? null : fix;

        IEnumerable<Detection> Attempts()
        {
            foreach (Detection detection in detector.HarderAttempts(frame, saturationDn))
            {
                yield return detection;
            }

            if (clues?.Pattern() is { } pattern)
            {
                Frame unpatterned = pattern.RemovedFrom(frame.Frame, SaturationLevel.Of(frame, saturationDn));
                yield return detector.HarderAttempts(new(unpatterned), saturationDn).First();
            }
        }
    }

    private SkyRegion? PointingFrom(SuppliedAttitude? supplied, FrameClues? clues)
    {
        if (supplied is not null)
        {
            double radiusDeg = Angle.FromArcseconds(SuppliedSigmas * supplied.SigmaArcsec).Degrees + SuppliedMarginDeg;
            return new(supplied.Rotation.Boresight, Angle.FromDegrees(radiusDeg));
        }

        return (clues?.Hints.Pointing ?? previous?.Boresight) is { } centre
            ? new(centre, Angle.FromDegrees(SolveSettings.UsualNearRadiusDeg))
            : null;
    }
}
