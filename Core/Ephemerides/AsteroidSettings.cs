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

    /// <summary>The RMS height of its surface about that figure.</summary>
    [Within(0, 1e4)]
    public double? ReliefKm { get; init; }

    public SpinSettings? Spin { get; init; }

    /// <summary>With it, the asteroid pulls, both in the truth and in the filter.</summary>
    [Within(1e-15, 1e4)]
    public double? GmKm3S2 { get; init; }

    /// <summary>With it, the GM is estimated.</summary>
    [Within(0, 1e4)]
    public double? GmSigmaKm3S2 { get; init; }

    public Ellipsoid Figure => RadiiKm is { } radii ? Ellipsoid.Triaxial(radii.X, radii.Y, radii.Z) : Ellipsoid.Sphere(RadiusKm ?? 0);

    public IEnumerable<SettingProblem> Problems()
    {
        if (RadiiKm is { } radii && (RadiusKm is not null || !(radii.X >= radii.Y && radii.Y >= radii.Z && radii.Z > 0)))
        {
            yield return new(nameof(RadiiKm), "must be three positive radii, the longest first, and not stand beside radius_km");
        }

        if (ReliefKm >= Figure.MeanRadiusKm)
        {
            yield return new(nameof(ReliefKm), "must be less than the body's radius; give radius_km or radii_km too");
        }

        if (GmSigmaKm3S2 is not null && GmKm3S2 is null)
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
}
