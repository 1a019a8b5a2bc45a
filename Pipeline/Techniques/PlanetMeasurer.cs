using Vbn.Core;
using Vbn.Core.Camera;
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
    PreciseSettings settings, BeaconFinder finder, LitSphereMeasurer lit, MoonLight moons, StarIdSettings starId)
{
    /// <summary>A centroid that no fit has improved, as of a saturated blob, is trusted no further than this.</summary>
    private const double UnfittedSigmaPx = 0.15;

    /// <summary>It is centred on the lit area. At half phase that is at 4/3π radii, and a Lambert sphere's light at 3π/16.</summary>
    private const double UnfittedSigmaRadii = 3 * Math.PI / 16 - 4 / (3 * Math.PI);

    /// <summary>A star this far outside a stamp can still light it.</summary>
    private const double NearbyStarMarginPx = 4;

    public BeaconSearch Refined(BeaconSearch search, FieldView view, FrameDetail? detail, StateEstimate estimate)
    {
        if (search.Spike is not { } spike)
        {
            return WithinBlend(search, view, detail, estimate) ?? search;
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

    /// <summary>
    /// A saturated blend of a planet with its moon or a star is centred up to half way between them, which may be outside the planet's
    /// ellipse. The fit tells the two apart. Null unless it puts the planet inside.
    /// </summary>
    private BeaconSearch? WithinBlend(BeaconSearch missed, FieldView view, FrameDetail? detail, StateEstimate estimate)
    {
        Pixel place = missed.Ellipse.Centre;
        if (missed.Miss != BeaconFinder.EmptyMiss
            || BeaconFinder.Nearest(view.Spikes.Where(spike => spike.IsSaturated), place) is not { } blend
            || detail?.StampOf(blend) is not { } stamp)
        {
            return null;
        }

        IEnumerable<Pixel> ofMoon = settings.FitMoon ? moons.Around(missed.Planet, view, estimate).Take(1).Select(moon => moon.Offset) : [];
        IEnumerable<Pixel> ofStars = StarsNear(place, stamp.ReachPx, view, estimate).Select(star => star.Position - place);
        if (!ofMoon.Concat(ofStars).Any(offset => offset.Length < stamp.ReachPx && (blend.Position - place).Length <= offset.Length / 2))
        {
            return null;
        }

        BeaconSearch parted = Refined(missed with { Spike = blend, Miss = "" }, view, detail, estimate);
        return parted.Spike is { } centre && missed.Ellipse.Contains(centre.Position) ? parted : null;
    }

    /// <summary>Null for a spike too faint to have wings, or whose fit does not settle.</summary>
    private (Pixel Centre, PixelCovariance Covariance)? FitWings(
        in PlanetView planet, Centroid spike, FieldView view, FrameDetail? detail, StateEstimate estimate)
    {
        if (detail?.StampOf(spike) is not { } stamp)
        {
            return null;
        }

        // The brightest moon is fitted with its planet, and the others are masked as stars are.
        List<Companion> companions = settings.FitMoon ? moons.Around(planet, view, estimate) : [];
        List<(Pixel Position, double FluxDn)> masked = StarsNear(stamp.Spike, stamp.ReachPx, view, estimate);
        double planetDn = double.IsNaN(view.ZeroPointMagnitude) ? spike.FluxDn : FluxDn(planet.Magnitude, view);
        masked.AddRange(companions.Skip(1).Select(moon => (stamp.Spike + moon.Offset, moon.FluxRatio * planetDn)));

        SpotShape shape = detail.ShapeAt(stamp, view.Camera);
        SpotSource source = lit.SourceOf(planet, view, estimate.State.PositionKm, shape);
        PixelCovariance ofShading = PixelCovariance.Round(spike.IsSaturated ? lit.ShadingSigmaShare * source.ReachPx : 0);
        return WingFit.Of(stamp, shape, source, companions.FirstOrDefault(), masked) is (Pixel centre, PixelCovariance ofFit)
            ? (centre, ofFit + ofShading)
            : null;
    }

    private static double FluxDn(double magnitude, FieldView view) => Math.Pow(10, 0.4 * (view.ZeroPointMagnitude - magnitude));

    private PixelCovariance NoiseOfCore(in PlanetView planet, Centroid spike, FieldView view, StateEstimate estimate)
    {
        double radiusPx = planet.AngularRadiusRad(estimate.State.PositionKm) / view.Camera.PixelAngle.Radians;
        double unfittedPx = double.Hypot(UnfittedSigmaPx, UnfittedSigmaRadii * radiusPx);
        double sigmaPx = spike.SigmaPx > 0 ? spike.SigmaPx : Math.Max(unfittedPx, view.CentroidSigmaPx(planet, 0));
        return PixelCovariance.Round(sigmaPx) + PullOfStars(spike, view, estimate);
    }

    /// <summary>From the planet's centre to the centre of its light.</summary>
    private Pixel PhaseOffset(in PlanetView planet, FieldView view, StateEstimate estimate) =>
        lit.Correction(planet, view, estimate.State.PositionKm);

    /// <summary>A star in a faint planet's window pulls its centroid by up to its share of the light times its distance.</summary>
    private PixelCovariance PullOfStars(Centroid spike, FieldView view, StateEstimate estimate) => PixelCovariance.Round(
        StarsNear(spike.Position, 0, view, estimate).Where(star => (star.Position - spike.Position).Length < NearbyStarMarginPx)
            .Sum(star => Math.Min(1, star.FluxDn / spike.FluxDn) * (star.Position - spike.Position).Length));

    private List<(Pixel Position, double FluxDn)> StarsNear(Pixel place, double radiusPx, FieldView view, StateEstimate estimate)
    {
        if (double.IsNaN(view.ZeroPointMagnitude))
        {
            return [];
        }

        var reach = Angle.FromRadians((radiusPx + NearbyStarMarginPx) * view.Camera.PixelAngle.Radians);
        return starId.Stars.Within(view.Attitude.Inverse() * view.Camera.Direction(place), reach, estimate.Epoch).ConvertAll(star => (
            view.Camera.Project(view.Attitude * Aberration.Exact(star.DirectionAt(estimate.Epoch), estimate.State.VelocityKmS)),
            FluxDn(star.Magnitude, view)));
    }
}
