using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Images;
using Vbn.Navigation.Checks;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Photos;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;
using Vbn.StarId.Attitude;
using Vbn.StarId.Lens;

namespace Vbn.Pipeline.Sets;

/// <summary>One of the frames that a set's camera is fitted to.</summary>
internal sealed record CalibrationFrame(Frame Image, Epoch Time, FrameClues Clues)
{
    /// <summary>Of the spacecraft's axes.</summary>
    public SuppliedAttitude? Supplied { get; init; }
}

/// <summary>
/// A camera from the stars of a few of a set's own frames, good enough to identify the stars of all. The estimator then refines it.
/// </summary>
internal sealed class SelfCalibration(IReadOnlyList<CalibrationFrame> frames, StageTimes times)
{
    /// <summary>So many frames, spread over the set, are enough.</summary>
    public const int Frames = 6;

    /// <summary>A given camera that puts the stars further than this from where they are would lose some of them.</summary>
    private const double TolerablePx = 0.5;

    private const double SignificantSigmas = 5;

    /// <summary>More terms always fit better. They are kept only if they shrink the residuals to this share.</summary>
    private const double WorthwhileShare = 0.9;

    private static readonly LensTerm[][] Models =
    [
        [LensTerm.Focal],
        [LensTerm.Focal, LensTerm.K1],
        [LensTerm.Focal, LensTerm.Cx, LensTerm.Cy, LensTerm.K1, LensTerm.K2],
        Enum.GetValues<LensTerm>(),
    ];

    /// <summary>With no camera to start from. Null if no frame's stars are identified.</summary>
    /// <param name="photos">With the rough field of view, if it is known.</param>
    public Calibration? FromNothing(SolveSettings photos) => Fitted(WithFreeLens(photos, pixelAspect: null));

    /// <summary>The camera to use, and a finding if the stars contradict the given one.</summary>
    /// <param name="name">Of the camera that took the frames.</param>
    public (CameraSettings Camera, Finding? Finding) Checked(FlightSettings settings, string name, StarIndexes indexes)
    {
        CameraSettings stated = settings.CalibrationOf(name);
        CameraModel given = stated.ToModel();
        string table = CameraInstrument.TableOf(name);
        var trackers = new CameraTrackers(settings, indexes, times);
        StarFix[] fixes = [.. frames.Select(frame => trackers.Next(name, frame.Image, frame.Time, clues: frame.Clues))];
        List<IdentifiedField> fields = [.. fixes.Select(fix => fix.Field).OfType<IdentifiedField>()];
        bool fits = fields.Count == fixes.Count(fix => fix.Outcome != AttitudeOutcome.TooFewStars) && !IsOff(given, Fitted(fields));
        if (fits)
        {
            return (stated, null);
        }

        // Stars that the given camera misplaces were not matched, so they are sought again with a free lens. That would take a
        // rolling shutter's skew for a fault of the lens.
        var photos = new SolveSettings { FovDeg = given.FieldOfViewX.Degrees, StarId = settings.StarId };
        bool keepsRates = given.Shutter.IsRolling && fields.Count > 0;
        if (Fitted(keepsRates ? fields : WithFreeLens(photos, given.PixelAspect())) is not { } calibration || !IsOff(given, calibration))
        {
            return (stated, null);
        }

        CameraModel found = calibration.Fit.Camera;
        string projection = found.Model == given.Model ? "" : found.Model == LensModel.Fisheye ? "a fisheye with " : "a pinhole with ";
        double focalPx = Math.Abs(found.FocalLengthPx.X);
        string evidence = $"The stars do not fit {table}: they give {projection}a focal length of {focalPx:F1} px, "
            + $"where it has {stated.Fx:F1}, and lie up to {Phrases.Rough(LargestShiftPx(given, found))} px from its places.";
        // A camera that the user has fixed is checked too, but never replaced.
        if (settings is not { Preset.EstimatesParameters: true, Parameters: { FocalSigma: > 0, Consider.Names.Count: 0 } })
        {
            return (stated, new(Cause.Camera, $"{evidence} Correct {table}, or let the precise profile estimate it."));
        }

        string message = $"{evidence} The solution uses the stars' camera, which settings.toml holds. Correct {table}.";
        var finding = new Finding(Cause.Camera, message) { IsAllowedFor = true };
        return (CameraSettings.Of(found) with { Saturation = stated.Saturation, LineTimeUs = stated.LineTimeUs }, finding);
    }

    /// <param name="pixelAspect">Null to go by each frame's header.</param>
    private List<IdentifiedField> WithFreeLens(SolveSettings photos, double? pixelAspect)
    {
        var identifier = new PhotoIdentifier(photos.Preset.Photographs, photos, times, cache: null) { TriesOtherFields = false };
        IdentifiedField? Identify(CalibrationFrame frame)
        {
            ImageHints hints = frame.Clues.Hints with { PixelAspect = pixelAspect ?? frame.Clues.Hints.PixelAspect };
            return identifier.Identify(frame.Image, frame.Time, frame.Clues with { Hints = hints }).Field;
        }

        return [.. frames.Select(Identify).OfType<IdentifiedField>()];
    }

    /// <summary>The simplest model that the stars call for.</summary>
    private static Calibration? Fitted(List<IdentifiedField> fields)
    {
        Calibration? best = null;
        IdentifiedField? richest = fields.MaxBy(field => field.Stars.Count);
        fields = fields.FindAll(field => (field.Camera.Width, field.Camera.Height, field.Camera.IsMirrored)
            == (richest?.Camera.Width, richest?.Camera.Height, richest?.Camera.IsMirrored));
        foreach (LensTerm[] terms in fields.Count > 0 ? Models : [])
        {
            if (Calibration.Of(fields, terms) is { } richer && !(richer.Fit.RmsPx > WorthwhileShare * best?.Fit.RmsPx))
            {
                best = richer;
            }
        }

        return best;
    }

    private static bool IsOff(CameraModel given, Calibration? calibration)
    {
        if (calibration is null)
        {
            return false;
        }

        // Judged where there are stars, as a fit to a few of them says little about the corners.
        VectorPair[] pairs = [.. calibration.Residuals.Select(
            star => new VectorPair(given.Direction(star.Position), calibration.Fit.Camera.Direction(star.Position)))];
        double[] shiftsPx = ShiftsPx(pairs, given);
        double noiseOfFitPx = calibration.Fit.RmsPx * Math.Sqrt((double)calibration.Fit.Sigmas.Count / pairs.Length);
        return given.IsMirrored != calibration.Fit.Camera.IsMirrored
            || (shiftsPx.Max() > TolerablePx && shiftsPx.Average() > SignificantSigmas * noiseOfFitPx);
    }

    private static double LargestShiftPx(CameraModel given, CameraModel found)
    {
        const int Steps = 4;
        VectorPair[] grid =
        [
            .. from column in Enumerable.Range(0, Steps + 1)
               from row in Enumerable.Range(0, Steps + 1)
               let place = new Pixel((given.Width - 1.0) * column / Steps, (given.Height - 1.0) * row / Steps)
               select new VectorPair(given.Direction(place), found.Direction(place)),
        ];
        return ShiftsPx(grid, given).Max();
    }

    /// <summary>What is left between two cameras' directions once an attitude has taken up what it can.</summary>
    private static double[] ShiftsPx(VectorPair[] pairs, CameraModel camera)
    {
        pairs = Array.FindAll(pairs, pair => double.IsFinite(pair.Measured.Z + pair.Reference.Z));
        Rotation best = Wahba.Solve(pairs);
        return Array.ConvertAll(pairs, pair => Math.Sqrt(pair.ResidualSquared(best)) / camera.PixelAngle.Radians);
    }
}
