using System.Numerics;
using System.Runtime.CompilerServices;
using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Core.Shapes;

namespace Vbn.Render.Bodies;

/// <summary>A sunlit mesh with its shadows, drawn only from where rays hit it. Shading tiles serves one thread.</summary>
internal sealed class MeshGlobe : Globe
{
    /// <summary>A ray to the Sun starts this share of the radius along its way, so that it does not hit its own start.</summary>
    private const double LiftShare = 2e-4;

    /// <summary>The ground counts as no nearer than this share of the radius, when the finest detail is chosen.</summary>
    private const double LeastHeightShare = 0.02;

    private readonly TrueSurface surface;
    private readonly Rotation toBody;
    private readonly Vec3 eyeKm, sun;
    private readonly SunlitTile tile;
    private readonly double pixelRad;

    /// <inheritdoc cref="Globe(Appearance, Vec3, Vec3)"/>
    /// <param name="toBody">From the camera's axes to the body's.</param>
    public MeshGlobe(MeshShape shape, Appearance looks, Vec3 centreKm, Rotation toBody, Vec3 toSun, Angle pixel, SurfaceStore store)
        : base(looks, centreKm, toSun)
    {
        this.toBody = toBody;
        eyeKm = toBody * -centreKm;
        sun = toBody * toSun;
        pixelRad = pixel.Radians;
        double heightKm = Math.Max(centreKm.Length - shape.BoundingRadiusKm, LeastHeightShare * shape.MeanRadiusKm);
        shape = shape.ForRays(pixelRad * heightKm);
        surface = store.Of(shape, looks, TrueSurface.DivisionsFor(shape, pixelRad * heightKm));
        tile = new(surface.Shape, eyeKm, sun);
        double sine = surface.Shape.BoundingRadiusKm / centreKm.Length;
        Reach = Angle.FromRadians(sine < 1 ? Math.Asin(sine) : Math.PI);
    }

    public override Angle Reach { get; }

    /// <summary>Only its sign is right within the bounding sphere.</summary>
    public override double ClearancePx(Vec3 ray)
    {
        const double NearLimbPx = 0.5;
        double beyondPx = (ray.AngleTo(CentreKm).Radians - Reach.Radians) / pixelRad;
        return beyondPx > 0 || RangeKm(ray) is null ? Math.Max(beyondPx, NearLimbPx) : -NearLimbPx;
    }

    public override double? RangeKm(Vec3 ray) => (surface.Shape.Hit(eyeKm, toBody * ray)?.PointKm - eyeKm)?.Length;

    public override bool IsLit(Vec3 ray) => surface.Shape.Hit(eyeKm, toBody * ray) is (Vec3 pointKm, Vec3 normal)
        && normal.Dot(sun) > 0
        && surface.Shape.Hit(pointKm + LiftShare * surface.Shape.BoundingRadiusKm * sun, sun) is null;

    /// <inheritdoc cref="SunlitTile.Counts"/>
    public (int Hits, int Unshaded) Trace(in RayFan fan)
    {
        tile.Trace(toBody * fan);
        return tile.Counts;
    }

    /// <summary>The brightness along each ray of the last square, row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shade(Span<float> shades)
    {
        Vector3 toSun = sun.ToSingles();
        double octaves = double.NaN;
        for (int ray = 0; ray < shades.Length; ray++)
        {
            if (!tile.TryGround(ray, out LitGround ground))
            {
                shades[ray] = 0;
                continue;
            }

            octaves = double.IsNaN(octaves) ? surface.OctavesFor(pixelRad * (ground.PointKm.ToVec3() - eyeKm).Length) : octaves;
            (Vector3 normal, float albedo) = surface.Of(ground, octaves);
            float incidence = Vector3.Dot(normal, toSun), emission = float.MaxNative(0, Vector3.Dot(normal, ground.ToEye));
            shades[ray] = incidence > 0 ? albedo * (float)Looks.Law.Brightness(incidence, emission, Vector3.Dot(toSun, ground.ToEye)) : 0;
        }
    }

    /// <summary>The whole body as points of light: their offsets from its centre in the camera frame, and their shares.</summary>
    public List<(Vec3 OffsetRad, double Share)> Points()
    {
        // Each tile of a grid that just holds the body makes one point.
        const int TilesAcross = 6;
        Vec3 centre = CentreKm.Normalized();
        (Vec3 east, Vec3 north) = Sky.EastAndNorth(centre);
        double stepRad = 2 * Reach.Radians / (TilesAcross * SunlitTile.Side);
        List<(Vec3 OffsetRad, double Light)> points = [];
        float[] shades = new float[SunlitTile.Side * SunlitTile.Side];
        for (int index = 0; index < TilesAcross * TilesAcross; index++)
        {
            double Steps(int tile) => (tile - (TilesAcross - 1) / 2.0) * SunlitTile.Side * stepRad;
            var fan = new RayFan(
                centre + Steps(index % TilesAcross) * east + Steps(index / TilesAcross) * north, stepRad * east, stepRad * north);
            Trace(fan);
            Shade(shades);
            double light = shades.Sum();
            Vec3 moment = shades.Select((shade, ray) => shade * (fan.Ray(ray) - centre)).Aggregate((sum, one) => sum + one);
            points.AddRange(light > 0 ? [(moment / light, light)] : []);
        }

        double total = points.Sum(point => point.Light);
        return points.ConvertAll(point => (point.OffsetRad, point.Light / total));
    }
}
