using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Ephemerides;
using Vbn.ImageProcessing.Fitting;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Techniques;

namespace Vbn.Pipeline.Cameras;

/// <summary>
/// The search of one frame for its bodies, as far as it has come. Each body that gives the filter something ends a part, so that the
/// next is sought with a better prediction. No spike serves two.
/// </summary>
/// <param name="Given">The camera that the stars were identified with.</param>
/// <param name="Only">The one body to look for, or null for all in the field.</param>
internal sealed record BodySearch(
    Ephemeris Ephemeris, BeaconFinder Finder, IReadOnlyList<IBodyTechnique> Techniques, FrameScene Scene, CameraModel Given, Body? Only)
{
    /// <summary>An unexplained spike that is this bright is likelier a planet than anything else.</summary>
    private const double BrightStrayMagnitude = 2;

    public IReadOnlyList<IBodyShift> Shifts { get; init; } = [];

    /// <summary>Null where features are not followed.</summary>
    public TrackTechnique? Tracker { get; init; }

    private IReadOnlyList<Sighting> Sightings { get; init; } = [];

    /// <summary>The resolved bodies that are not to be taken for points, and that hide what lies behind them.</summary>
    private IReadOnlyList<PlanetView> Large { get; init; } = [];

    /// <inheritdoc cref="FrameResult.PassedOver"/>
    private IReadOnlyList<(Body Body, string Why)> PassedOver { get; init; } = [];

    private FieldView View => Scene.View;

    private double PixelRad => View.Camera.PixelAngle.Radians;

    public FrontEndResult Begin(StateSnapshot prediction)
    {
        EstimateBeside beside = EstimatesOf(prediction);
        return Resolved(ResolvedBodies.In(View, Ephemeris, beside), 0, beside, prediction);
    }

    /// <summary>Each is worked out once.</summary>
    private EstimateBeside EstimatesOf(StateSnapshot prediction)
    {
        Dictionary<Body, StateEstimate> known = [];
        return body => known.GetValueOrDefault(body) ?? (known[body] = EstimateOf(body, prediction));
    }

    private StateEstimate EstimateOf(Body body, StateSnapshot prediction) => Clock.AtTrueTime(prediction.Beside(body, Shifts));

    private static FrontEndResult After(Offer? offer, StateSnapshot prediction, Func<StateSnapshot, FrontEndResult> rest) =>
        offer is not null ? FrontEndResult.Part([offer], rest) : rest(prediction);

    /// <param name="first">The estimates by which the bodies were foreseen.</param>
    private FrontEndResult Resolved(List<PlanetView> bodies, int index, EstimateBeside first, StateSnapshot prediction)
    {
        if (index == bodies.Count)
        {
            return BeginPoints(prediction);
        }

        PlanetView body = bodies[index];
        bool touches = ResolvedBodies.Touches(body, View, first(body.Body));
        Sighting? sighting = IsWanted(body)
            ? FirstSighting(new(Expected(body, prediction), IsAlone: touches && bodies.Count == 1), isResolved: true, prediction)
            : null;
        bool isLarge = sighting is not null || !MayBeAPoint(body, first);

        return After(sighting?.Offer, prediction, better =>
        {
            TrackSighting? tracks = sighting is null ? null : TracksOf(body.Body, better);
            Sighting? whole = sighting is null ? null : sighting with { Tracks = tracks };

            // A body that only may reach into the image is not missed by being absent.
            bool isListed = whole is not null && (whole.Measured is not null || tracks is not null || touches);
            BodySearch next = this with
            {
                Large = isLarge ? [.. Large, body] : Large,
                Sightings = isListed ? [.. Sightings, whole!] : Sightings,
            };
            return After(tracks?.Offer, better, best => next.Resolved(bodies, index + 1, first, best));
        });
    }

    private TrackSighting? TracksOf(Body body, StateSnapshot prediction)
    {
        if (Scene.Earlier is null)
        {
            return null;
        }

        StateSnapshot beside = prediction.Beside(body, Shifts);
        return Tracker?.Measure(PlanetView.From(Ephemeris, body, beside.Epoch, beside.Values.Orbit.PositionKm), Scene, beside);
    }

    private FrontEndResult BeginPoints(StateSnapshot prediction)
    {
        EstimateBeside beside = EstimatesOf(prediction);
        bool IsClear(Vec3 direction, double marginPx) => !ResolvedBodies.Cover(Large, direction, beside, marginPx * PixelRad);
        bool IsLost(PlanetView body, StateEstimate estimate) =>
            ApparentSize.IsLostInPlanet(body, Ephemeris, estimate.Epoch, estimate.State.PositionKm, View.Camera.PixelAngle);

        // The ellipse of a large disc is wide enough to reach into the image from far outside.
        List<PlanetView> expected = Finder.ExpectedIn(View, beside, out List<(Body Body, string Why)> passedOver);
        List<PlanetView> points = [];
        foreach (PlanetView body in expected.Where(body => MayBeAPoint(body, beside)))
        {
            if (!IsClear(body.Direction, ApparentSize.GlarePx))
            {
                passedOver.Add((body.Body, FrameResult.Covered));
            }
            else if (IsLost(body, beside(body.Body)))
            {
                passedOver.Add((body.Body, FrameResult.InPlanetsGlare));
            }
            else
            {
                points.Add(body);
            }
        }


        Rotation toSky = View.Attitude.Inverse();
        BodySearch next = Large.Count == 0
            ? this
            : Keeping(spike => IsClear(toSky * View.Camera.Direction(spike.Position), DiscSizes.SwellPx));
        next = next with { PassedOver = passedOver };
        return next.Points(points, Finder.Claims(points, next.View, beside, UnclippedFluxDn), 0, prediction);
    }

    /// <param name="bodies">Brightest first.</param>
    /// <param name="claims">The body that has the best claim to a spike, where several might.</param>
    private FrontEndResult Points(List<PlanetView> bodies, Dictionary<Centroid, Body> claims, int from, StateSnapshot prediction)
    {
        int index = bodies.FindIndex(from, IsWanted);
        if (index < 0)
        {
            return new(
                [], Scene.Pointing.ResultWith(Sightings, Given) with { HasStray = View.Spikes.Any(IsBright), PassedOver = PassedOver });
        }

        PlanetView body = bodies[index];
        FieldView free = Keeping(spike => claims.GetValueOrDefault(spike, body.Body) == body.Body).View;
        BeaconSearch found = Finder.Find(body, bodies, free, EstimateOf(body.Body, prediction));
        Sighting? sighting = FirstSighting(new(found), isResolved: false, prediction);

        // A body that only may be in the image is not missed by being absent, unless the frame was taken for it.
        CameraModel camera = View.Camera;
        bool isDue = Only is null ? camera.Contains(found.Ellipse.Centre) : found.Ellipse.Reaches(camera.Width, camera.Height);
        if (sighting is null || (sighting.Measured is null && !isDue))
        {
            return Points(bodies, claims, index + 1, prediction);
        }

        BodySearch next = Keeping(spike => spike != found.Spike) with { Sightings = [.. Sightings, sighting] };
        return After(sighting.Offer, prediction, better => next.Points(bodies, claims, index + 1, better));
    }

    private bool MayBeAPoint(PlanetView body, EstimateBeside beside) =>
        ResolvedBodies.RadiusRad(body, beside(body.Body)) <= DiscSizes.LargestPhotocentrePx * PixelRad;

    private Sighting? FirstSighting(BodyTarget target, bool isResolved, StateSnapshot prediction) => Techniques
        .Where(technique => technique.IsForResolved == isResolved)
        .Select(technique => technique.Measure(target, Scene, prediction.Beside(target.Search.Planet.Body, Shifts)))
        .FirstOrDefault(sighting => sighting is not null);

    private BeaconSearch Expected(PlanetView body, StateSnapshot prediction)
    {
        StateEstimate estimate = EstimateOf(body.Body, prediction);
        PixelPrediction centre = Finder.Predict(body.Body, View, estimate.Epoch, estimate.State);
        PixelCovariance noise = Finder.NoiseBesideCentroid(centre, View);
        return new(body, noise, new(centre.Position, centre.Spread(estimate.Covariance) + noise), null, "");
    }

    private BodySearch Keeping(Func<Centroid, bool> isKept) =>
        this with { Scene = Scene with { View = View with { Spikes = [.. View.Spikes.Where(isKept)] } } };

    private bool IsWanted(PlanetView body) => body.Body == (Only ?? body.Body);

    private bool IsBright(Centroid spike) =>
        !spike.IsSharp && !spike.IsExtended && (spike.IsSaturated || View.MagnitudeOf(spike) < BrightStrayMagnitude);

    private double? UnclippedFluxDn(Centroid spike) => Scene.Fix.Detail is { } detail && detail.StampOf(spike) is { } stamp
        ? WingFit.FluxDn(stamp, detail.ShapeAt(stamp, Given))
        : null;
}
