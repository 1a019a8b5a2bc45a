using Vbn.Core;

namespace Vbn.Formats.Stored;

// A line of images.journal. Each name here is a JSON key in users' folders: never rename one, and give a new one a default.

/// <param name="Sha256">Of the image's file. Version 0.1.0 wrote none.</param>
/// <param name="Release">That which measured the image. Version 0.1.0 wrote none.</param>
internal sealed record StoredImage(
    string File,
    string Path,
    Epoch? Time,
    string? Unreadable = null,
    StoredStarFix? Fix = null,
    StoredSuppliedAttitude? Supplied = null,
    string? Sha256 = null,
    string? Release = null,
    string? Camera = null,
    double? ExposureMs = null,
    StoredLook? Look = null);

internal sealed record StoredLook(double SkyDn, double NoiseDn, int Objects, int Stars, double? WidthPx = null, double? LengthPx = null);

internal sealed record StoredSuppliedAttitude(Rotation Rotation, double SigmaArcsec);

internal sealed record StoredStarFix(
    string Outcome,
    StoredDetection Detection,
    StoredStarField? Field,
    string? Diagnosis,
    StoredFrameDetail? Detail,
    StoredDiscs? Discs = null);

/// <param name="Centroids">
/// Each is x, y, the flux, 1 or 0 for saturated, sharp, cut and extended, and σ in px. A new number goes at the end.
/// </param>
internal sealed record StoredDetection(string Kind, double Threshold, double[][] Centroids, string? Failure = null);

internal sealed record StoredStarField(
    StoredCamera Camera,
    StoredStar[] Stars,
    int[] Rejected,
    double ZeroPointMagnitude,
    StoredSuppliedAttitude? Supplied,
    Vec3? RateRadS = null,
    bool? IsRateOfTrails = null);

internal sealed record StoredCamera(
    int Width,
    int Height,
    double Fx,
    double? Fy,
    double? Cx,
    double? Cy,
    StoredDistortion Distortion,
    bool Mirrored,
    int? Saturation,
    string? Model = null,
    double? LineTimeUs = null);

internal sealed record StoredDistortion(double K1, double K2, double P1, double P2, double K3);

internal sealed record StoredStar(int Centroid, Vec3 Direction, double Magnitude, int Hip, bool IsTrusted, double ParallaxRad);

internal sealed record StoredFrameDetail(StoredSpotShape Shape, StoredStamp[] Stamps, StoredComa? Coma = null);

internal sealed record StoredComa(double ComaPx, double SigmaPx);

internal sealed record StoredSpotShape(double SigmaPx, double NoiseDn, double CornerWidening = 0);

internal sealed record StoredStamp(Pixel Spike, int Left, int Top, int Width, float[] Values);
