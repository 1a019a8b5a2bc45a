using Vbn.Core.Settings;

namespace Vbn.Simulation.Scenarios.Tables;

/// <summary>The <c>[first_guess]</c> table: the filter's start, on each axis of each spacecraft. The paper's Table 3.</summary>
internal sealed record FirstGuessSettings
{
    [Within(-1e4, 1e4)]
    public double BiasKm { get; init; } = 10;

    [Within(-1e3, 1e3)]
    public double BiasMS { get; init; } = 1;

    [Within(1e-3, 1e4)]
    public double SigmaKm { get; init; } = 20;

    [Within(1e-4, 1e3)]
    public double SigmaMS { get; init; } = 2;

    /// <summary>The errors are drawn with the sigmas, in place of the biases.</summary>
    public bool Random { get; init; }
}
