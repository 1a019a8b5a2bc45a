using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Formats.Stored;
using Vbn.ImageProcessing;
using Vbn.ImageProcessing.Fitting;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Stars;
using Vbn.StarId.Attitude;

namespace Vbn.Api.Runs.Storing;

/// <summary>A measured image to its line of the journal, and back. A new field is added as in <see cref="SampleMapping"/>.</summary>
internal static class ImageMapping
{
    public static StoredImage Store(ImageRecord record) => new(record.File, record.Path, record.Time)
    {
        Unreadable = record.Unreadable,
        Fix = record.Fix is null ? null : Store(record.Fix),
        Supplied = Store(record.Supplied),
        Sha256 = record.Sha256,
        Camera = StoredCamera(record),
        ExposureMs = record.ExposureMs,
        Look = record.Look is { Found: { } found } look
            ? new(look.SkyDn, look.NoiseDn, found.Objects, found.Stars, look.WidthPx, look.LengthPx)
            : null,
    };

    public static ImageRecord Restore(StoredImage stored) => new(stored.File, stored.Path, stored.Time)
    {
        Unreadable = stored.Unreadable,
        Fix = stored.Fix is null ? null : Restore(stored.Fix),
        Supplied = Restore(stored.Supplied),
        Sha256 = stored.Sha256,
        Camera = stored.Camera ?? CameraInstrument.UsualName,
        ExposureMs = stored.ExposureMs,
        Look = stored.Look is { } look
            ? new(look.SkyDn, look.NoiseDn, look.WidthPx, look.LengthPx) { Found = (look.Objects, look.Stars) }
            : null,
    };

    /// <summary>Null for the usual one, which earlier releases had alone.</summary>
    public static string? StoredCamera(ImageRecord record) => record.Camera == CameraInstrument.UsualName ? null : record.Camera;

    public static StoredSuppliedAttitude? Store(SuppliedAttitude? supplied) =>
        supplied is null ? null : new(supplied.Rotation, supplied.SigmaArcsec);

    private static SuppliedAttitude? Restore(StoredSuppliedAttitude? stored) =>
        stored is null ? null : new(stored.Rotation, stored.SigmaArcsec);

    private static StoredStarFix Store(StoredFix fix) => new(
        Outcome: StoredNames.Outcomes[fix.Outcome],
        Detection: Store(fix.Detection),
        Field: fix.Field is null ? null : Store(fix.Field),
        Diagnosis: fix.Diagnosis,
        Detail: fix.Detail is null ? null : Store(fix.Detail),
        Discs: DiscMapping.Store(fix.Discs));

    private static StoredFix Restore(StoredStarFix stored) => new(
        Outcome: StoredNames.Outcomes.Parse(stored.Outcome),
        Detection: Restore(stored.Detection),
        Field: stored.Field is null ? null : Restore(stored.Field),
        Diagnosis: stored.Diagnosis,
        Detail: stored.Detail is null ? null : Restore(stored.Detail))
    {
        Discs = DiscMapping.Restore(stored.Discs),
    };

    private static StoredDetection Store(Detection detection) =>
        new(StoredNames.Thresholds[detection.Kind], detection.Threshold, [.. detection.Centroids.Select(Store)], detection.Failure);

    private static Detection Restore(StoredDetection stored) =>
        new(StoredNames.Thresholds.Parse(stored.Kind), stored.Threshold, [.. stored.Centroids.Select(RestoreCentroid)])
        {
            Failure = stored.Failure,
        };

    private static double[] Store(Centroid centroid) =>
    [
        centroid.Position.X,
        centroid.Position.Y,
        centroid.FluxDn,
        centroid.IsSaturated ? 1 : 0,
        centroid.IsSharp ? 1 : 0,
        centroid.IsCut ? 1 : 0,
        centroid.IsExtended ? 1 : 0,
        centroid.SigmaPx,
    ];

    /// <summary>Older journals end at the eighth number, so read any later one with ElementAtOrDefault.</summary>
    private static Centroid RestoreCentroid(double[] stored) => new(new(stored[0], stored[1]), stored[2])
    {
        IsSaturated = stored[3] != 0,
        IsSharp = stored[4] != 0,
        IsCut = stored[5] != 0,
        IsExtended = stored[6] != 0,
        SigmaPx = stored[7],
    };

    private static StoredStarField Store(StoredField field) => new(
        Camera: Store(field.Camera),
        Stars: [.. field.Stars.Select(Store)],
        Rejected: [.. field.Rejected],
        ZeroPointMagnitude: field.ZeroPointMagnitude,
        Supplied: Store(field.Supplied),
        RateRadS: field.RateRadS == default ? null : field.RateRadS,
        IsRateOfTrails: field.IsRateOfTrails ? true : null);

    private static StoredField Restore(StoredStarField stored) => new(
        Camera: Restore(stored.Camera),
        Stars: [.. stored.Stars.Select(Restore)],
        Rejected: stored.Rejected,
        ZeroPointMagnitude: stored.ZeroPointMagnitude,
        Supplied: Restore(stored.Supplied))
    {
        RateRadS = stored.RateRadS.GetValueOrDefault(),
        IsRateOfTrails = stored.IsRateOfTrails == true,
    };

    private static StoredCamera Store(CameraSettings camera) => new(
        Width: camera.Width,
        Height: camera.Height,
        Fx: camera.Fx,
        Fy: camera.Fy,
        Cx: camera.Cx,
        Cy: camera.Cy,
        Distortion: Store(camera.Distortion),
        Mirrored: camera.Mirrored,
        Saturation: camera.Saturation,
        Model: camera.Model is { } model ? StoredNames.LensModels[model] : null,
        LineTimeUs: camera.LineTimeUs);

    private static CameraSettings Restore(StoredCamera stored) => new()
    {
        Width = stored.Width,
        Height = stored.Height,
        Fx = stored.Fx,
        Fy = stored.Fy,
        Cx = stored.Cx,
        Cy = stored.Cy,
        Distortion = Restore(stored.Distortion),
        Mirrored = stored.Mirrored,
        Saturation = stored.Saturation,
        Model = stored.Model is null ? null : StoredNames.LensModels.Parse(stored.Model),
        LineTimeUs = stored.LineTimeUs,
    };

    private static StoredDistortion Store(Distortion terms) => new(terms.K1, terms.K2, terms.P1, terms.P2, terms.K3);

    private static Distortion Restore(StoredDistortion stored) => new(stored.K1, stored.K2, stored.P1, stored.P2, stored.K3);

    private static StoredStar Store(IdentifiedStar star) =>
        new(star.Centroid, star.Direction, star.Magnitude, star.Hip, star.IsTrusted, star.ParallaxRad);

    private static IdentifiedStar Restore(StoredStar stored) =>
        new(stored.Centroid, stored.Direction, stored.Magnitude, stored.Hip, stored.IsTrusted, stored.ParallaxRad);

    private static StoredFrameDetail Store(FrameDetail detail) => new(
        new(detail.Shape.SigmaPx, detail.Shape.NoiseDn, detail.Shape.CornerWidening), [.. detail.Stamps.Select(Store)],
        detail.Coma is { } coma ? new(coma.ComaPx, coma.SigmaPx) : null);

    private static FrameDetail Restore(StoredFrameDetail stored) =>
        new(new(stored.Shape.SigmaPx, stored.Shape.NoiseDn, stored.Shape.CornerWidening), [.. stored.Stamps.Select(Restore)])
        {
            Coma = stored.Coma is { } coma ? new(coma.ComaPx, coma.SigmaPx) : null,
        };

    private static StoredStamp Store(Stamp stamp) => new(stamp.Spike, stamp.Left, stamp.Top, stamp.Width, stamp.Values);

    private static Stamp Restore(StoredStamp stored) => new(stored.Spike, stored.Left, stored.Top, stored.Width, stored.Values);
}
