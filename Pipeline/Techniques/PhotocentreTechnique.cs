using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;

namespace Vbn.Pipeline.Techniques;

/// <summary>The centre of the light of a small, unsaturated disc, less what its phase moves that by.</summary>
internal sealed class PhotocentreTechnique(BeaconFinder finder, LitSphereMeasurer spheres, PointTechnique points) : IBodyTechnique
{
    /// <summary>That centre is measured this well. Its other errors repeat, and are states.</summary>
    private const double SigmaPx = 0.02;

    public bool IsForResolved => false;

    public Sighting? Measure(BodyTarget target, FrameScene scene, StateSnapshot prediction)
    {
        if (scene.Fix.Discs is not { } discs)
        {
            return null;
        }

        BeaconSearch search = target.Search;
        FieldView view = scene.View;
        StateEstimate estimate = Clock.AtTrueTime(prediction);
        double radiusPx = search.Planet.AngularRadiusRad(estimate.State.PositionKm) / view.Camera.PixelAngle.Radians;
        if (radiusPx < DiscSizes.SmallestPx)
        {
            return null;
        }

        Pixel phaseOffset = spheres.Correction(search.Planet, view, estimate.State.PositionKm);
        var reach = new Pixel(radiusPx + DiscSizes.SwellPx, radiusPx + DiscSizes.SwellPx);
        double Sigmas(Pixel centre) => Math.Sqrt(search.Ellipse.Covariance.MahalanobisSquared(centre - search.Ellipse.Centre));
        bool IsWhole(Pixel centre) => view.Camera.Contains(centre + reach) && view.Camera.Contains(centre - reach);
        Pixel[] centres =
        [
            .. discs.Discs.Where(disc => !disc.IsSaturated).Select(disc => disc.Photocentre() - phaseOffset)
                .Where(centre => Sigmas(centre) < DiscSizes.SearchSigmas && IsWhole(centre)),
        ];
        if (centres is not [Pixel found])
        {
            return null;
        }

        PixelPrediction expected = finder.Predict(search.Planet.Body, view, estimate.Epoch, estimate.State);
        PixelCovariance noise = PixelCovariance.Round(SigmaPx) + finder.NoiseBesideCentroid(expected, view);
        return points.SightingOf(search with { Spike = new(found, double.NaN), Noise = noise, Miss = "" }, scene, prediction);
    }
}
