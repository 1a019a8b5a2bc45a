using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;

namespace Vbn.Pipeline.Techniques;

/// <summary>A body as a point of light. It takes every body that it is asked about.</summary>
/// <param name="spheres">Null takes the centre of the light for the body's centre, as Andreis et al. (2024) do.</param>
/// <param name="spots">Null takes the spike's plain centroid.</param>
internal sealed class PointTechnique(
    BeaconFinder finder, MeasurementSettings measurement, LitSphereMeasurer? spheres, PlanetMeasurer? spots)
    : IBodyTechnique
{
    /// <summary>Two frames show a planet at the same offset if they agree this well.</summary>
    private const double AgreementPx = 1;

    /// <summary>A saturated spot, or a moon that blends with it, can move a centroid this far in frame after frame.</summary>
    private const double CentroidBiasPx = 0.25;

    /// <summary>Of the largest radius that a body of unknown size may have. It is generous, as the error will not average away.</summary>
    private const double UnknownSizeShare = 0.7;

    public bool IsForResolved => false;

    public IEnumerable<IModifier> Modifiers => spheres is null ? [] : [spheres.Bias];

    public Sighting Measure(BodyTarget target, FrameScene scene, StateSnapshot prediction)
    {
        StateEstimate estimate = Clock.AtTrueTime(prediction);
        BeaconSearch centred = spots?.Refined(target.Search, scene.View, scene.Fix.Detail, estimate)
            ?? spheres?.Centred(target.Search, scene.View, estimate)
            ?? target.Search;
        return SightingOf(centred, scene, prediction);
    }

    /// <param name="search">Its spike, if it has one, is at the body's centre.</param>
    public Sighting SightingOf(BeaconSearch search, FrameScene scene, StateSnapshot prediction)
    {
        if (search.Spike is not { } spike)
        {
            return Missed(search, scene.View, Clock.AtTrueTime(prediction));
        }

        PixelObservation observation = Observed(search.Planet, spike, search.Noise, scene.Pointing.Pointing, prediction) with
        {
            Modifiers = scene.Modifiers,
        };
        return new(search, BeaconStatus.Ok) { Observation = observation, Offer = new(observation, Discrepancy) };

        LostSighting? Discrepancy()
        {
            StateEstimate estimate = Clock.AtTrueTime(prediction);
            return finder.SuspectFor(search, scene.View, estimate) is { } suspect ? Lost(search, suspect, scene.View, estimate) : null;
        }
    }

    /// <summary>The observation of a body whose centre is at a spike. It has no modifiers yet.</summary>
    public PixelObservation Observed(in PlanetView body, Centroid spike, PixelCovariance noise, Pointing pointing, StateSnapshot state) =>
        new(state.Epoch, body.Body, spike.Position, noise + OfUnknownSize(body, pointing.Camera), pointing, measurement)
        {
            Biases = spheres?.Biases(body, spike, pointing, state) ?? [],
            IsSaturated = spike.IsSaturated,
        };

    /// <summary>A body of unknown size has no phase correction, and no states for its errors.</summary>
    private PixelCovariance OfUnknownSize(in PlanetView body, CameraModel camera) => spheres is null || body.Body.RadiusKm > 0
        ? default
        : PixelCovariance.Round(UnknownSizeShare * ApparentSize.RadiusRad(body.Body, body.DistanceKm) / camera.PixelAngle.Radians);

    private static LostSighting Lost(BeaconSearch search, Centroid suspect, FieldView view, StateEstimate estimate)
    {
        // On the sky, so that a fault of the detector does not agree with itself as the camera turns.
        PlanetView planet = search.Planet;
        Vec3 observerKm = estimate.State.PositionKm;
        double pixelRad = view.Camera.PixelAngle.Radians;
        Vec3 offsetRad = view.Attitude.Inverse() * (view.Camera.Direction(suspect.Position) - view.Camera.Direction(search.Ellipse.Centre));
        return new(
            estimate.Epoch, planet.Body, planet.Direction, offsetRad, planet.RangeKm(observerKm), AgreementPx * pixelRad,
            planet.AngularRadiusRad(observerKm) + CentroidBiasPx * pixelRad);
    }

    private Sighting Missed(BeaconSearch search, FieldView view, StateEstimate estimate)
    {
        var missed = new Sighting(search, BeaconStatus.Missed);
        if (!view.Camera.Contains(search.Ellipse.Centre) || finder.SuspectFor(search, view, estimate) is not { } suspect)
        {
            return missed;
        }

        LostSighting lost = Lost(search, suspect, view, estimate);
        bool isElsewhere = !search.Ellipse.Contains(suspect.Position) && lost.OffsetRad.Length > lost.SightingErrorRad;
        return missed with { Offer = new(null, () => lost), IsSeenElsewhere = isElsewhere };
    }
}
