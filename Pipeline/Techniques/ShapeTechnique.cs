using Vbn.Core;
using Vbn.Core.Shapes;
using Vbn.ImageProcessing.Limb;
using Vbn.ImageProcessing.Surfaces;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Navigation.Surfaces;

namespace Vbn.Pipeline.Techniques;

/// <summary>Fits a body's limb, terminator and shading to its shape, which gives its direction, its range and how it is turned.</summary>
/// <param name="light">Stands in for a fit that fails on a body that is wholly in the image.</param>
internal sealed class ShapeTechnique(ShapeSetting setting, ShapeStates states, LightTechnique light) : IBodyTechnique
{
    /// <summary>
    /// The body's lit area gives its range to about the first share, and its light gives its place to the second, in radii.
    /// </summary>
    private const double AreaRangeSigma = 0.08, LightPlaceSigma = 0.06;

    public bool IsForResolved => true;

    public IEnumerable<IModifier> Modifiers => [states];

    public Sighting? Measure(BodyTarget target, FrameScene scene, StateSnapshot prediction)
    {
        BeaconSearch search = target.Search;
        if (scene.Fix.Discs?.Picture is not { } picture || setting.Sight(search.Planet, scene, prediction) is not { } sight)
        {
            return null;
        }

        if (KeptFits.For(picture, search.Planet.Body, scene.View.Attitude) is { } kept)
        {
            return Sighted(kept, search, scene, prediction.Epoch);
        }

        DiscLight? region = BodyRegion.Of(target, scene, prediction);
        ExpectedPose expected = region is { IsCut: false } ? Narrowed(sight, region) : sight.Expected;
        if (sight.Scene.RadiusPx(expected.Pose) < DiscSizes.SmallestShapePx)
        {
            return null;
        }

        (FittedShape? fit, string reason) = ShapeFit.Of(picture, sight.Scene, expected);
        if (fit is null)
        {
            return region is { IsCut: false }
                && light.Measure(target, scene, prediction, trustsShape: false) is { Observation: not null } ofLight
                ? ofLight with { ShapeMisfit = reason }
                : new(search with { Miss = LimbSighting.ShapeNotFitted + reason }, BeaconStatus.Missed);
        }

        var measured = new ShapeMeasurement(search.Planet.Body, fit, sight, scene);
        KeptFits.Keep(picture, measured);
        return Sighted(measured, search, scene, prediction.Epoch);
    }

    private Sighting Sighted(ShapeMeasurement measured, BeaconSearch search, FrameScene scene, Epoch epoch)
    {
        ShapeObservation observation = measured.Observation(epoch, setting) with { Modifiers = scene.Modifiers };
        LimbSighting shown = measured.Sighting();
        search = search with { Spike = LimbSighting.CentreAt(measured.CentreKm, scene.View.Camera) };
        double rangeErrorKm = shown.RangeKm - search.Planet.DistanceKm;
        double rangeErrorShare = Math.Abs(rangeErrorKm) > DiscSizes.SearchSigmas * shown.SigmaRangeKm
            ? rangeErrorKm / search.Planet.DistanceKm
            : 0;
        return new(search, BeaconStatus.Ok)
        {
            Observation = observation,
            Limb = shown,
            ShapeMisfit = measured.Misfit,
            Offer = new(observation, () => BodyRegion.Lost(search, scene.View, epoch, measured.PlaceErrorPx, rangeErrorShare)),
        };
    }

    /// <summary>The region's light says where the body is, whatever was predicted, and its area how far.</summary>
    private static ExpectedPose Narrowed(ShapeSight sight, DiscLight region)
    {
        (ShapeScene scene, ExpectedPose expected, _) = sight;
        ShapePose pose = expected.Pose with { CentreKm = expected.Pose.CentreKm.Length * scene.Camera.Direction(region.Centre) };
        if (scene.LightOf(pose) is not (Pixel centre, double areaPx2))
        {
            return expected;
        }

        double ofArea = Math.Sqrt(areaPx2 / region.AreaPx2);
        bool isRangeOpen = expected.RangeSigma > AreaRangeSigma || Math.Abs(Math.Log(ofArea)) > 3 * AreaRangeSigma;
        double rangeFactor = isRangeOpen ? ofArea : 1;
        pose = ShapeSearch.Shifted(pose, scene.Camera, region.Centre, 1 / rangeFactor * (region.Centre - centre));
        pose = pose with { CentreKm = rangeFactor * pose.CentreKm };
        return new(pose, LightPlaceSigma * scene.RadiusPx(pose), isRangeOpen ? AreaRangeSigma : expected.RangeSigma, expected.TurnSigmaRad);
    }
}
