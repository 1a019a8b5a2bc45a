namespace Vbn.Core.Bodies;

/// <summary>All that is known of one body but where it is: a row of <see cref="BodyTable"/>, or a user's own.</summary>
/// <param name="Name">In lower case. Null for a body that is known only by its number.</param>
internal sealed record BodyProperties(int NaifId, string? Name)
{
    /// <summary>What it orbits. Null for the Sun.</summary>
    public Body? Parent { get; init; } = Body.Sun;

    /// <summary>Zero where it does not pull. That of a planet, but the Earth, includes its moons'.</summary>
    public double GmKm3S2 { get; init; }

    /// <summary>Above zero, the GM is estimated, with this prior deviation.</summary>
    public double GmSigmaKm3S2 { get; init; }

    public IGravityField Gravity { get; init; } = PointMass.Field;

    /// <summary>By Kaula's rule, its normalised harmonics of degree n are about this over n². Zero where nothing is known.</summary>
    public double KaulaConstant { get; init; }

    /// <summary>The degree from which that rule holds. Below it, the harmonics' variance is less in proportion to their degree.</summary>
    public int KaulaDegree { get; init; } = 2;

    /// <summary>The mean distance of a moon from its planet. Zero for the Earth's, which is never missing.</summary>
    public double OrbitKm { get; init; }

    /// <summary>How well a planet's system is placed from the Sun, or a moon from its planet: 1σ on each axis.</summary>
    public double PlaceSigmaKm { get; init; }

    public IShape Shape { get; init; } = Ellipsoid.Point;

    /// <summary>The ellipsoid that fits its shape best. To set it is to make it the shape.</summary>
    public Ellipsoid Figure { get => Shape.BestEllipsoid; init => Shape = value; }

    /// <summary>Null where it is not known.</summary>
    public Spin? Spin { get; init; }

    /// <summary>Null unless it has a mesh and a spin, which a camera can then be compared with.</summary>
    public ShapePriors? Priors { get; init; }

    /// <summary>Null for what cannot be seen, such as a barycentre.</summary>
    public PhaseLaw? Photometry { get; init; }

    /// <summary>Its colour index B − V. The default is sunlight, a little reddened as by rock.</summary>
    public double ColourBv { get; init; } = 0.8;

    public Outline Outline { get; init; }

    public Surface Surface { get; init; }

    /// <summary>The standard deviation of its ephemeris position, on each axis.</summary>
    public double EphemerisSigmaKm { get; init; }
}

/// <summary>How well the size and the spin of a body with a mesh are known, as deviations.</summary>
/// <param name="ScaleSigma">As a share.</param>
internal sealed record ShapePriors(double ScaleSigma, double PoleSigmaDeg, double MeridianSigmaDeg, double RateSigmaDegPerDay);

/// <summary>How well a body's outline follows its ellipsoid.</summary>
internal enum Outline
{
    Smooth,
    Ringed,
    Irregular,
}
