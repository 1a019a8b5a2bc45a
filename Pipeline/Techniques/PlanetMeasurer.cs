using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Ephemerides;
using Vbn.Core.Light;
using Vbn.ImageProcessing.Fitting;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Profiles;
using Vbn.Pipeline.Stars;
using Vbn.StarId.Index;

namespace Vbn.Pipeline.Techniques;

/// <summary>Takes a planet's spike to the pixel of the planet's centre, with that pixel's covariance.</summary>
internal sealed class PlanetMeasurer(
    Ephemeris ephemeris, PreciseSettings settings, BeaconFinder finder, LitSphereMeasurer lit, StarIdSettings starId)
{
    /// <summary>A centroid that no fit has improved, as of a saturated blob, is trusted no further than this.</summary>
    private const double UnfittedSigmaPx = 0.15;

    /// <summary>A star this far outside a stamp can still light it.</summary>
    private const double NearbyStarMarginPx = 4;

    public BeaconSearch Refined(BeaconSearch search, FieldView view, FrameDetail? detail, StateEstimate estimate)
    {
        if (search.Spike is not { } spike)
        {
            return search;
        }

        (Pixel Centre, PixelCovariance Covariance)? fit = FitWings(search.Planet, spike, view, detail, estimate);

        // A centre beyond the edge is a guess from one side of the spot.
        bool isCutAndUnfitted = fit is null && spike.IsCut && spike.SigmaPx == 0;
        if (isCutAndUnfitted || !view.Camera.Contains(fit?.Centre ?? spike.Position))
        {
            return search with { Spike = null, Miss = BeaconFinder.CutMiss };
        }

        (Pixel light, PixelCovariance covariance) = fit ?? (spike.Position, NoiseOfCore(search.Planet, spike, view, estimate));
        PixelPrediction prediction = finder.Predict(search.Planet.Body, view, estimate.Epoch, estimate.State);
        return search with
        {
            Spike = spike with { Position = light - PhaseOffset(search.Planet, view, estimate) },
            Noise = covariance + PixelCovariance.Round(settings.NoiseFloorPx) + finder.NoiseBesideCentroid(prediction, view),
        };
    }

    /// <summary>Null for a spike too faint to have wings, or whose fit does not settle.</summary>
    private (Pixel Centre, PixelCovariance Covariance)? FitWings(
        in PlanetView planet, Centroid spike, FieldView view, FrameDetail? detail, StateEstimate estimate)
    {
        if (detail?.StampOf(spike) is not { } stamp)
        {
            return null;
        }

        Companion companion = planet.Body == Body.Earth && settings.FitMoon ? Moon(planet, view, estimate) : default;
        return WingFit.Of(stamp, detail.ShapeAt(stamp, view.Camera), companion, StarsNear(stamp.Spike, stamp.ReachPx, view, estimate));
    }

    private PixelCovariance NoiseOfCore(in PlanetView planet, Centroid spike, FieldView view, StateEstimate estimate)
    {
        double sigmaPx = spike.SigmaPx > 0 ? spike.SigmaPx : Math.Max(UnfittedSigmaPx, view.CentroidSigmaPx(planet, 0));
        return PixelCovariance.Round(sigmaPx) + PullOfStars(spike, view, estimate);
    }

    /// <summary>From the planet's centre to the centre of its light.</summary>
    private Pixel PhaseOffset(in PlanetView planet, FieldView view, StateEstimate estimate) =>
        lit.Correction(planet, view, estimate.State.PositionKm);

    /// <summary>A star in a faint planet's window pulls its centroid by up to its share of the light times its distance.</summary>
    private PixelCovariance PullOfStars(Centroid spike, FieldView view, StateEstimate estimate) => PixelCovariance.Round(
        StarsNear(spike.Position, 0, view, estimate).Where(star => (star.Position - spike.Position).Length < NearbyStarMarginPx)
            .Sum(star => Math.Min(1, star.FluxDn / spike.FluxDn) * (star.Position - spike.Position).Length));

    private Companion Moon(in PlanetView earth, FieldView view, StateEstimate estimate)
    {
        var moon = PlanetView.From(ephemeris, Body.Moon, estimate.Epoch, estimate.State.PositionKm);
        Pixel Light(in PlanetView body) =>
            finder.Predict(body.Body, view, estimate.Epoch, estimate.State).Position + PhaseOffset(body, view, estimate);
        return view.Camera.CanProject(view.Attitude * moon.Direction)
            ? new(Light(moon) - Light(earth), Math.Pow(10, -0.4 * (moon.Magnitude - earth.Magnitude)))
            : default;
    }

    private List<(Pixel Position, double FluxDn)> StarsNear(Pixel place, double radiusPx, FieldView view, StateEstimate estimate)
    {
        if (double.IsNaN(view.ZeroPointMagnitude))
        {
            return [];
        }

        var reach = Angle.FromRadians((radiusPx + NearbyStarMarginPx) * view.Camera.PixelAngle.Radians);
        return starId.Stars.Within(view.Attitude.Inverse() * view.Camera.Direction(place), reach, estimate.Epoch).ConvertAll(star => (
            view.Camera.Project(view.Attitude * Aberration.Exact(star.DirectionAt(estimate.Epoch), estimate.State.VelocityKmS)),
            Math.Pow(10, 0.4 * (view.ZeroPointMagnitude - star.Magnitude))));
    }
}
