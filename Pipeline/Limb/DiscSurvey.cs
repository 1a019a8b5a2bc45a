using Vbn.Core;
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

    /// <summary>Up to this radius, the centre of the light stands in for a limb that cannot be fitted.</summary>
    public const double LargestPhotocentrePx = 10;

    /// <summary>A disc is sought this many deviations from its predicted place.</summary>
    public const double SearchSigmas = 5;

    /// <summary>Blur and saturation can make a disc's first outline this much too large.</summary>
    public const double SwellPx = 4;

    /// <summary>The centre of an unsaturated small disc's light is measured this well. Its other errors repeat, and are states.</summary>
    private const double PhotocentreSigmaPx = 0.02;

    /// <summary>A horizon whose centre is farther off the axis cannot be put in an image's coordinates.</summary>
    private const double FarthestCentreDeg = 85;

    /// <summary>The states for the centre of the light of moons and users' bodies, as the planets have theirs.</summary>
    public IEnumerable<StateBlock> Blocks =>
        Spheres?.BlocksOf(Ephemeris.Beacons.Except(Body.Planets).Where(body => body.RadiusKm > 0)) ?? [];

    /// <summary>Whether a beacon is worth pointing the camera at.</summary>
    public bool CanMeasure(in PlanetView body, StateEstimate estimate, Angle pixel) =>
        ApparentSize.WhyDeclined(body.Body, RangeKm(body, estimate), pixel, Spheres is not null) is null
        && !ApparentSize.IsLostInPlanet(body, Ephemeris, estimate.Epoch, estimate.State.PositionKm, pixel)
        && !ApparentSize.IsHidden(body, Ephemeris, estimate.Epoch, estimate.State.PositionKm);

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
        var limbs = new LimbSearch(this, discs, pointing, view, guide);
        foreach (PlanetView body in resolved)
        {
            bool isAlone = resolved.Count == 1 && Touches(body, view, estimate);
            Sighting? sighting = body.Body == (only ?? body.Body) ? limbs.Take(body, isAlone) : null;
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
        bool IsClear(Vec3 direction, double marginPx) => !large.Exists(body => Covers(body, direction, estimate, marginPx * pixel.Radians));
        List<PlanetView> points = Finder.ExpectedIn(view, estimate).FindAll(body =>
            IsClear(body.Direction, ApparentSize.GlarePx)
            && !ApparentSize.IsLostInPlanet(body, Ephemeris, estimate.Epoch, estimate.State.PositionKm, pixel));
        Rotation toSky = view.Attitude.Inverse();
        IReadOnlyList<Centroid> spikes = large.Count == 0
            ? view.Spikes
            : [.. view.Spikes.Where(spike => IsClear(toSky * view.Camera.Direction(spike.Position), SwellPx))];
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

    /// <summary>Whether a direction lies on a resolved body, or within a margin of its limb.</summary>
    private static bool Covers(in PlanetView body, Vec3 direction, StateEstimate estimate, double marginRad) =>
        direction.AngleTo(body.Direction).Radians < ApparentSize.RadiusRad(body.Body, RangeKm(body, estimate)) + marginRad;

    private static double RangeKm(in PlanetView body, StateEstimate estimate) => (body.PositionKm - estimate.State.PositionKm).Length;
}
