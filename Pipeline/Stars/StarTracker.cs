using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.ImageProcessing;
using Vbn.ImageProcessing.Pixels;
using Vbn.ImageProcessing.Surfaces;
using Vbn.Pipeline.Timing;
using Vbn.StarId.Attitude;
using Vbn.StarId.Index;

namespace Vbn.Pipeline.Stars;

/// <summary>Frame to attitude, for a calibrated camera. One instance serves one thread, and one run of frames.</summary>
internal sealed class StarTracker(StarOptions options, StarIndex index, DetectionSettings settings, StageTimes times)
{
    /// <summary>
    /// A narrow camera's stars are sought this far from a supplied attitude: its own error, aberration, and a misalignment.
    /// </summary>
    private const double SuppliedSigmas = 5, SuppliedMarginDeg = 0.1;

    private readonly IStarDetector detector = options.DetectorFor(settings);
    private readonly CalibratedSearch search = new(index, allowsMirror: false, options.Own.Identifier);
    private Rotation? previous;
    private Vec3 previousRateRadS;

    public StarIndex Index => index;

    private bool Tracks => index.Settings.TrackingRadiusPx > 0;

    /// <summary>The next frame of a sequence: tracked from the last attitude if it can be, and lost in space if not.</summary>
    /// <param name="clues">What else is known of it. They are used only if they are needed.</param>
    public StarFix Next(Frame frame, int? saturationDn, Epoch epoch, SuppliedAttitude? supplied = null, FrameClues? clues = null)
    {
        double? levelDn = saturationDn ?? clues?.Hints.SaturationLevel;
        clues ??= FrameClues.None;
        var scanned = new ScannedFrame(frame) { Info = clues.Info };
        StarFix fix = Identify(scanned, levelDn, epoch, supplied, clues);
        if (fix.Outcome == AttitudeOutcome.DetectorFailed)
        {
            Remember(null);
            return fix;
        }

        fix = supplied is null ? fix : With(supplied, fix);
        if (options.RefinesSpots)
        {
            fix = times.Measure(Stage.Refinement, () => FieldRefiner.Refined(fix, scanned, levelDn, options, index, epoch));
        }

        if (options.SeeksDiscs)
        {
            IdentifiedField? field = fix.Field;
            FrameDiscs? Discs() => FrameDiscs.Of(scanned, saturationDn, field, options.KeepsPictures);
            fix = clues.ArePixelsKept && !options.KeepsPictures
                ? fix with { DiscsOnDemand = new(Discs) }
                : fix with { Discs = times.Measure(Stage.Detection, Discs) };
        }

        Remember(fix.Field);
        return fix;
    }

    /// <summary>Carries on after a frame that was solved earlier, or that could not be read.</summary>
    public void Remember(IdentifiedField? last) => Remember(last?.Attitude.Rotation, last?.Camera.Shutter.RateRadS ?? default);

    /// <inheritdoc cref="Remember(IdentifiedField?)"/>
    public void Remember(Rotation? attitude, Vec3 rateRadS)
    {
        previous = Tracks ? attitude : null;
        previousRateRadS = Tracks ? rateRadS : default;
    }

    /// <summary>
    /// The spacecraft's attitude needs no stars. Where there are both, both are kept, and the front end takes the better.
    /// </summary>
    private StarFix With(SuppliedAttitude supplied, StarFix fix) => fix.Field is { } field
        ? fix with { Field = field with { Supplied = supplied } }
        : new(AttitudeOutcome.Supplied, fix.Detection, new(index.Camera, fix.Detection.Centroids, [], [], double.NaN, supplied));

    private StarFix Identify(ScannedFrame frame, double? saturationDn, Epoch epoch, SuppliedAttitude? supplied, FrameClues clues)
    {
        var ladder = new RetryLadder(frame, saturationDn, detector, options, clues.Pattern, times);
        if (ladder.Failed is { } failed)
        {
            return StarFix.Failed([failed]);
        }

        var prior = new AttitudePrior(PointingFrom(supplied, clues), supplied?.Rotation ?? previous, Tracks ? clues.AttitudeHint : null)
        {
            RateRadS = previousRateRadS,
        };
        StarFix Failure() => StarFix.Failed(ladder.Plain.Select(search.Usable));

        // Ground is full of specks that are no stars, and a search among them takes seconds.
        if (supplied is not null && options.KeepsPictures && Picture.IsMuchGround(frame.Frame))
        {
            return Failure();
        }

        // A supplied attitude is good enough for a wide camera, but is many pixels off in a narrow one.
        bool triesHarder = options.TriesHarder && settings.Fallback && (supplied is null || index.IsNarrow);
        if (ladder.Climb(search, epoch, prior, () => triesHarder && Failure().Outcome == AttitudeOutcome.NoMatch) is { } found)
        {
            return StarFix.Of(found);
        }

        StarFix failure = Failure();
        if (failure.Outcome != AttitudeOutcome.NoMatch)
        {
            return failure;
        }

        StarIndex searched = index.IsNarrow && prior.Region is { } near ? index.Around(near, epoch) : index;
        return failure with { Diagnosis = CatalogueAdvice.For(searched) };
    }

    private SkyRegion? PointingFrom(SuppliedAttitude? supplied, FrameClues clues)
    {
        if (supplied is not null)
        {
            double radiusDeg = Angle.FromArcseconds(SuppliedSigmas * supplied.SigmaArcsec).Degrees + SuppliedMarginDeg;
            return new(supplied.Rotation.Boresight, Angle.FromDegrees(radiusDeg));
        }

        if (clues.AttitudeHint is { } hint)
        {
            return new(hint.Boresight, AttitudePrior.HintError);
        }

        return (clues.Hints.Pointing ?? previous?.Boresight) is { } centre
            ? new(centre, Angle.FromDegrees(SkyRegion.UsualRadiusDeg))
            : null;
    }
}
