using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>Looks in one frame for the limbs of bodies where the estimate puts them, and hands each to the guide.</summary>
internal sealed class LimbSearch(DiscSurvey survey, FrameDiscs? discs, FramePointing pointing, FieldView view, IGuide guide)
{
    /// <summary>The limb is tried from this radius.</summary>
    private const double SmallestLimbPx = 4;

    /// <summary>A disc may be this share larger or smaller than the estimate's deviations allow.</summary>
    private const double SizeShare = 0.15;

    /// <summary>Light time and aberration move a body by less than this, at up to 90 km/s.</summary>
    private const double AberrationRad = 3e-4;

    private CameraModel Camera => view.Camera;

    private double PixelRad => Camera.PixelAngle.Radians;

    /// <summary>Measures a body's limb and hands it to the guide, or declines it.</summary>
    /// <param name="isAlone">It should be in the image, and no other resolved body can be.</param>
    /// <returns>Null for a body that is to be measured by the centre of its light.</returns>
    public Sighting? Take(PlanetView body, bool isAlone)
    {
        StateSnapshot state = guide.Current;
        StateEstimate estimate = state.AtTrueTime();
        double rangeKm = RangeKm(body, estimate);
        double radiusPx = ApparentSize.RadiusRad(body.Body, rangeKm) / PixelRad;
        PixelPrediction prediction = survey.Finder.Predict(body.Body, view, estimate.Epoch, estimate.State);
        PixelCovariance noise = survey.Finder.NoiseBesideCentroid(prediction, view);
        var search = new BeaconSearch(body, noise, new(prediction.Position, prediction.Spread(estimate.Covariance) + noise), null, "");
        bool fitsLimbs = survey.Spheres is not null;
        if (ApparentSize.WhyDeclined(body.Body, rangeKm, Camera.PixelAngle, fitsLimbs) is { } reason)
        {
            return new(search with { Miss = LimbSighting.Declined + reason }, BeaconStatus.Missed) { IsDeclined = true };
        }

        if (!fitsLimbs || radiusPx < SmallestLimbPx)
        {
            return null;
        }

        Epoch emitted = estimate.Epoch.PlusSeconds(-rangeKm / Constants.LightSpeedKmS);
        LimbTarget target = LimbSighting.TargetOf(body.Body, view.Attitude, emitted, body.PositionKm);
        ExpectedDisc expected = Expected(body, estimate);
        LimbResult result = FirstLimb(target with { Expected = expected });
        if (result.Measurement is null && radiusPx < DiscSurvey.LargestPhotocentrePx)
        {
            return null;
        }

        // A disc this large can then be nothing else, so one far from its place is worth showing to the gate.
        if (result.Measurement is null && isAlone)
        {
            result = FirstLimb(target with { Expected = expected with { ReachRad = Math.PI } });
        }

        if (result.Measurement is not { } limb)
        {
            return new(search with { Miss = LimbSighting.NotFitted + result.Reason }, BeaconStatus.Missed);
        }

        LimbObservation observation = LimbObservations.Of(
            state.Epoch, body.Body, limb, target.Sun.GetValueOrDefault(), pointing, discs?.AttitudeAgeS ?? 0, survey.Measurement);
        InnovationCheck? check = guide.Take(observation);
        bool isRejected = check?.IsAccepted == false;
        return new(search with { Spike = LimbSighting.CentreOf(limb, Camera) }, isRejected ? BeaconStatus.Rejected : BeaconStatus.Ok, check)
        {
            Observation = observation,
            Limb = LimbSighting.Of(limb, body.Body, Camera),
            CausedRecovery = isRejected && guide.Lose(Lost(body, limb, prediction.Position, estimate)),
        };
    }

    private static double RangeKm(in PlanetView body, StateEstimate estimate) => (body.PositionKm - estimate.State.PositionKm).Length;

    /// <summary>From the largest region that has it. Failing that, the largest region's reason.</summary>
    private LimbResult FirstLimb(LimbTarget target)
    {
        LimbResult? first = null;
        foreach (DiscImage disc in discs?.Discs ?? [])
        {
            LimbResult result = LimbFit.Measure(disc, Camera, target);
            if (result.Measurement is not null)
            {
                return result;
            }

            first ??= result;
        }

        return first ?? new(null, "no bright region in the image is large enough to be it");
    }

    private ExpectedDisc Expected(in PlanetView body, StateEstimate estimate)
    {
        double rangeKm = RangeKm(body, estimate);
        double bodySigmaKm = body.Body.Properties.EphemerisSigmaKm;
        double rangeSigmaKm = double.Hypot(Math.Sqrt(body.Direction.Dot(estimate.PositionCovarianceKm2 * body.Direction)), bodySigmaKm);
        double placeSigmaKm = double.Hypot(estimate.SigmaIn(Rotation.Identity).PositionKm.Length, bodySigmaKm);
        double pointingSigmaRad = double.Hypot(Math.Sqrt(view.AttitudeCovarianceRad2.Diagonal.Length), view.CalibrationSigmaRad);

        double swellRad = DiscSurvey.SwellPx * PixelRad;
        double marginRad = SizeShare * ApparentSize.RadiusRad(body.Body, rangeKm) + swellRad + AberrationRad;
        double reachRad = DiscSurvey.SearchSigmas * (placeSigmaKm / rangeKm + pointingSigmaRad) + marginRad;
        double reachKm = DiscSurvey.SearchSigmas * rangeSigmaKm + SizeShare * rangeKm;
        double smallestRad = ApparentSize.RadiusRad(body.Body, rangeKm + reachKm) - PixelRad;
        double largestRad = ApparentSize.RadiusRad(body.Body, Math.Max(0, rangeKm - reachKm)) + swellRad;
        return new(view.Attitude * body.Direction, reachRad, smallestRad, largestRad);
    }

    private LostSighting Lost(in PlanetView body, LimbMeasurement limb, Pixel predicted, StateEstimate estimate)
    {
        Vec3 offsetRad = view.Attitude.Inverse() * (limb.Direction - view.CameraFor(body.Direction).Direction(predicted));

        // An error of range counts as the angle that it would make if it lay across the line of sight.
        double rangeKm = RangeKm(body, estimate), radiusKm = body.Body.VisibleRadiiKm().X;
        double rangeErrorKm = limb.RangeKm(radiusKm) - rangeKm;
        if (Math.Abs(rangeErrorKm) > DiscSurvey.SearchSigmas * limb.RangeSigmaKm(radiusKm, LimbError.HeightSigmaKm(body.Body)))
        {
            offsetRad += rangeErrorKm / rangeKm * body.Direction;
        }

        double sigmaRad = Math.Sqrt(limb.CovarianceRad2[0, 0] + limb.CovarianceRad2[1, 1] + limb.EdgeSigmaRad * limb.EdgeSigmaRad);
        return new(estimate.Epoch, body.Body, body.Direction, offsetRad, rangeKm, PixelRad + sigmaRad, DiscSurvey.SearchSigmas * sigmaRad);
    }
}
