using Vbn.Core;
using Vbn.ImageProcessing.Surfaces;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;
using Vbn.Navigation.Surfaces;

namespace Vbn.Pipeline.Techniques;

/// <summary>Follows the features of a body's ground from the camera's last frame to this one. It needs no limb.</summary>
/// <param name="coastOf">Gives the motion about a body.</param>
internal sealed class TrackTechnique(ShapeSetting setting, Func<Body, ShortCoast> coastOf)
{
    /// <summary>
    /// Ground looks too different once the Sun or the camera has moved by this in its sky, or it is this many times as near.
    /// </summary>
    private const double MostSunChangeDeg = 35, MostViewChangeDeg = 50, MostZoom = 3;

    /// <summary>Features are sought this many deviations from their predicted places, and so many pixels beyond.</summary>
    private const double SearchSigmas = 4, SearchMarginPx = 6;

    /// <returns>Null if there is no earlier frame of the same ground, or too few features are found in both.</returns>
    public TrackSighting? Measure(in PlanetView body, FrameScene scene, StateSnapshot prediction)
    {
        if (scene is not { Earlier: { } before, Fix.Discs.Picture: { } picture } || setting.Sight(body, scene, prediction) is not { } sight
            || sight.Scene.RadiusPx(sight.Expected.Pose) < DiscSizes.SmallestTrackedPx)
        {
            return null;
        }

        BodyPlacement placement = sight.Placement;
        ShortCoast coast = coastOf(body.Body);
        double gapS = prediction.Epoch.SecondsSince(before.Epoch);
        Epoch then = placement.Epoch.PlusSeconds(-gapS);
        double gmKm3S2 = body.Body.GmKm3S2 + prediction.Values[AsteroidGm.NameOf(body.Body)];
        Vec3 earlierKm = coast.PositionKm(
            placement.Spacecraft, placement.Epoch, then, placement.FromSun.PositionKm, gmKm3S2, coast.StepsFor(placement.Spacecraft, gapS));
        Rotation attitude = before.Pointing.Pointing.Attitude;
        var earlier = new ShapeView(
            before.Picture,
            sight.Scene with { Camera = before.Pointing.Pointing.Camera, Sun = attitude * -placement.FromSun.PositionKm.Normalized() },
            placement.PoseAt(then, earlierKm, attitude));
        var later = new ShapeView(picture, sight.Scene, sight.Expected.Pose);
        if (!(gapS > 0) || !AreAlike(earlier, later))
        {
            return null;
        }

        List<FeatureMatch> matches = FeatureTracker.Between(earlier, later, ReachPx(earlier, later, sight.Expected, gapS, prediction));
        if (matches.Count < FeatureTracker.FewestFeatures)
        {
            return null;
        }

        var measured = new TrackMeasurement(body.Body, matches, earlier, later)
        {
            AttitudesRad2 = (before.AttitudeCovarianceRad2, scene.AttitudeCovarianceRad2),
            ToLaterCamera = scene.View.Attitude * attitude.Inverse(),
            CoastSigmaKm = coast.SigmaKm(earlierKm, placement.FromSun.PositionKm, gapS),
            PlaceSigmaKm = prediction.Orbit.SigmaIn(Rotation.Identity).PositionKm.Length,
        };
        return measured.Sighting(gapS, (geometry, weights, errors) =>
            new(prediction.Epoch, scene.Pointing.Pointing, attitude, gapS, coast, geometry, weights)
            {
                Start = setting.Start,
                Settings = setting.Measurement,
                Noise = errors.Noise,
                TurnSlopes = errors.ByTurn,
                LensSlopes = errors.ByLens,
                Effects = errors.Effects,
                Modifiers = scene.Modifiers,
            });
    }

    private static bool AreAlike(ShapeView earlier, ShapeView later)
    {
        static Vec3 SunOf(ShapeView view) => view.Pose.ToCamera.Inverse() * view.Scene.Sun;
        return SunOf(earlier).AngleTo(SunOf(later)).Degrees < MostSunChangeDeg
            && earlier.Pose.EyeKm.AngleTo(later.Pose.EyeKm).Degrees < MostViewChangeDeg
            && Math.Abs(Math.Log(earlier.HeightKm / later.HeightKm)) < Math.Log(MostZoom);
    }

    /// <summary>An error that both frames share moves a feature only by as much as the view has turned between them.</summary>
    private static double ReachPx(ShapeView earlier, ShapeView later, ExpectedPose expected, double gapS, StateSnapshot prediction)
    {
        (Vec3 positionKm, Vec3 velocityKmS) = prediction.Orbit.SigmaIn(Rotation.Identity);
        double sharedKm = positionKm.Length + expected.RangeSigma * later.Pose.CentreKm.Length;
        double turnedRad = (earlier.Pose.EyeKm - later.Pose.EyeKm).Length / later.HeightKm;
        double sigmaKm = double.Hypot(sharedKm * turnedRad, velocityKmS.Length * gapS);
        return SearchMarginPx + SearchSigmas * sigmaKm / later.HeightKm / later.Scene.Camera.PixelAngle.Radians;
    }
}
