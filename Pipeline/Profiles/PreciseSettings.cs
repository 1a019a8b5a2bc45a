using Vbn.Core.Settings;

namespace Vbn.Pipeline.Profiles;

internal enum Profile
{
    /// <summary>Refines what the paper's stages find.</summary>
    Precise,

    /// <summary>Andreis et al. (2024).</summary>
    Paper,
}

/// <summary>The <c>[precise]</c> table: each step of that profile, and the errors that it allows for.</summary>
internal sealed record PreciseSettings
{
    /// <summary>Fits each star with the frame's own spot, and weights it by its noise.</summary>
    public bool FitStars { get; init; } = true;

    /// <summary>Fits a bright planet's unsaturated wings.</summary>
    public bool FitPlanets { get; init; } = true;

    public bool FitMoon { get; init; } = true;

    /// <summary>Moves each sighting from the centre of the light to the centre of the planet.</summary>
    public bool Phase { get; init; } = true;

    public bool Parallax { get; init; } = true;

    /// <summary>Puts every planet and the Moon in the dynamics, unless <c>filter.third_bodies</c> lists others.</summary>
    public bool AllPlanets { get; init; } = true;

    /// <summary>Tracks the planets that should shrink the filter's covariance most, in place of the pair of least J.</summary>
    public bool ChooseByCovariance { get; init; } = true;

    /// <summary>Expects haze to raise the limbs of the Earth and Mars. Otherwise they are the ground's, until the fit shows more.</summary>
    public bool Haze { get; init; }

    /// <summary>Added to the noise of every sighting, on each axis.</summary>
    [Within(0, 100)]
    public double NoiseFloorPx { get; init; }

    /// <summary>The uncertainty of each planet's phase correction near full phase, as a share of it.</summary>
    [Within(0, 1)]
    public double PhaseSigma { get; init; } = 0.1;

    /// <summary>Of a planet's lasting offset along its pole, in radii. The other albedo terms scale with it.</summary>
    [Within(0, 1)]
    public double AlbedoSigma { get; init; } = 0.06;

    /// <summary>How far the optics put a planet's wings from where a star's core would be, on the axis.</summary>
    [Within(0, 10)]
    public double SpotSigmaPx { get; init; } = 0.003;

    /// <summary>The same in the corners, where coma adds to it. It grows with the distance from the axis.</summary>
    [Within(0, 10)]
    public double ComaSigmaPx { get; init; } = 0.1;
}
