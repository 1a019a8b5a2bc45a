namespace Vbn.Core;

/// <summary>All that is known of one body but where it is: a row of <see cref="BodyTable"/>, or a user's own.</summary>
/// <param name="Name">In lower case. Null for a body that is known only by its number.</param>
internal sealed record BodyProperties(int NaifId, string? Name)
{
    /// <summary>What it orbits. Null for the Sun.</summary>
    public Body? Parent { get; init; } = Body.Sun;

    /// <summary>Zero where it does not pull, or where its pull is counted in its planet's.</summary>
    public double GmKm3S2 { get; init; }

    public Oblateness Oblateness { get; init; }

    public Ellipsoid Figure { get; init; }

    /// <summary>Null where it is not known.</summary>
    public Spin? Spin { get; init; }

    /// <summary>Null for what cannot be seen, such as a barycentre.</summary>
    public PhaseLaw? Photometry { get; init; }

    public Outline Outline { get; init; }

    public Surface Surface { get; init; }

    /// <summary>The standard deviation of its ephemeris position, on each axis.</summary>
    public double EphemerisSigmaKm { get; init; }
}

/// <summary>How well a body's outline follows its ellipsoid.</summary>
internal enum Outline
{
    Smooth,
    Ringed,
    Irregular,
}

/// <summary>The second zonal harmonic of a gravity field, and the radius that it is given for.</summary>
internal readonly record struct Oblateness(double J2, double ReferenceRadiusKm);

/// <summary>All zero for a body that is taken as a point.</summary>
/// <param name="RadiiKm">Towards the prime meridian, 90° east of it, and along the pole.</param>
internal readonly record struct Ellipsoid(Vec3 RadiiKm, double MeanRadiusKm)
{
    public double EquatorialRadiusKm => RadiiKm.X;

    public static Ellipsoid Sphere(double radiusKm) => new(new(radiusKm, radiusKm, radiusKm), radiusKm);

    public static Ellipsoid Spheroid(double equatorialKm, double polarKm, double meanKm) =>
        new(new(equatorialKm, equatorialKm, polarKm), meanKm);

    public static Ellipsoid Triaxial(double longKm, double middleKm, double polarKm) =>
        new(new(longKm, middleKm, polarKm), Math.Cbrt(longKm * middleKm * polarKm));
}
