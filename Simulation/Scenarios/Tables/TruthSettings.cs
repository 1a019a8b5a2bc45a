using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Simulation;

/// <summary>The <c>[truth]</c> table: what really moves the spacecraft.</summary>
internal sealed record TruthSettings : ICheckedSettings
{
    public BodyList ThirdBodies { get; init; } = new(ForceSelection.AllBodies);

    public bool RadiationPressure { get; init; } = true;

    public bool Relativity { get; init; } = true;

    /// <summary>The J₂ of each third body, near it.</summary>
    public bool Oblateness { get; init; } = true;

    /// <summary>Scales the filter's starting error: 1 draws it from P₀, and 3 is equation 51 of Andreis et al. (2024).</summary>
    [Within(0, 1e4)]
    public double InitialErrorScale { get; init; } = 1;

    /// <summary>Random accelerations, as in <c>[filter]</c>, but none by default.</summary>
    [Within(0, 1e-3)]
    public double ResidualSigmaKmS2 { get; init; }

    [Within(0.01, 1e4)]
    public double ResidualCorrelationDays { get; init; } = 1;

    [Within(0, 1e-3)]
    public double RadiationSigmaKmS2 { get; init; }

    [Within(0.01, 1e4)]
    public double RadiationCorrelationDays { get; init; } = 10;

    /// <summary>Scales the thruster's real errors against those that the filter is told of.</summary>
    [Within(0, 10)]
    public double ThrustErrorScale { get; init; } = 1;

    public IReadOnlyList<Body> PullingBodies => ThirdBodies.IsAuto ? ForceSelection.AllBodies : ThirdBodies.Bodies;

    public GaussMarkov[] Accelerations =>
    [
        new(ResidualSigmaKmS2, ResidualCorrelationDays * Constants.SecondsPerDay),
        new(RadiationSigmaKmS2, RadiationCorrelationDays * Constants.SecondsPerDay),
    ];

    public IEnumerable<SettingProblem> Problems() => ForceSelection.Problems(nameof(ThirdBodies), ThirdBodies.Bodies);
}
