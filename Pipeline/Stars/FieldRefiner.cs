using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.ImageProcessing.Clutter;
using Vbn.ImageProcessing.Fitting;
using Vbn.ImageProcessing.Pixels;
using Vbn.StarId.Attitude;
using Vbn.StarId.Index;

namespace Vbn.Pipeline.Stars;

/// <summary>Measures an identified frame again, with the spot that its own stars show.</summary>
internal static class FieldRefiner
{
    /// <summary>Room for every planet that one field can hold, and some saturated stars. Each is stored.</summary>
    private const int MaxStamps = 8;

    /// <summary>A spike with this many times the sky's noise in all has wings worth fitting.</summary>
    private const double StampedFluxSigmas = 1000;

    /// <summary>For a frame with too few stars to learn from.</summary>
    private const double AssumedSigmaPx = 0.7;

    /// <summary>The brightest stars are fitted to about the first. If none is within the second, the lens set their weights.</summary>
    private const double BrightStarSigmaPx = 0.01, NotableFloorPx = 0.03;

    /// <param name="index">That of a calibrated camera. Null for a fitted lens.</param>
    public static StarFix Refined(
        StarFix fix, ScannedFrame scanned, double? saturationDn, StarOptions options, StarIndex? index, Epoch epoch)
    {
        if (fix.Field is not { } field)
        {
            return fix;
        }

        double saturation = SaturationLevel.Of(scanned, saturationDn);
        bool fitsStars = options.FitsStars && fix.Detection.Kind != ThresholdKind.Own;
        if (fitsStars && index is { Camera.Shutter.IsRolling: true } && AsTrails(field, scanned, saturation, index, epoch) is { } trailed)
        {
            return fix with { Detection = fix.Detection with { Centroids = trailed.Centroids }, Field = trailed };
        }

        // Discs and trails are nothing like the Gaussians that are fitted here, but those that overlap are off their stars.
        if (fix.Detection.Kind == ThresholdKind.Broad)
        {
            return fix with { Field = StarWeights.WithoutOutliers(field).WithFittedRate() };
        }

        scanned = fix.Detection.Kind == ThresholdKind.Cleaned ? new(Stripes.Removed(scanned.Frame, saturation)) : scanned;
        Frame frame = scanned.Frame;
        var axes = FieldAxes.Of(field.Camera);
        var fitter = new SpotFitter(frame, saturation, axes);
        SpotShape? learned = fitter.Learn(TrustedStars(field), scanned.SkyNoiseDn);
        ComaEstimate? coma = null;
        if (learned is not null && fitsStars)
        {
            field = StarWeights.Applied(field, [.. field.Centroids.Select(centroid => fitter.Refined(centroid, learned))]).WithFittedRate();
            coma = new ComaFit(frame, saturation, axes, learned).Of(TrustedStars(field), field.Centroids);
        }

        SpotShape shape = learned ?? new(AssumedSigmaPx, scanned.SkyNoiseDn);
        Stamp[] stamps =
        [
            .. field.Spikes.Where(
                spike => options.FitsPlanets && !spike.IsSharp && (spike.IsSaturated || spike.FluxDn > StampedFluxSigmas * shape.NoiseDn))
                .OrderByDescending(spike => spike.FluxDn).Take(MaxStamps)
                .Select(spike => Stamp.Around(spike.Position, frame, saturation, shape.At(axes.PlaceOf(spike.Position)))),
        ];
        var detail = new FrameDetail(shape, stamps) { Coma = coma };
        return fix with { Detection = fix.Detection with { Centroids = field.Centroids }, Field = field, Detail = detail };
    }

    /// <summary>
    /// The field through a corrected lens. The given lens's error was added to every star's deviation, which made the faint count as much
    /// as the bright. It shows in the brightest star's, so that much is taken off again, and the stars are weighed afresh.
    /// </summary>
    public static IdentifiedField Reweighted(IdentifiedField field, CameraModel corrected)
    {
        double leastPx = field.Centroids.Select(centroid => centroid.SigmaPx).Where(sigmaPx => sigmaPx > 0).DefaultIfEmpty().Min();
        if (leastPx < NotableFloorPx)
        {
            return field;
        }

        double floorPx2 = leastPx * leastPx - BrightStarSigmaPx * BrightStarSigmaPx;
        Centroid Unfloored(Centroid one) => one.SigmaPx > 0 ? one with { SigmaPx = Math.Sqrt(one.SigmaPx * one.SigmaPx - floorPx2) } : one;
        IdentifiedField weighed = StarWeights.Applied(field with { Camera = corrected }, [.. field.Centroids.Select(Unfloored)]);
        return weighed.Centroids == field.Centroids ? field : weighed;
    }

    private static IdentifiedField? AsTrails(IdentifiedField field, ScannedFrame scanned, double saturationDn, StarIndex index, Epoch epoch)
    {
        StarIndex searched = index.IsNarrow ? index.Around(new(field.Attitude.Rotation.Boresight, AttitudePrior.HintError), epoch) : index;
        var refiner = new TrailRefiner(new(scanned.Frame, saturationDn, scanned.SkyNoiseDn), searched.Catalog, epoch);
        return field.Stars.Count > 0 ? refiner.Refined(field, scanned.Info.ExposureMs) : null;
    }

    /// <summary>Brightest first.</summary>
    private static IEnumerable<Centroid> TrustedStars(IdentifiedField field)
    {
        int[] trusted = [.. field.Stars.Where(star => star.IsTrusted).Select(star => star.Centroid)];
        int[] order = RadixSort.Order(Array.ConvertAll(trusted, centroid => -field.Centroids[centroid].FluxDn));
        return order.Select(place => field.Centroids[trusted[place]]);
    }
}
