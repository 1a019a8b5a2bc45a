using Vbn.Core.Settings;

namespace Vbn.Navigation.Estimators;

internal enum UnscentedKind
{
    HInfinity,
    Kalman,
}

/// <summary>The <c>[unscented]</c> table. The defaults are those of Vasile et al. (2017), but for the last three.</summary>
internal sealed record UnscentedSettings
{
    public UnscentedKind Filter { get; init; }

    /// <summary>The sigma points lie α√3 deviations from the mean.</summary>
    [Within(1e-3, 1)]
    public double Alpha { get; init; } = 1e-2;

    [Within(1, 10)]
    public double Beta { get; init; } = 2;

    /// <summary>Each H∞ update widens the covariance's longest axis by 1 part in ξ − 1, and the others by less.</summary>
    [Within(1.1, 1e12)]
    public double Xi { get; init; } = 1000;

    /// <summary>
    /// The H∞ update counts what the sigma points find of a measurement's curvature as noise. Without, its R is the sensor's.
    /// </summary>
    public bool CurvatureAsNoise { get; init; } = true;

    /// <summary>
    /// An update whose curvature matters draws its sigma points this many times, each about the last result. The paper's is 1.
    /// </summary>
    [Within(1, 20)]
    public int UpdateIterations { get; init; } = 6;
}
