using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.StarId;

namespace Vbn.Pipeline;

/// <summary>Frame to attitude, for a calibrated camera. One instance serves one thread, and one run of frames.</summary>
/// <param name="precise">Null in the paper's profile.</param>
internal sealed class StarTracker(
    StarIndex index, DetectionSettings settings, PreciseSettings? precise, StageTimes times, bool allowsMirror = false)
{
    private readonly StarDetector detector = new(settings);
    private readonly StarIdentifier identifier = new(index, allowsMirror);
    private Rotation? previous;

    /// <summary>The next frame of a sequence: tracked from the last attitude if it can be, and lost in space if not.</summary>
    /// <param name="usual">How to detect stars if the settings do not say.</param>
    public StarFix Next(Frame frame, int? saturationDn, Epoch epoch, SuppliedAttitude? supplied = null, DetectionMethod? usual = null)
    {
        Rotation? hint = supplied?.Rotation ?? previous;
        DetectionMethod method = usual ?? (precise is null ? DetectionMethod.Global : DetectionMethod.Deep);
        StarFix fix = StarFix.FirstSolved(detector.Attempts(frame, saturationDn, method).Select(Usable), times, detection =>
            hint is { } attitude && identifier.Track(detection.Centroids, epoch, attitude) is { } tracked
                ? new(AttitudeOutcome.Tracked, detection, tracked)
                : StarFix.OfSearch(detection, () => identifier.LostInSpace(detection.Centroids, epoch)));
        fix = supplied is null ? fix : With(supplied, fix);
        fix = precise is null ? fix : times.Measure(Stage.Refinement, () => FieldRefiner.Refined(fix, frame, saturationDn, precise));
        if (precise is not null)
        {
            fix = fix with { Discs = times.Measure(Stage.Detection, () => FrameDiscs.Of(frame, saturationDn, fix.Field)) };
        }

        Remember(fix.Field);
        return fix;
    }

    /// <summary>Carries on after a frame that was solved earlier, or that could not be read.</summary>
    public void Remember(IdentifiedField? last) => previous = index.Settings.TrackingRadiusPx > 0 ? last?.Attitude.Rotation : null;

    /// <summary>The spacecraft's attitude needs no stars. Where there are both, both are kept, and the front end takes the better.</summary>
    private StarFix With(SuppliedAttitude supplied, StarFix fix) => fix.Field is { } field
        ? fix with { Field = field with { Supplied = supplied } }
        : new(AttitudeOutcome.Supplied, fix.Detection, new(index.Camera, fix.Detection.Centroids, [], [], double.NaN, supplied));

    /// <summary>Some calibrations give no direction for the corners of the image.</summary>
    private Detection Usable(Detection detection) => index.Camera.IsWhole
        ? detection
        : detection with { Centroids = [.. detection.Centroids.Where(centroid => index.Camera.CanProject(index.Camera.Direction(centroid.Position)))] };
}
