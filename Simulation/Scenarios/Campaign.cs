using Vbn.Core.Ephemerides;

namespace Vbn.Simulation.Scenarios;

internal sealed record Case(string Name, IScenario Scenario)
{
    /// <summary>Null unless it has other asteroids than its campaign.</summary>
    public Ephemeris? OwnEphemeris { get; init; }
}

/// <summary>A whole scenario file: cases of one kind that share a name, a seed and a number of samples.</summary>
/// <param name="Base">The file's settings before any case changes them.</param>
/// <param name="Ephemeris">With the scenario's asteroids, and its trajectory if that is from a file.</param>
internal sealed record Campaign(IScenario Base, IReadOnlyList<Case> Cases, Ephemeris Ephemeris)
{
    /// <summary>The indexes of the cases that get the same measurements. The first of each group chooses the beacons.</summary>
    public IReadOnlyList<int[]> Groups { get; } =
        [.. Enumerable.Range(0, Cases.Count).GroupBy(index => Cases[index].Scenario.FlightKey(), (_, indexes) => indexes.ToArray())];

    public bool IsCovarianceOnly => Base.CovarianceOnly;

    /// <summary>Its samples render frames and score them.</summary>
    public bool HasFrames => Base is CruiseScenario { HasCameras: true } && !IsCovarianceOnly;

    /// <summary>Those that are rendered, or that a covariance analysis stands in for.</summary>
    public long FramesPerSample => Groups.Sum(group => Cases[group[0]].Scenario.FramesPerSample);

    /// <summary>The index of the case that points the camera for another.</summary>
    public int PointerOf(int caseIndex) => Groups.First(group => group.Contains(caseIndex))[0];

    public Ephemeris EphemerisOf(Case one) => one.OwnEphemeris ?? Ephemeris;

    /// <summary>For a file that names no case.</summary>
    public static string OnlyCaseName(IScenario scenario) => scenario is CruiseScenario { HasCameras: true } ? "MC1" : "nominal";
}
