using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.ImageProcessing.Limb;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;

namespace Vbn.Pipeline.Techniques;

/// <summary>Fits the limb of a round body, which gives its direction and its range.</summary>
internal sealed class LimbTechnique(MeasurementSettings measurement, LimbError errors) : IBodyTechnique
{
    /// <summary>A disc may be this share larger or smaller than the estimate's deviations allow.</summary>
    private const double SizeShare = 0.15;

    /// <summary>Light time and aberration move a body by less than this, at up to 90 km/s.</summary>
    private const double AberrationRad = 3e-4;

    public bool IsForResolved => true;

    public IEnumerable<IModifier> Modifiers => [errors];

    public Sighting? Measure(BodyTarget target, FrameScene scene, StateSnapshot prediction)
    {
        BeaconSearch search = target.Search;
        PlanetView body = search.Planet;
        FieldView view = scene.View;
        StateEstimate estimate = Clock.AtTrueTime(prediction);
        double rangeKm = body.RangeKm(estimate.State.PositionKm);
        double radiusPx = ApparentSize.RadiusRad(body.Body, rangeKm) / view.Camera.PixelAngle.Radians;
        if (radiusPx < DiscSizes.SmallestLimbPx || ApparentSize.WhyNoLimb(body.Body) is not null)
        {
            return null;
        }

        Epoch emitted = estimate.Epoch.PlusSeconds(-rangeKm / Constants.LightSpeedKmS);
        LimbTarget outline = LimbSighting.TargetOf(body.Body, view.Attitude, emitted, body.PositionKm);
        ExpectedDisc expected = Expected(body, view, estimate);
        LimbResult result = FirstLimb(outline with { Expected = expected }, scene);
        if (result.Measurement is null && radiusPx < DiscSizes.LargestPhotocentrePx)
        {
            return null;
        }

        // A disc this large can then be nothing else, so one far from its place is worth showing to the gate.
        if (result.Measurement is null && target.IsAlone)
        {
            result = FirstLimb(outline with { Expected = expected with { ReachRad = Math.PI } }, scene);
        }

        if (result.Measurement is not { } limb)
        {
            return new(search with { Miss = LimbSighting.NotFitted + result.Reason }, BeaconStatus.Missed);
        }

        double attitudeAgeS = scene.Fix.Discs?.AttitudeAgeS ?? 0;
        LimbObservation observation = LimbObservations.Of(
            prediction.Epoch, body.Body, limb, outline.Sun.GetValueOrDefault(), scene.Pointing, attitudeAgeS, measurement) with
        {
            Modifiers = scene.Modifiers,
        };
        return new(search with { Spike = LimbSighting.CentreAt(limb.Direction, view.Camera) }, BeaconStatus.Ok)
        {
            Observation = observation,
            Limb = LimbSighting.Of(limb, body.Body, view.Camera),
            Offer = new(observation, () => Lost(search, limb, view, estimate)),
        };
    }

    /// <summary>From the largest region that has it. Failing that, the largest region's reason.</summary>
    private static LimbResult FirstLimb(LimbTarget target, FrameScene scene)
    {
        LimbResult? first = null;
        foreach (DiscImage disc in scene.Fix.Discs?.Discs ?? [])
        {
            LimbResult result = LimbFit.Measure(disc, scene.View.Camera, target);
            if (result.Measurement is not null)
            {
                return result;
            }

            first ??= result;
        }

        return first ?? new(null, "no bright region in the image is large enough to be it");
    }

    private static ExpectedDisc Expected(in PlanetView body, FieldView view, StateEstimate estimate)
    {
        double pixelRad = view.Camera.PixelAngle.Radians;
        double rangeKm = body.RangeKm(estimate.State.PositionKm);
        double rangeSigmaKm = Math.Sqrt(body.Direction.Dot(estimate.PositionCovarianceKm2 * body.Direction));
        double placeSigmaKm = estimate.SigmaIn(Rotation.Identity).PositionKm.Length;
        double pointingSigmaRad = double.Hypot(Math.Sqrt(view.AttitudeCovarianceRad2.Diagonal.Length), view.CalibrationSigmaRad);

        double swellRad = DiscSizes.SwellPx * pixelRad;
        double marginRad = SizeShare * ApparentSize.RadiusRad(body.Body, rangeKm) + swellRad + AberrationRad;
        double reachRad = DiscSizes.SearchSigmas * (placeSigmaKm / rangeKm + pointingSigmaRad) + marginRad;
        double reachKm = DiscSizes.SearchSigmas * rangeSigmaKm + SizeShare * rangeKm;
        double smallestRad = ApparentSize.RadiusRad(body.Body, rangeKm + reachKm) - pixelRad;
        double largestRad = ApparentSize.RadiusRad(body.Body, Math.Max(0, rangeKm - reachKm)) + swellRad;
        return new(view.Attitude * body.Direction, reachRad, smallestRad, largestRad);
    }

    private static LostSighting Lost(BeaconSearch search, LimbMeasurement limb, FieldView view, StateEstimate estimate)
    {
        PlanetView body = search.Planet;
        double pixelRad = view.Camera.PixelAngle.Radians;
        Vec3 offsetRad = view.Attitude.Inverse() * (limb.Direction - view.CameraFor(body.Direction).Direction(search.Ellipse.Centre));

        // An error of range counts as the angle that it would make if it lay across the line of sight.
        double rangeKm = body.RangeKm(estimate.State.PositionKm), radiusKm = body.Body.VisibleRadiiKm().X;
        double rangeErrorKm = limb.RangeKm(radiusKm) - rangeKm;
        if (Math.Abs(rangeErrorKm) > DiscSizes.SearchSigmas * limb.RangeSigmaKm(radiusKm, LimbError.HeightSigmaKm(body.Body)))
        {
            offsetRad += rangeErrorKm / rangeKm * body.Direction;
        }

        double sigmaRad = Math.Sqrt(limb.CovarianceRad2[0, 0] + limb.CovarianceRad2[1, 1] + limb.EdgeSigmaRad * limb.EdgeSigmaRad);
        return new(estimate.Epoch, body.Body, body.Direction, offsetRad, rangeKm, pixelRad + sigmaRad, DiscSizes.SearchSigmas * sigmaRad);
    }
}
