using System.Runtime.InteropServices;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Light;
using Vbn.Core.Random;
using Vbn.Core.Shapes;
using Vbn.Core.Stars;
using Vbn.Render.Bodies;
using Vbn.Render.Glow;
using Vbn.Render.Settings;

namespace Vbn.Render;

/// <summary>The true camera at mid-exposure. The state is Sun-centred.</summary>
/// <param name="RateRadS">How the camera turns about its own axes.</param>
internal readonly record struct Pose(Epoch Epoch, StateVector State, Rotation Attitude, Vec3 RateRadS = default);

/// <summary>Where a body's centre truly falls.</summary>
/// <param name="Light">Its light as offsets from there, and shares. Empty for a <see cref="Globe"/>.</param>
internal readonly record struct PlanetTruth(Body Body, Pixel Position, double Magnitude, IReadOnlyList<(Pixel Offset, double Share)> Light)
{
    public double RangeKm { get; init; }

    /// <summary>Of its equator. Zero where it is drawn as a point.</summary>
    public double RadiusPx { get; init; }

    /// <summary>Null unless it is large enough to be drawn ray by ray.</summary>
    public Globe? Globe { get; init; }

    /// <summary>The globe's <see cref="Globe.Radiance"/>.</summary>
    public double Radiance { get; init; }
}

/// <summary>A catalogue star, where a still camera sees it.</summary>
internal readonly record struct SkyStar(Pixel Position, double Magnitude)
{
    /// <summary>Its place in the catalogue, which begins with the brightest.</summary>
    public int Index { get; init; }

    /// <summary>0 if it has none.</summary>
    public int Hip { get; init; }

    public float ColourBv { get; init; }
}

/// <summary>What a camera sees, before its optics blur it. Safe to share between threads.</summary>
internal sealed class SkyScene(SkySettings settings, Ephemeris ephemeris, StarTable? catalog = null)
{
    /// <summary>A star this far outside the image can still light it.</summary>
    private const double EdgeMarginPx = 12;

    /// <summary>A body of a larger radius is drawn ray by ray, and a smaller one as a few points.</summary>
    private const double GlobeRadiusPx = 1;

    /// <summary>Below this radius a mesh is drawn as a sphere, which moves its light by under a thousandth of a pixel.</summary>
    private const double ShapelessRadiusPx = 0.005;

    private const double SunMagnitude = -26.74;

    private readonly StarTable table = catalog ?? StarCatalog.Bundled;

    /// <summary>Null leaves every body where the ephemeris has it.</summary>
    public EphemerisDraws? Draws { get; init; }

    /// <summary>
    /// Stars beyond this are statistical. A scenario that adds a catalogue and sets no limit has the deepest, and draws that catalogue
    /// alone.
    /// </summary>
    public double CompleteMagnitude => settings.CompleteMagnitude
        ?? (catalog is null ? StarCatalog.FaintestMagnitude
            : settings.StarMagnitudeLimit == StarCatalog.FaintestAddedMagnitude ? settings.StarMagnitudeLimit
            : catalog.Stars[^1].Magnitude);

    private SurfaceStore Surfaces { get; init; } = new();

    public SkyScene With(SkySettings changed) =>
        changed == settings ? this : new(changed, ephemeris, catalog) { Draws = Draws, Surfaces = Surfaces };

    /// <summary>The observer's velocity over that of light. Zero without aberration.</summary>
    public Vec3 Beta(in Pose pose) => settings.Aberration ? Observer(pose).VelocityKmS / Constants.LightSpeedKmS : default;

    /// <summary>The Sun, unless a body hides it, and all the bodies, whether they are in the field or not.</summary>
    public List<GlareSource> GlareSources(Pose pose, RandomKey key)
    {
        Ephemeris world = Draws?.WorldOf(key) ?? ephemeris;
        Vec3 observerKm = pose.State.PositionKm;
        List<GlareSource> sources = [];
        bool isEclipsed = false;
        foreach (Body body in ephemeris.Beacons.Union(ephemeris.MoonsAt(pose.Epoch)))
        {
            Vec3 fromSunKm = world.Heliocentric(body, pose.Epoch).PositionKm;
            Vec3 sightKm = fromSunKm - observerKm;
            double radiusRad = Math.Asin(Math.Min(1, body.RadiusKm / sightKm.Length));
            double flux = Math.Pow(10, -0.4 * body.ApparentMagnitude(fromSunKm, observerKm));
            Vec3 toSun = pose.Attitude * -fromSunKm.Normalized();
            sources.Add(new(pose.Attitude * sightKm.Normalized(), radiusRad, flux, toSun, body.Properties.ColourBv));
            isEclipsed |= radiusRad - sightKm.AngleTo(-observerKm).Radians > 0 && radiusRad > Body.Sun.RadiusKm / observerKm.Length;
        }

        double ofSun = Math.Pow(10, -0.4 * SunMagnitude) * Math.Pow(Constants.AstronomicalUnitKm / observerKm.Length, 2);
        return isEclipsed ? sources : [.. sources, new(pose.Attitude * -observerKm.Normalized(), 0, ofSun, null, Star.SolarBv)];
    }

    /// <summary>The catalogue's stars in the field, and just outside it.</summary>
    public List<SkyStar> Stars(CameraModel camera, Pose pose)
    {
        (Vec3 observerKm, Vec3 velocityKmS) = Observer(pose);
        Epoch epoch = settings.ProperMotion ? pose.Epoch : default;
        double marginRad = Math.Abs(epoch.JulianYearsSinceJ2000) * table.MaxProperMotionPerYear.Radians
            + velocityKmS.Length / Constants.LightSpeedKmS;
        (double reachX, double reachY) = camera.IsRectilinear
            ? (Reach(camera.PrincipalPoint.X, camera.Width, camera.FocalLengthPx.X),
                Reach(camera.PrincipalPoint.Y, camera.Height, camera.FocalLengthPx.Y))
            : (double.MaxValue, double.MaxValue);
        double Reach(double axisPx, int sizePx, double focalPx) =>
            Math.Tan(Math.Min(1.5, Math.Atan((Math.Max(axisPx, sizePx - axisPx) + EdgeMarginPx) / Math.Abs(focalPx)) + 2 * marginRad));
        List<int> inCone = [];
        table.Grid.FindWithin(pose.Attitude.Boresight, Angle.FromRadians(1.05 * camera.FieldRadius.Radians + marginRad), inCone);
        KeepVisible(inCone, pose.Attitude, reachX, reachY);

        // Each step is taken for all the stars before the next, so the processor can work on several stars at once.
        ReadOnlySpan<Star> all = table.Stars;
        var directions = new Vec3[inCone.Count];
        for (int place = 0; place < directions.Length; place++)
        {
            ref readonly Star star = ref all[inCone[place]];
            Vec3 fromBarycentre = star.DirectionAt(epoch);
            directions[place] = settings.Parallax ? Star.WithParallax(fromBarycentre, star.ParallaxRad, observerKm) : fromBarycentre;
        }

        foreach (ref Vec3 direction in directions.AsSpan())
        {
            direction = pose.Attitude * Seen(direction, velocityKmS);
        }

        List<SkyStar> stars = new(directions.Length);
        for (int place = 0; place < directions.Length; place++)
        {
            if (camera.CanProject(directions[place]))
            {
                ref readonly Star star = ref all[inCone[place]];
                Pixel position = camera.Project(directions[place]);
                stars.Add(new(position, star.Magnitude) { Index = inCone[place], Hip = star.Hip, ColourBv = star.ColourBv });
            }
        }

        return stars;
    }

    /// <summary>The planets, moons and asteroids in the field, and just outside it.</summary>
    /// <param name="key">A body is off its ephemeris by an error drawn once a sample, as albedo patches are.</param>
    public IEnumerable<PlanetTruth> Planets(CameraModel camera, Pose pose, RandomKey key = default)
    {
        StateVector observer = Observer(pose);
        Ephemeris world = Draws?.WorldOf(key) ?? ephemeris;
        Vec3 sunKm = observer.PositionKm - pose.State.PositionKm;
        foreach (Body body in settings.Planets ? ephemeris.Beacons.Concat(settings.Moon ? ephemeris.MoonsAt(pose.Epoch) : []) : [])
        {
            (double delayS, Vec3 bodyKm) = settings.LightTime
                ? LightTime.Iterate(world, body, pose.Epoch, observer.PositionKm)
                : (0, world.Barycentric(body, pose.Epoch).PositionKm);
            Vec3 sightKm = bodyKm - observer.PositionKm;
            Vec3 direction = pose.Attitude * Seen(sightKm.Normalized(), observer.VelocityKmS);
            var seen = new SeenBody(body, direction, sightKm, bodyKm - sunKm, pose.Epoch.PlusSeconds(-delayS));
            double radiusRad = settings.Discs ? Math.Asin(Math.Min(1, Appearance.NominalRadiusKm(body) / sightKm.Length)) : 0;
            bool mayShow = direction.Z > 0 && direction.AngleTo(Vec3.UnitZ).Radians < 1.05 * camera.FieldRadius.Radians + 2 * radiusRad;
            if (radiusRad > GlobeRadiusPx * camera.PixelAngle.Radians && mayShow)
            {
                yield return AsGlobe(seen, camera, pose, key);
            }
            else if (camera.CanProject(direction))
            {
                yield return AsPoints(seen, camera, pose, key);
            }
        }
    }

    private static Rotation ToBodyFixed(in SeenBody seen) => seen.Body.Properties.Spin?.ToBodyFixed(seen.Emitted) ?? Rotation.Identity;

    /// <summary>
    /// Drops the stars that are too faint, or outside the image's pyramid, which fills under two thirds of its cone. The loop has no
    /// branch, so the stars are fetched from memory many at a time.
    /// </summary>
    /// <param name="reachX">The tangent of the pyramid's half-angle along the rows.</param>
    private void KeepVisible(List<int> stars, in Rotation attitude, double reachX, double reachY)
    {
        ReadOnlySpan<Star> all = table.Stars;
        Span<int> indexes = CollectionsMarshal.AsSpan(stars);
        int brightEnough = table.CountTo(Math.Min(settings.StarMagnitudeLimit, settings.CompleteMagnitude ?? double.MaxValue));
        int kept = 0;
        foreach (int index in indexes)
        {
            Vec3 rough = attitude * all[index].DirectionJ2000;
            bool isOutside = Math.Abs(rough.X) > reachX * rough.Z | Math.Abs(rough.Y) > reachY * rough.Z;
            indexes[kept] = index;
            kept += isOutside | index >= brightEnough ? 0 : 1;
        }

        CollectionsMarshal.SetCount(stars, kept);
    }

    private PlanetTruth AsGlobe(SeenBody seen, CameraModel camera, Pose pose, RandomKey key)
    {
        // Aberration shrinks what lies ahead, as if it were farther away.
        Vec3 velocityKmS = settings.Aberration ? Observer(pose).VelocityKmS : default;
        double apparentRangeKm = seen.SightKm.Length + seen.SightKm.Dot(velocityKmS) / Constants.LightSpeedKmS;
        Globe globe = GlobeOf(seen, apparentRangeKm, camera, pose, key);

        double MagnitudeAt(Angle phase)
        {
            Vec3 away = seen.FromSunKm.Normalized();
            Vec3 sideways = LitSphere.Sunward(away, -seen.SightKm);
            Vec3 sight = Math.Cos(phase.Radians) * away + Math.Sin(phase.Radians) * sideways;
            return seen.Body.ApparentMagnitude(seen.FromSunKm, seen.FromSunKm - apparentRangeKm * sight);
        }

        // Outside the field the distortion polynomial means nothing.
        Pixel centre = (camera.CanProject(seen.Direction) ? camera : camera.With(default)).Project(seen.Direction);
        return new(seen.Body, centre, seen.Body.ApparentMagnitude(seen.FromSunKm, pose.State.PositionKm), [])
        {
            RangeKm = seen.SightKm.Length,
            RadiusPx = Math.Tan(globe.RadiusRad) / camera.PixelAngle.Radians,
            Globe = globe,
            Radiance = globe.Radiance(MagnitudeAt),
        };
    }

    private Globe GlobeOf(SeenBody seen, double rangeKm, CameraModel camera, Pose pose, RandomKey key)
    {
        var looks = new Appearance(seen.Body, settings, MapOf(seen.Body), key);
        Rotation toBody = ToBodyFixed(seen) * pose.Attitude.Inverse();
        Vec3 toSun = pose.Attitude * -seen.FromSunKm.Normalized();
        return seen.Body.Properties.Shape is MeshShape mesh
            ? new MeshGlobe(mesh, looks, rangeKm * seen.Direction, toBody, toSun, camera.PixelAngle, Surfaces)
            : new EllipsoidGlobe(looks, rangeKm * seen.Direction, toBody, toSun, camera.PixelAngle);
    }

    private PlanetTruth AsPoints(SeenBody seen, CameraModel camera, Pose pose, RandomKey key)
    {
        Body body = seen.Body;
        double magnitude = body.ApparentMagnitude(seen.FromSunKm, pose.State.PositionKm);
        var point = new PlanetTruth(body, camera.Project(seen.Direction), magnitude, [(default, 1)]) { RangeKm = seen.SightKm.Length };
        if (!settings.Discs || body.RadiusKm == 0)
        {
            return point;
        }

        double radiusRad = body.RadiusKm / seen.SightKm.Length;
        point = point with { RadiusPx = radiusRad / camera.PixelAngle.Radians };
        if (body.Properties.Shape is MeshShape && point.RadiusPx > ShapelessRadiusPx)
        {
            PixelJacobian byDirection = camera.ProjectionJacobian(seen.Direction);
            var globe = (MeshGlobe)GlobeOf(seen, seen.SightKm.Length, camera, pose, key);
            return point with { Light = globe.Points().ConvertAll(one => (byDirection * one.OffsetRad, one.Share)) };
        }

        Rotation toBody = ToBodyFixed(seen);
        var appearance = new Appearance(body, settings, MapOf(body), key);
        double Albedo(Vec3 normal) => appearance.Albedo(toBody * normal, Appearance.AlwaysDrawnRad);
        PixelJacobian toPixels = camera.ProjectionJacobian(seen.Direction) * (radiusRad * pose.Attitude.Matrix);
        return point with { Light = LitDisc.Points(seen.SightKm.Normalized(), seen.FromSunKm, toPixels, appearance.Law, Albedo) };
    }

    private AlbedoMap? MapOf(Body body) =>
        settings.AlbedoMaps?.Entries.FirstOrDefault(entry => entry.Name.Equals(body.Name, StringComparison.OrdinalIgnoreCase)).Table?.Map;

    private StateVector Observer(in Pose pose) => pose.State + ephemeris.Barycentric(Body.Sun, pose.Epoch);

    private Vec3 Seen(Vec3 direction, Vec3 velocityKmS) => settings.Aberration ? Aberration.Exact(direction, velocityKmS) : direction;

    /// <param name="Direction">In the camera frame. The other vectors are ICRF.</param>
    /// <param name="Emitted">When the light left it.</param>
    private readonly record struct SeenBody(Body Body, Vec3 Direction, Vec3 SightKm, Vec3 FromSunKm, Epoch Emitted);
}
