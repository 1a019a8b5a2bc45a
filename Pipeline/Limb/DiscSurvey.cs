using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>
/// The part of the front end that deals with resolved bodies. A small disc gives the centre of its light, a larger one its limb, and one
/// that can give neither is declined.
/// </summary>
/// <param name="Spheres">Null in the paper's profile, which measures no discs.</param>
internal sealed record DiscSurvey(Ephemeris Ephemeris, BeaconFinder Finder, MeasurementSettings Measurement, LitSphereMeasurer? Spheres)
{
    /// <summary>From this radius a short exposure shows the body as a region of its own.</summary>
    private const double SmallestDiscPx = 1;

    /// <summary>The limb is tried from the first radius. Up to the second, the centre of the light stands in if that fails.</summary>
    public const double SmallestLimbPx = 4, LargestPhotocentrePx = 10;

    /// <summary>A disc is sought this many deviations out, and may be this share larger or smaller still.</summary>
    private const double SearchSigmas = 5, SizeShare = 0.15;

    /// <summary>Blur and saturation can make a disc's first outline this much too large.</summary>
    private const double SwellPx = 4;

    /// <summary>The centre of an unsaturated small disc's light is measured this well. Its other errors repeat, and are states.</summary>
    private const double PhotocentreSigmaPx = 0.02;

    /// <summary>Light time and aberration move a body by less than this, at up to 90 km/s.</summary>
    private const double AberrationRad = 3e-4;

    /// <summary>A horizon whose centre is farther off the axis cannot be put in an image's coordinates.</summary>
    private const double FarthestCentreDeg = 85;

    /// <summary>The states for the centre of the light of moons and users' bodies, as the planets have theirs.</summary>
    public IEnumerable<StateBlock> Blocks =>
        Spheres?.BlocksOf(Ephemeris.Beacons.Except(Body.Planets).Where(body => body.RadiusKm > 0)) ?? [];

    /// <summary>Whether a beacon is worth pointing the camera at.</summary>
    public bool CanMeasure(in PlanetView body, StateEstimate estimate, Angle pixel) =>
        ApparentSize.WhyDeclined(body.Body, RangeKm(body, estimate), pixel, Spheres is not null) is null
        && !ApparentSize.IsLostInPlanet(body, Ephemeris, estimate.Epoch, estimate.State.PositionKm, pixel);

    /// <summary>Measures or declines each large body of a frame.</summary>
    /// <param name="only">The one body to look for, or null for all in the field.</param>
    /// <returns>
    /// Their sightings; the view without the spikes that lie on them; and the other beacons to look for, brightest first.
    /// </returns>
    public (List<Sighting> Sightings, FieldView View, List<PlanetView> Points) Run(
        FrameDiscs? discs, FramePointing pointing, FieldView view, IGuide guide, Body? only)
    {
        if (discs is { IsLeftToShortFrame: true })
        {
            return ([], view with { Spikes = [] }, []);
        }

        List<Sighting> sightings = [];
        List<PlanetView> large = [];
        StateEstimate estimate = guide.Current.AtTrueTime();
        Angle pixel = view.Camera.PixelAngle;
        List<PlanetView> resolved = ResolvedIn(view, estimate);
        foreach (PlanetView body in resolved)
        {
            bool isAlone = resolved.Count == 1 && Touches(body, view, estimate);
            Sighting? sighting = body.Body == (only ?? body.Body) ? Take(body, discs, pointing, view, guide, isAlone) : null;
            if (sighting is not null || ApparentSize.RadiusRad(body.Body, RangeKm(body, estimate)) > LargestPhotocentrePx * pixel.Radians)
            {
                large.Add(body);
            }

            // A body that only may reach into the image is not missed by being absent.
            if (sighting is not null && (sighting.Measured is not null || Touches(body, view, estimate)))
            {
                sightings.Add(sighting);
            }
        }

        estimate = sightings.Count > 0 ? guide.Current.AtTrueTime() : estimate;
        bool IsClear(Vec3 direction) => !large.Exists(body => Covers(body, direction, estimate, pixel));
        List<PlanetView> points = Finder.ExpectedIn(view, estimate).FindAll(body =>
            IsClear(body.Direction) && !ApparentSize.IsLostInPlanet(body, Ephemeris, estimate.Epoch, estimate.State.PositionKm, pixel));
        Rotation toSky = view.Attitude.Inverse();
        IReadOnlyList<Centroid> spikes =
            large.Count == 0 ? view.Spikes : [.. view.Spikes.Where(spike => IsClear(toSky * view.Camera.Direction(spike.Position)))];
        return (sightings, view with { Spikes = spikes }, points);
    }

    /// <summary>The search with the centre of a small disc's light, less its phase. Null unless an unsaturated disc shows it.</summary>
    public BeaconSearch? BySmallDisc(BeaconSearch search, FrameDiscs? discs, FieldView view, StateEstimate estimate)
    {
        PlanetView body = search.Planet;
        double radiusPx = body.AngularRadiusRad(estimate.State.PositionKm) / view.Camera.PixelAngle.Radians;
        if (Spheres is null || discs is null || radiusPx < SmallestDiscPx)
        {
            return null;
        }

        Pixel phaseOffset = Spheres.Correction(body, view, estimate.State.PositionKm);
        double Sigmas(Pixel centre) => Math.Sqrt(search.Ellipse.Covariance.MahalanobisSquared(centre - search.Ellipse.Centre));
        bool IsWhole(Pixel centre) => view.Camera.Contains(centre + new Pixel(radiusPx + SwellPx, radiusPx + SwellPx))
            && view.Camera.Contains(centre - new Pixel(radiusPx + SwellPx, radiusPx + SwellPx));
        Pixel[] centres =
        [
            .. discs.Discs.Where(disc => !disc.IsSaturated).Select(disc => disc.Photocentre() - phaseOffset)
                .Where(centre => Sigmas(centre) < SearchSigmas && IsWhole(centre)),
        ];
        if (centres is not [Pixel found])
        {
            return null;
        }

        PixelPrediction prediction = Finder.Predict(body.Body, view, estimate.Epoch, estimate.State);
        PixelCovariance noise = PixelCovariance.Round(PhotocentreSigmaPx) + Finder.NoiseBesideCentroid(prediction, view);
        return search with { Spike = new(found, double.NaN), Noise = noise, Miss = "" };
    }

    /// <summary>Whether the body's centre, or the middle of its lit limb, is predicted in the image.</summary>
    private static bool Touches(in PlanetView body, FieldView view, StateEstimate estimate)
    {
        double radiusRad = ApparentSize.RadiusRad(body.Body, RangeKm(body, estimate));
        Vec3 limb = Math.Cos(radiusRad) * body.Direction + Math.Sin(radiusRad) * LitSphere.Sunward(body.Direction, body.PositionKm);
        return view.Camera.Sees(view.Attitude * body.Direction, out _) || view.Camera.Sees(view.Attitude * limb, out _);
    }

    /// <summary>The resolved bodies that may reach into the field, the largest first.</summary>
    private List<PlanetView> ResolvedIn(FieldView view, StateEstimate estimate)
    {
        List<(PlanetView View, double RadiusRad)> resolved = [];
        foreach (Body body in Ephemeris.Beacons)
        {
            Vec3 sightKm = (Ephemeris.Heliocentric(body, estimate.Epoch) - estimate.State).PositionKm;
            double radiusRad = ApparentSize.RadiusRad(body, sightKm.Length);
            Angle offAxis = sightKm.AngleTo(view.Attitude.Boresight);
            bool isInField = offAxis.Radians < view.Camera.FieldRadius.Radians + radiusRad && offAxis.Degrees < FarthestCentreDeg;
            if (isInField && radiusRad > SmallestDiscPx * view.Camera.PixelAngle.Radians)
            {
                resolved.Add((PlanetView.From(Ephemeris, body, estimate.Epoch, estimate.State.PositionKm), radiusRad));
            }
        }

        return [.. resolved.OrderByDescending(one => one.RadiusRad).Select(one => one.View)];
    }

    /// <summary>Whether a direction lies on a resolved body, so that nothing else can be measured there.</summary>
    private static bool Covers(in PlanetView body, Vec3 direction, StateEstimate estimate, Angle pixel) =>
        direction.AngleTo(body.Direction).Radians < ApparentSize.RadiusRad(body.Body, RangeKm(body, estimate)) + SwellPx * pixel.Radians;

    /// <summary>Measures a body's limb and hands it to the guide, or declines it.</summary>
    /// <param name="isAlone">It should be in the image, and no other resolved body can be.</param>
    /// <returns>Null for a body that is to be measured by the centre of its light.</returns>
    private Sighting? Take(PlanetView body, FrameDiscs? discs, FramePointing pointing, FieldView view, IGuide guide, bool isAlone)
    {
        StateSnapshot state = guide.Current;
        StateEstimate estimate = state.AtTrueTime();
        CameraModel camera = view.Camera;
        double rangeKm = RangeKm(body, estimate);
        double radiusPx = ApparentSize.RadiusRad(body.Body, rangeKm) / camera.PixelAngle.Radians;
        PixelPrediction prediction = Finder.Predict(body.Body, view, estimate.Epoch, estimate.State);
        PixelCovariance noise = Finder.NoiseBesideCentroid(prediction, view);
        var search = new BeaconSearch(body, noise, new(prediction.Position, prediction.Spread(estimate.Covariance) + noise), null, "");
        if (ApparentSize.WhyDeclined(body.Body, rangeKm, camera.PixelAngle, Spheres is not null) is { } reason)
        {
            return new(search with { Miss = $"declined: {reason}" }, BeaconStatus.Missed) { IsDeclined = true };
        }

        if (Spheres is null || radiusPx < SmallestLimbPx)
        {
            return null;
        }

        Epoch emitted = estimate.Epoch.PlusSeconds(-rangeKm / Constants.LightSpeedKmS);
        LimbTarget target = LimbSighting.TargetOf(body.Body, view.Attitude, emitted, body.PositionKm);
        ExpectedDisc expected = Expected(body, view, estimate);
        LimbResult result = BestLimb(discs, camera, target with { Expected = expected });
        if (result.Measurement is null && radiusPx < LargestPhotocentrePx)
        {
            return null;
        }

        // A disc this large can then be nothing else, so one far from its place is worth showing to the gate.
        if (result.Measurement is null && isAlone)
        {
            result = BestLimb(discs, camera, target with { Expected = expected with { ReachRad = Math.PI } });
        }

        if (result.Measurement is not { } limb)
        {
            return new(search with { Miss = result.Reason }, BeaconStatus.Missed);
        }

        LimbObservation observation = LimbObservations.Of(
            state.Epoch, body.Body, limb, target.Sun.GetValueOrDefault(), pointing, discs?.AttitudeAgeS ?? 0, Measurement);
        InnovationCheck? check = guide.Take(observation);
        bool isRejected = check?.IsAccepted == false;
        return new(search with { Spike = LimbSighting.CentreOf(limb, camera) }, isRejected ? BeaconStatus.Rejected : BeaconStatus.Ok, check)
        {
            Observation = observation,
            Limb = LimbSighting.Of(limb, body.Body, camera),
            CausedRecovery = isRejected && guide.Lose(Lost(body, limb, view, estimate)),
        };
    }

    private static double RangeKm(in PlanetView body, StateEstimate estimate) => (body.PositionKm - estimate.State.PositionKm).Length;

    private static LimbResult BestLimb(FrameDiscs? discs, CameraModel camera, LimbTarget target)
    {
        LimbResult? first = null;
        foreach (DiscImage disc in discs?.Discs ?? [])
        {
            LimbResult result = LimbFit.Measure(disc, camera, target);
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
        double rangeKm = RangeKm(body, estimate);
        double pixelRad = view.Camera.PixelAngle.Radians;
        double bodySigmaKm = body.Body.Properties.EphemerisSigmaKm;
        double rangeSigmaKm = double.Hypot(Math.Sqrt(body.Direction.Dot(estimate.PositionCovarianceKm2 * body.Direction)), bodySigmaKm);
        double placeSigmaKm = double.Hypot(estimate.SigmaIn(Rotation.Identity).PositionKm.Length, bodySigmaKm);
        double pointingSigmaRad = double.Hypot(Math.Sqrt(view.AttitudeCovarianceRad2.Diagonal.Length), view.CalibrationSigmaRad);
        double reachKm = SearchSigmas * rangeSigmaKm + SizeShare * rangeKm;
        return new(
            view.Attitude * body.Direction,
            SearchSigmas * (placeSigmaKm / rangeKm + pointingSigmaRad) + SizeShare * ApparentSize.RadiusRad(body.Body, rangeKm)
                + SwellPx * pixelRad + AberrationRad,
            ApparentSize.RadiusRad(body.Body, rangeKm + reachKm) - pixelRad,
            ApparentSize.RadiusRad(body.Body, Math.Max(0, rangeKm - reachKm)) + SwellPx * pixelRad);
    }

    private LostSighting Lost(in PlanetView body, LimbMeasurement limb, FieldView view, StateEstimate estimate)
    {
        double pixelRad = view.Camera.PixelAngle.Radians;
        Pixel predicted = Finder.Predict(body.Body, view, estimate.Epoch, estimate.State).Position;
        Vec3 offsetRad = view.Attitude.Inverse() * (limb.Direction - view.CameraFor(body.Direction).Direction(predicted));

        // An error of range counts as the angle that it would make if it lay across the line of sight.
        double rangeKm = RangeKm(body, estimate), radiusKm = body.Body.VisibleRadiiKm().X;
        double rangeErrorKm = limb.RangeKm(radiusKm) - rangeKm;
        if (Math.Abs(rangeErrorKm) > SearchSigmas * limb.RangeSigmaKm(radiusKm, LimbError.HeightSigmaKm(body.Body)))
        {
            offsetRad += rangeErrorKm / rangeKm * body.Direction;
        }

        double sigmaRad = Math.Sqrt(limb.CovarianceRad2[0, 0] + limb.CovarianceRad2[1, 1] + limb.EdgeSigmaRad * limb.EdgeSigmaRad);
        return new(estimate.Epoch, body.Body, body.Direction, offsetRad, rangeKm, pixelRad + sigmaRad, SearchSigmas * sigmaRad);
    }
}
