using Vbn.Core.Bodies;
using Vbn.Core.Settings;

namespace Vbn.Core.Ephemerides;

/// <summary>One <c>[asteroids.NAME]</c> table. Its orbit is from a kernel, from its own elements, or from the bundled ones.</summary>
internal sealed record AsteroidSettings : ICheckedSettings
{
    /// <summary>Its number in a kernel.</summary>
    public int? NaifId { get; init; }

    public OrbitalElements? Elements { get; init; }

    [Within(-5, 40)]
    public double? H { get; init; }

    [Within(-0.3, 1)]
    public double? G { get; init; }

    /// <summary>The standard deviation of its ephemeris, on each axis.</summary>
    [Within(0, 1e7)]
    public double SigmaKm { get; init; } = 1000;

    [Within(1e-4, 1e5)]
    public double? RadiusKm { get; init; }

    /// <summary>In place of the radius: towards its prime meridian, 90° east of that, and along its pole.</summary>
    public Vec3? RadiiKm { get; init; }

    /// <summary>In place of those: a mesh on its own axes, as OBJ, PLY or DSK.</summary>
    public string? Shape { get; init; }

    /// <summary>Filled in when the settings are loaded. Where it is given, the file must have it.</summary>
    public string? ShapeSha256 { get; init; }

    /// <summary>Null for km.</summary>
    public ShapeUnit? ShapeUnit { get; init; }

    /// <summary>In place of a file: makes up a shape with the radius or the radii.</summary>
    public long? ShapeSeed { get; init; }

    /// <summary>The deviation of its shape's size, as a share. By default it follows from the relief.</summary>
    [Within(1e-6, 0.3)]
    public double? ScaleSigma { get; init; }

    /// <summary>The RMS height of its surface about that figure or shape.</summary>
    [Within(0, 1e4)]
    public double? ReliefKm { get; init; }

    public SpinSettings? Spin { get; init; }

    /// <summary>With it, the asteroid pulls, both in the truth and in the filter.</summary>
    [Within(1e-15, 1e4)]
    public double? GmKm3S2 { get; init; }

    /// <summary>With it, the GM is estimated.</summary>
    [Within(0, 1e4)]
    public double? GmSigmaKm3S2 { get; init; }

    public bool HasMesh => Shape is not null || ShapeSeed is not null;

    public Ellipsoid Figure => RadiiKm is { } radii ? Ellipsoid.Triaxial(radii.X, radii.Y, radii.Z) : Ellipsoid.Sphere(RadiusKm ?? 0);

    public IEnumerable<SettingProblem> Problems()
    {
        if (RadiiKm is { } radii && (RadiusKm is not null || !(radii.X >= radii.Y && radii.Y >= radii.Z && radii.Z > 0)))
        {
            yield return new(nameof(RadiiKm), "must be three positive radii, the longest first, and not stand beside radius_km");
        }

        if (Shape is not null && (ShapeSeed is not null || Figure.MeanRadiusKm > 0))
        {
            yield return new(nameof(Shape), "gives the size too, so it cannot stand beside radius_km, radii_km or shape_seed; remove one");
        }

        if (ShapeSeed is not null && Figure.MeanRadiusKm == 0)
        {
            yield return new(nameof(ShapeSeed), "needs a size; give radius_km or radii_km too");
        }

        if ((Shape is null && (ShapeUnit is not null || ShapeSha256 is not null)) || (!HasMesh && ScaleSigma is not null))
        {
            string key = ShapeUnit is not null ? nameof(ShapeUnit) : ShapeSha256 is not null ? nameof(ShapeSha256) : nameof(ScaleSigma);
            yield return new(key, "needs a shape; give one, or remove the key");
        }

        if (Shape is null && ReliefKm >= Figure.MeanRadiusKm)
        {
            yield return new(nameof(ReliefKm), "must be less than the body's radius; give radius_km or radii_km too");
        }

        if (GmSigmaKm3S2 is not null && GmKm3S2 is null && !HasMesh)
        {
            yield return new(nameof(GmSigmaKm3S2), "needs a value to start from; give gm_km3_s2 too");
        }

        if (NaifId is { } id && (Elements is not null || id is >= 0 and < 1000))
        {
            yield return new(nameof(NaifId), "must be a small body's number, and not stand beside elements; give one or the other");
        }
    }
}

/// <summary>An <c>[asteroids.NAME.spin]</c> table, in the IAU's form at J2000.</summary>
internal sealed record SpinSettings
{
    [Within(-360, 360)]
    public required double PoleRaDeg { get; init; }

    [Within(-90, 90)]
    public required double PoleDecDeg { get; init; }

    public required double MeridianDeg { get; init; }

    public required double RateDegDay { get; init; }

    /// <summary>This and the next two are the deviations that the spin of a body with a shape is estimated from.</summary>
    [Within(1e-6, 30)]
    public double? PoleSigmaDeg { get; init; }

    /// <summary>At the flight's start.</summary>
    [Within(1e-6, 180)]
    public double? MeridianSigmaDeg { get; init; }

    [Within(1e-9, 1000)]
    public double? RateSigmaDegDay { get; init; }
}

internal enum ShapeUnit
{
    Km,
    M,
}
