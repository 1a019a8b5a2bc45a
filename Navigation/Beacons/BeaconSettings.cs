using Vbn.Core.Light;
using Vbn.Core.Settings;

namespace Vbn.Navigation.Beacons;

/// <summary>The <c>[beacons]</c> table. The defaults are those of Andreis et al. (2024).</summary>
internal sealed record BeaconSettings
{
    /// <summary>A fainter planet is neither chosen nor looked for.</summary>
    [Within(-10, 20)]
    public double MagnitudeLimit { get; init; } = 7;

    /// <summary>A planet nearer to the Sun is not chosen.</summary>
    [Within(0, 180)]
    public double SunExclusionDeg { get; init; } = 20;

    /// <summary>Widens the search ellipse, about each axis, beyond the attitude's own covariance.</summary>
    [Within(0, 36_000)]
    public double AttitudeSigmaArcsec { get; init; } = 20;

    /// <summary>Passes over spikes of the wrong shape or brightness. The paper takes the nearest, whatever it looks like.</summary>
    public bool CheckAppearance { get; init; } = true;

    /// <summary>Leaves a spike unused while it could as well be another body. It needs <see cref="CheckAppearance"/>.</summary>
    public bool WaitIfAmbiguous { get; init; } = true;

    /// <summary>The uncertainty of a planet's position on each axis. It enters the ellipse and the measurement noise.</summary>
    [Within(0, 1e7)]
    public double EphemerisSigmaKm { get; init; }

    [Within(0, 100)]
    public double EphemerisSigmaKmS { get; init; }

    /// <summary>The only beacons that may be chosen. Two of them fix the pair.</summary>
    public NameList? Candidates { get; init; }

    /// <summary>The camera that is pointed at the beacons. Null for the first.</summary>
    public string? Camera { get; init; }

    /// <summary>Near a planet, the precise profile also uses its moons, where the ephemeris holds them.</summary>
    public bool Moons { get; init; } = true;

    /// <summary>By which a planet is judged bright enough to choose.</summary>
    public MagnitudeLaw MagnitudeLaw { get; init; }

    /// <summary>Only the keys that decide where the spacecraft points.</summary>
    public BeaconSettings OfChoice() => new()
    {
        MagnitudeLimit = MagnitudeLimit,
        SunExclusionDeg = SunExclusionDeg,
        Candidates = Candidates,
        Camera = Camera,
        MagnitudeLaw = MagnitudeLaw,
    };
}
