using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Random;
using Vbn.Core.Shapes;
using Vbn.Render.Settings;

namespace Vbn.Render.Bodies;

/// <summary>How one body truly looks all through one sample, at any size: its shape, markings, relief and air.</summary>
internal sealed class Appearance
{
    /// <summary>Markings this wide move the centre of the light, so they are drawn on the smallest disc too.</summary>
    public const double AlwaysDrawnRad = 0.15;

    private const double AlbedoPersistence = 0.7, ReliefPersistence = 0.65;

    /// <summary>The relief of a body with no regular figure, as a share of its radius, and how much of it is in small features.</summary>
    private const double LumpyShare = 0.08, LumpyPersistence = 0.4;

    /// <summary>A body that is known only by its magnitude is drawn with the size that this albedo gives.</summary>
    private const double UsualAlbedo = 0.1;

    /// <summary>A sample's air is from half to one and a half times as deep as the body's usual one.</summary>
    private const double AirSpread = 0.5;

    private readonly Continents continents;
    private readonly FractalField detail, relief;
    private readonly AlbedoMap? map;
    private readonly PolarCaps? caps;

    public Appearance(Body body, SkySettings sky, AlbedoMap? map, RandomKey key)
    {
        RandomStream random = (key with { Frame = body.NaifId }).Stream(RandomPurpose.Surface);
        BodyProperties properties = body.Properties;
        bool isLumpy = properties.Outline == Outline.Irregular || body.RadiusKm == 0;
        this.map = map;
        Contrast = sky.AlbedoContrast;
        Law = new(sky.Reflectance, sky.Hapke);
        continents = new(Contrast, (key with { Frame = body.NaifId }).Stream(RandomPurpose.Albedo));
        detail = new(random.NextBits(), AlbedoPersistence, firstOctave: 1);
        relief = new(random.NextBits(), isLumpy ? LumpyPersistence : ReliefPersistence);
        double airScale = (sky.AtmosphereScale ?? 0) * random.NextUniform(1 - AirSpread, 1 + AirSpread);
        RadiiKm = body.RadiusKm > 0 ? body.VisibleRadiiKm() : Ellipsoid.Sphere(NominalRadiusKm(body)).RadiiKm;
        ReliefKm = properties.Shape is MeshShape ? (sky.ReliefScale ?? 1) * properties.Surface.ReliefKm
            : isLumpy ? LumpyShare * RadiiKm.X
            : (sky.ReliefScale ?? 0) * properties.Surface.ReliefKm;
        AirKm = airScale * properties.Surface.AirKm;
        caps = sky.PolarCapDeg is > 0 and double capDeg && properties.Surface.IsAirClear
            ? PolarCaps.Drawn(Angle.FromDegrees(capDeg), ref random)
            : null;
        TerrainSeed = random.NextBits();
    }

    public ReflectanceLaw Law { get; }

    /// <summary>Of its largest markings.</summary>
    public double Contrast { get; }

    public ulong TerrainSeed { get; }

    public Vec3 RadiiKm { get; }

    /// <summary>The RMS height of the surface.</summary>
    public double ReliefKm { get; }

    /// <summary>The height at which a grazing ray meets an optical depth of 1.</summary>
    public double AirKm { get; }

    public static double NominalRadiusKm(Body body) =>
        body.RadiusKm > 0 ? body.Properties.Shape.BoundingRadiusKm : body.RadiusAt(UsualAlbedo);

    /// <summary>Relative to the body's mean.</summary>
    /// <param name="direction">A unit vector on the body's own axes.</param>
    /// <param name="finest">The angle on the body that a pixel covers.</param>
    public double Albedo(Vec3 direction, double finest)
    {
        if (map is not null)
        {
            return map.At(direction);
        }

        double ground = Contrast == 0 ? 1 : continents.Albedo(direction) * Detail(direction, Math.Min(finest, AlwaysDrawnRad));
        return caps?.Over(ground, direction) ?? ground;
    }

    public double HeightKm(Vec3 direction, double finest) => ReliefKm == 0 ? 0 : ReliefKm * relief.At(direction, finest);

    /// <summary>A log-normal factor whose mean is 1.</summary>
    private double Detail(Vec3 direction, double finest) =>
        Math.Exp(Contrast * detail.At(direction, finest) - Math.Pow(AlbedoPersistence * Contrast, 2) / 2);
}
