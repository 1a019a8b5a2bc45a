using Vbn.Core;

namespace Vbn.Render;

/// <summary>The true camera at mid-exposure. The state is Sun-centred.</summary>
/// <param name="RateRadS">How the camera turns about its own axes.</param>
internal readonly record struct Pose(Epoch Epoch, StateVector State, Rotation Attitude, Vec3 RateRadS = default);

/// <summary>Where a planet's centre truly falls.</summary>
/// <param name="Light">Its light as offsets from there, and shares.</param>
internal readonly record struct PlanetTruth(Body Body, Pixel Position, double Magnitude, IReadOnlyList<(Pixel Offset, double Share)> Light);

/// <summary>What a camera sees, before its optics blur it. Safe to share between threads.</summary>
internal sealed class SkyScene(SkySettings settings, Ephemeris ephemeris)
{
    /// <summary>A star this far outside the image can still light it.</summary>
    private const double EdgeMarginPx = 12;

    private readonly Star[] stars = StarCatalog.To(settings.StarMagnitudeLimit).ToArray();

    /// <summary>The stars in the field, and just outside it.</summary>
    public IEnumerable<(Pixel Position, double Magnitude)> Stars(CameraModel camera, Pose pose)
    {
        (Vec3 observerKm, Vec3 velocityKmS) = Observer(pose);
        Epoch epoch = settings.ProperMotion ? pose.Epoch : default;
        double marginRad = Math.Abs(epoch.JulianYearsSinceJ2000) * StarCatalog.MaxProperMotionPerYear.Radians
            + velocityKmS.Length / Constants.LightSpeedKmS;
        (double reachX, double reachY) = camera.Distortion == default
            ? (Reach(camera.PrincipalPoint.X, camera.Width, camera.FocalLengthPx.X),
                Reach(camera.PrincipalPoint.Y, camera.Height, camera.FocalLengthPx.Y))
            : (double.MaxValue, double.MaxValue);
        double Reach(double axisPx, int sizePx, double focalPx) =>
            Math.Tan(Math.Min(1.5, Math.Atan((Math.Max(axisPx, sizePx - axisPx) + EdgeMarginPx) / Math.Abs(focalPx)) + 2 * marginRad));
        List<int> inCone = [];
        StarCatalog.Grid.FindWithin(pose.Attitude.Boresight, Angle.FromRadians(1.05 * camera.FieldRadius.Radians + marginRad), inCone);
        inCone.RemoveAll(index => index >= stars.Length);
        foreach (int index in inCone)
        {
            // A square image fills under two thirds of its cone, and the rest is dropped before the costly part.
            Vec3 rough = pose.Attitude * stars[index].DirectionJ2000;
            if (Math.Abs(rough.X) > reachX * rough.Z || Math.Abs(rough.Y) > reachY * rough.Z)
            {
                continue;
            }

            Vec3 fromBarycentre = stars[index].DirectionAt(epoch);
            Vec3 direction = pose.Attitude * Seen(
                settings.Parallax ? Star.WithParallax(fromBarycentre, stars[index].ParallaxRad, observerKm) : fromBarycentre, velocityKmS);
            if (camera.CanProject(direction))
            {
                yield return (camera.Project(direction), stars[index].Magnitude);
            }
        }
    }

    /// <summary>The planets and asteroids in the field, and just outside it.</summary>
    /// <param name="key">An asteroid is off its ephemeris by an error drawn once a sample, as albedo patches are.</param>
    public IEnumerable<PlanetTruth> Planets(CameraModel camera, Pose pose, RandomKey key = default)
    {
        StateVector observer = Observer(pose);
        Vec3 sunKm = observer.PositionKm - pose.State.PositionKm;
        foreach (Body planet in settings.Planets ? ephemeris.Beacons.Concat(settings.Moon ? [Body.Moon] : []) : [])
        {
            Vec3 planetKm = settings.LightTime
                ? LightTime.Iterate(ephemeris, planet, pose.Epoch, observer.PositionKm).EmittedAtKm
                : ephemeris.Barycentric(planet, pose.Epoch).PositionKm;
            planetKm += key.EphemerisErrorKm(planet);
            Vec3 direction = pose.Attitude * Seen((planetKm - observer.PositionKm).Normalized(), observer.VelocityKmS);
            if (camera.CanProject(direction))
            {
                Vec3 sightKm = planetKm - observer.PositionKm;
                yield return new(
                    planet, camera.Project(direction), planet.ApparentMagnitude(planetKm - sunKm, pose.State.PositionKm),
                    settings.Discs && planet.RadiusKm > 0
                        ? LitDisc.Points(
                            sightKm.Normalized(), planetKm - sunKm,
                            camera.ProjectionJacobian(direction) * (planet.RadiusKm / sightKm.Length * pose.Attitude.Matrix),
                            settings.Reflectance, LitDisc.Patches(
                                settings.AlbedoContrast, pose.Epoch, (key with { Frame = planet.NaifId }).Stream(RandomPurpose.Albedo)))
                        : [(default, 1)]);
            }
        }
    }

    private StateVector Observer(in Pose pose) => pose.State + ephemeris.Barycentric(Body.Sun, pose.Epoch);

    private Vec3 Seen(Vec3 direction, Vec3 velocityKmS) => settings.Aberration ? Aberration.Exact(direction, velocityKmS) : direction;
}
