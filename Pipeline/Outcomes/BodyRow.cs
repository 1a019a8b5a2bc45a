using Vbn.Core;
using Vbn.Navigation.Beacons;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Techniques;

namespace Vbn.Pipeline.Outcomes;

/// <summary>What the detector found where a body is. Journals hold these numbers.</summary>
internal enum Spot
{
    Unknown = 0,

    /// <summary>An object that is no catalogue star.</summary>
    Spike = 1,

    /// <summary>Such an object, cut by the image's edge.</summary>
    Cut = 2,

    /// <summary>An object that was matched to a star.</summary>
    Star = 3,

    /// <summary>Nothing, and the body has little more light than the faintest object that was found.</summary>
    BelowLimit = 4,

    /// <summary>Nothing, although the body is bright enough.</summary>
    Nothing = 5,

    /// <summary>Nothing where it was predicted, but a spike that can only be the body lies further off.</summary>
    Elsewhere = 6,
}

/// <summary>One body in one frame. In a simulation its magnitude, its size and its place are the true ones.</summary>
internal sealed record BodyRow(Body Body)
{
    /// <summary>An object this near to a body is the body's own light.</summary>
    public const double SameSpotPx = 3;

    /// <summary>
    /// A spot between pixels needs up to this many times the light of one that is centred on a pixel to pass a threshold.
    /// </summary>
    private const double LimitFactor = 3;

    /// <summary>Where a frame has too few objects to show its limit, a source below this ratio is taken to be under it.</summary>
    private const double FaintSnr = 10;

    /// <summary>For a frame whose spots were not measured.</summary>
    private const double UsualSpotSigmaPx = 0.7;

    public double? Magnitude { get; init; }

    public double? Snr { get; init; }

    public double? SunDeg { get; init; }

    /// <summary>Its width.</summary>
    public double? SizePx { get; init; }

    /// <summary>From its centre to the image's nearest edge. Negative outside the image.</summary>
    public double? EdgePx { get; init; }

    /// <summary>Where it was sought. Null if it was not.</summary>
    public SearchEllipse? Ellipse { get; init; }

    public Pixel? Measured { get; init; }

    /// <summary>Null unless a filter judged the sighting.</summary>
    public double? InnovationSigmas { get; init; }

    public bool CausedRecovery { get; init; }

    /// <summary>Known only to a simulation, and null there if the frame does not show the body.</summary>
    public Pixel? Truth { get; init; }

    /// <summary>At its true place in a simulation, and else at the predicted one.</summary>
    public Spot Spot { get; init; }

    /// <summary>From the prediction to the measurement.</summary>
    public double? ResidualPx => (Measured - Ellipse?.Centre)?.Length;

    public double? ErrorPx => (Measured - Truth)?.Length;

    /// <summary>An object nearer than this to its centre is its own light.</summary>
    public double OwnLightPx => SameSpotPx + SizePx.GetValueOrDefault() / 2;

    public static BodyRow Of(Sighting sighting, StarFix fix, FrameLook? look)
    {
        PlanetView body = sighting.Search.Planet;
        CameraModel? camera = fix.Field?.Camera;
        bool isPlaced = sighting.Predicted is not null && camera is not null;
        double? predictedDn = isPlaced ? Finite(Math.Pow(10, 0.4 * (fix.Field!.ZeroPointMagnitude - body.Magnitude))) : null;
        double? sizePx = 2 * sighting.Limb?.RadiusPx ?? (isPlaced ? SizeOf(body, camera!) : null);
        double? snr = (Finite(sighting.Search.Spike?.FluxDn) ?? predictedDn) is { } fluxDn && look is not null
            ? fluxDn / (look.NoiseDn * Math.Sqrt(PixelsOf(fix.Detail?.Shape.SigmaPx ?? UsualSpotSigmaPx, sizePx ?? 0)))
            : null;
        var row = new BodyRow(sighting.Body)
        {
            Magnitude = Finite(body.Magnitude),
            Snr = snr,
            SunDeg = isPlaced ? body.SunAngle.Degrees : null,
            SizePx = sizePx,
            EdgePx = camera is not null && (sighting.Measured ?? sighting.Predicted) is { } place ? EdgeOf(place, camera) : null,
            Ellipse = sighting.Predicted is null ? null : sighting.Search.Ellipse,
            Measured = sighting.Measured,
            InnovationSigmas = sighting.Check?.WorstAxisSigmas,
            CausedRecovery = sighting.CausedRecovery,
        };
        return sighting is { Status: BeaconStatus.Missed, Predicted: { } predicted }
            ? row with { Spot = sighting.IsSeenElsewhere ? Spot.Elsewhere : row.SpotAt(predicted, fix, predictedDn) }
            : row;
    }

    /// <summary>Null for a body of unknown size.</summary>
    public static double? SizeOf(in PlanetView body, CameraModel camera) =>
        body.Body.RadiusKm > 0 ? 2 * ApparentSize.RadiusRad(body.Body, body.DistanceKm) / camera.PixelAngle.Radians : null;

    public static double EdgeOf(Pixel place, CameraModel camera) =>
        0.5 + Math.Min(Math.Min(place.X, camera.Width - 1 - place.X), Math.Min(place.Y, camera.Height - 1 - place.Y));

    /// <summary>
    /// How many pixels' noise a source has: those of a Gaussian spot that is weighted at its best, and those of its disc.
    /// </summary>
    public static double PixelsOf(double spotSigmaPx, double sizePx) =>
        4 * Math.PI * (spotSigmaPx * spotSigmaPx + 1 / 12.0) + Math.PI * sizePx * sizePx / 4;

    /// <param name="fluxDn">The light that the body should give, if that is known.</param>
    public Spot SpotAt(Pixel place, StarFix fix, double? fluxDn)
    {
        IReadOnlyList<Centroid> objects = fix.Detection.Centroids;
        if (BeaconFinder.Nearest(objects, place) is { } nearest && (nearest.Position - place).Length < OwnLightPx)
        {
            bool isStar = fix.Field?.Stars.Any(star => objects[star.Centroid] == nearest) == true;
            return isStar ? Spot.Star : nearest.IsCut ? Spot.Cut : Spot.Spike;
        }

        if (Snr < FaintSnr || fluxDn < LimitFactor * fix.Detection.FaintestStarLikeDn)
        {
            return Spot.BelowLimit;
        }

        return fluxDn is null ? Spot.Unknown : Spot.Nothing;
    }

    private static double? Finite(double? value) => value is { } known && double.IsFinite(known) ? known : null;
}
