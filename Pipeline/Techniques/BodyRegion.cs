using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.ImageProcessing.Limb;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.State;

namespace Vbn.Pipeline.Techniques;

/// <summary>Tells which bright region of a frame is an irregular body.</summary>
internal static class BodyRegion
{
    /// <summary>
    /// Its lit area may be so many times less or more than a sphere's of its size. One of unknown albedo may be far smaller.
    /// </summary>
    private const double AreaFactor = 5, UnknownSizeFactor = 15;

    /// <summary>Blur and saturation can add this to a small body's area.</summary>
    private const double SwellPx2 = 100;

    /// <summary>For a body of unknown size it is the largest that is likely.</summary>
    public static double RadiusPx(in PlanetView body, FieldView view) =>
        ApparentSize.RadiusRad(body.Body, body.DistanceKm) / view.Camera.PixelAngle.Radians;

    /// <summary>The brightest that has about its place and its size. Null if there is none.</summary>
    public static DiscLight? Of(BodyTarget target, FrameScene scene, StateSnapshot prediction)
    {
        if (scene.Fix.Discs is not { } frame)
        {
            return null;
        }

        (PlanetView body, _, SearchEllipse ellipse, _, _) = target.Search;
        double radiusPx = RadiusPx(body, scene.View);
        double expectedPx2 = Math.PI * radiusPx * radiusPx * (1 + Math.Cos(body.Phase.Radians)) / 2;
        double factor = AreaFactor * Math.Exp(2 * DiscSizes.SearchSigmas * Math.Min(1, RangeSigma(body, prediction)));
        double leastPx2 = expectedPx2 / factor / (body.Body.RadiusKm > 0 ? 1 : UnknownSizeFactor);
        DiscLight[] sized =
        [
            .. frame.Discs.Select(disc => DiscLight.Of(disc, frame.Width, frame.Height))
                .Where(light => light.IsCut || (light.AreaPx2 > leastPx2 && light.AreaPx2 < factor * expectedPx2 + SwellPx2))
                .OrderByDescending(light => light.FluxDn),
        ];
        PixelCovariance spread = ellipse.Covariance + PixelCovariance.Round(radiusPx / 4 + 1);
        DiscLight? near =
            sized.FirstOrDefault(light => spread.MahalanobisSquared(light.Centre - ellipse.Centre) < Math.Pow(DiscSizes.SearchSigmas, 2));

        // A region this large can then be nothing else, so one far from its place is worth showing to the gate.
        return near ?? (target.IsAlone ? sized.FirstOrDefault(light => light.AreaPx2 > SwellPx2) : null);
    }

    /// <summary>The deviation of the range, as a share of it.</summary>
    public static double RangeSigma(in PlanetView body, StateSnapshot prediction) =>
        Math.Sqrt(Math.Max(0, body.Direction.Dot(prediction.Orbit.PositionCovarianceKm2 * body.Direction))) / body.DistanceKm;

    /// <param name="search">Its spike is at the body's measured centre.</param>
    /// <param name="errorPx">How far off that could be, frame after frame.</param>
    /// <param name="rangeErrorShare">The measured range over the predicted one, less 1, if that is beyond its own errors.</param>
    public static LostSighting Lost(BeaconSearch search, FieldView view, Epoch epoch, double errorPx, double rangeErrorShare = 0)
    {
        PlanetView body = search.Planet;
        CameraModel camera = view.CameraFor(body.Direction);
        Vec3 offsetRad =
            view.Attitude.Inverse() * (camera.Direction(search.Spike?.Position ?? default) - camera.Direction(search.Ellipse.Centre));
        double pixelRad = camera.PixelAngle.Radians;
        return new(
            epoch, body.Body, body.Direction, offsetRad + rangeErrorShare * body.Direction, body.DistanceKm,
            (1 + errorPx) * pixelRad, errorPx * pixelRad);
    }
}
