using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.Navigation;
using Vbn.StarId;

namespace Vbn.Pipeline;

/// <summary>Solves photographs one by one, with no filter. Safe to share between threads.</summary>
internal sealed class PhotoSolver(SolveSettings settings, Ephemeris ephemeris, StageTimes times, IByteCache? cache = null)
{
    private const int MaxThresholds = 4;

    /// <summary>For proper motion in a photograph with no time. Ten years from it, 99% of stars have moved under 5″.</summary>
    private static readonly Epoch AssumedEpoch = Epoch.FromTdbSeconds(25 * Constants.SecondsPerJulianYear);

    private readonly LensSearch search = new(settings.StarId, AssumedEpoch, cache);
    private readonly Lazy<StarIndex>? calibrated = settings.Camera is { } camera
        ? new(() => new(camera.ToModel(), settings.StarId, AssumedEpoch, cache))
        : null;

    /// <summary>Makes ready the index that frames of this size will need first, where that is known.</summary>
    public void Prepare(int width, int height) =>
        _ = calibrated?.Value ?? (settings.FovDeg is { } fovDeg ? search.IndexFor(width, height, fovDeg).Stars : null);

    public StarFix Identify(Frame frame, Epoch? time)
    {
        StarFix fix = IdentifyStars(frame, time);
        bool seeksDiscs = settings.Body is not null || settings is { PositionKm: not null, PreciseSteps: not null };
        return seeksDiscs
            ? fix with { Discs = times.Measure(Stage.Detection, () => FrameDiscs.Of(frame, settings.Camera?.Saturation, fix.Field)) }
            : fix;
    }

    private StarFix IdentifyStars(Frame frame, Epoch? time)
    {
        Epoch epoch = time ?? AssumedEpoch;
        StarFix fix = calibrated is not null
            ? new StarTracker(calibrated.Value, settings.Detection, null, times, allowsMirror: true)
                .Next(frame, settings.Camera?.Saturation, epoch, usual: DetectionMethod.Local)
            : StarFix.FirstSolved(
                new StarDetector(settings.Detection).Attempts(frame, null, DetectionMethod.Local).Take(MaxThresholds), times,
                detection =>
                    StarFix.OfSearch(detection, () => search.Find(settings.FovDeg, frame.Width, frame.Height, detection.Centroids, epoch)));
        return fix.Outcome == AttitudeOutcome.NoMatch
            ? fix with { Diagnosis = times.Measure(Stage.StarId, () => Diagnose(frame, fix.Detection, epoch)) }
            : settings.PreciseSteps is { } precise
                ? times.Measure(Stage.Refinement, () => FieldRefiner.Refined(fix, frame, settings.Camera?.Saturation, precise))
            : fix;
    }

    /// <summary>The attitude, and the planets too where the time and the observer's position are known.</summary>
    public NavigationStep Survey(Epoch? time, StarFix? fix) =>
        NamedBodySurvey.Added(SurveyPlanets(time, fix), fix, time, settings, ephemeris);

    private NavigationStep SurveyPlanets(Epoch? time, StarFix? fix)
    {
        if (fix?.Field is null || time is not { } epoch || settings.PositionKm is not { } positionKm)
        {
            return new(fix?.Field?.Attitude, [], null);
        }

        // With no velocity, aberration stays in both stars and planets, where it nearly cancels.
        bool isMotionKnown = settings.VelocityKmS is not null;
        MeasurementSettings measurement = settings.Measurement with
        {
            Aberration = settings.Measurement.Aberration && isMotionKnown,
            StellarAberration = settings.Measurement.StellarAberration && isMotionKnown,
        };
        var observer = StateEstimate.Round(epoch, new(positionKm, settings.VelocityKmS ?? Vec3.Zero), settings.SigmaPositionKm, 0);
        Ephemeris withMoons = CloseBodies.WithMoons(ephemeris, settings, epoch, fix.Field.Camera.PixelAngle);
        return new PlanetSurvey(withMoons, settings.Beacons, measurement, settings.PreciseSteps, settings.StarId).Run(fix, observer);
    }

    /// <summary>
    /// A match at another field of view is reported and not used, as the user's figure may be of another camera altogether.
    /// </summary>
    private string Diagnose(Frame frame, Detection detection, Epoch epoch)
    {
        double? givenDeg = settings.FovDeg ?? calibrated?.Value.Camera.FieldOfViewX.Degrees;
        if (givenDeg is null || search.Find(null, frame.Width, frame.Height, detection.Centroids, epoch) is not { } elsewhere)
        {
            return $"none of the {detection.Centroids.Count} objects match stars at {LensSearch.NarrowestDeg}° to {LensSearch.WidestDeg}°; "
                + "they may be noise, hot pixels or clutter, which --dark or --mask can remove";
        }

        double foundDeg = elsewhere.Camera.FieldOfViewX.Degrees;
        return Math.Abs(foundDeg / givenDeg.Value - 1) > 0.002
            ? $"matches at {foundDeg:0.#}°, not {givenDeg:0.#}°; give --fov {foundDeg:0.#}"
            : "matches only with a fitted lens; check the camera's distortion, or give --fov";
    }
}
