using Vbn.Core;
using Vbn.StarId.Attitude;
using Vbn.StarId.Index;
using Vbn.StarId.Lens;

namespace Vbn.Pipeline.Photos;

/// <summary>What must be said beside an attitude that does not hold across its whole frame.</summary>
internal static class LensCaution
{
    /// <summary>An edge that may be this many of the search's tolerances off is worth a word: 2.5 px in an image of 1024² px.</summary>
    private const double MostEdgeErrorTolerances = 1.8;

    /// <summary>
    /// A given camera is checked against a fitted one if its stars enclose less of the frame than this, or fit it loosely.
    /// </summary>
    private const double WellCoveredShare = 0.6, LooseFitTolerances = 0.35;

    public static bool FitsLoosely(IdentifiedField field)
    {
        double rmsPx = field.Attitude.RmsResidual.Radians / field.Camera.PixelAngle.Radians;
        return rmsPx > LooseFitTolerances * StarIndex.UsualTolerancePx(field.Camera);
    }

    public static bool MayHideWrongCamera(IdentifiedField field) =>
        FitsLoosely(field) || FieldCoverage.EnclosedShare(field) < WellCoveredShare;

    /// <summary>Null if the stars vouch for the whole frame.</summary>
    public static string? OfFittedLens(IdentifiedField field, FieldCoverage coverage) => Of(coverage, field.Camera, field.Stars.Count);

    /// <summary>Null if the stars of all the frames together vouch for the whole of the camera.</summary>
    public static string? Of(Calibration calibration) => Of(calibration.Coverage(), calibration.Fit.Camera, calibration.Residuals.Count);

    /// <summary>Null unless a lens fitted to the same frame shows that the given camera is wrong somewhere.</summary>
    public static string? OfGivenCamera(IdentifiedField given, IdentifiedField fitted)
    {
        Rotation toFitted = fitted.Attitude.Rotation * given.Attitude.Rotation.Inverse();
        double ErrorPx(Pixel place) => (fitted.Camera.Project(toFitted * given.Camera.Direction(place)) - place).Length;

        // Only where there are stars is the fitted lens beyond doubt.
        Pixel worst = fitted.TrustedSightings().Select(star => star.Position).MaxBy(ErrorPx);
        return fitted.Stars.Count >= given.Stars.Count && ErrorPx(worst) > LimitPx(given.Camera)
            ? $"the camera does not hold across the frame: near {Describe(worst)} it is {ErrorPx(worst):F0} px from a fitted lens, "
                + $"which matches {fitted.Stars.Count} stars to its {given.Stars.Count}; calibrate it again"
            : null;
    }

    private static string? Of(FieldCoverage coverage, CameraModel camera, int stars) => coverage.WorstErrorPx <= LimitPx(camera)
        ? null
        : $"the {stars} matched stars cover {100 * coverage.Share:F0}% of the frame, too little to vouch for the rest: "
            + $"near {Describe(coverage.WorstPlace)} it may be {coverage.WorstErrorPx:F0} px off";

    private static double LimitPx(CameraModel camera) => MostEdgeErrorTolerances * StarIndex.UsualTolerancePx(camera);

    private static string Describe(Pixel place) => $"({place.X:F0}, {place.Y:F0})";
}
