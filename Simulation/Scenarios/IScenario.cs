using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Scenarios;

internal enum ScenarioKind
{
    Images,
    Directions,
    Triangulation,
    Formation,
    FormationFixes,
}

/// <summary>One case of a scenario file, of any kind.</summary>
internal interface IScenario
{
    const int UsualSamples = 100, MaxSamples = 10_000_000;

    string Name { get; }

    string Description { get; }

    int Samples { get; }

    long Seed { get; }

    /// <summary>One flight without errors, for the filter's covariance alone.</summary>
    bool CovarianceOnly { get; }

    PaperFigures Paper { get; }

    /// <summary>Fewer are rendered where no planet is visible.</summary>
    long FramesPerSample => 0;

    /// <summary>Else only the position is estimated.</summary>
    bool HasVelocity => true;

    static Type TypeOf(ScenarioKind kind) => kind switch
    {
        ScenarioKind.Triangulation => typeof(TriangulationScenario),
        ScenarioKind.Formation => typeof(FormationFilterScenario),
        ScenarioKind.FormationFixes => typeof(FormationFixScenario),
        _ => typeof(CruiseScenario),
    };

    /// <summary>Equal for cases that can be fed the same measurements.</summary>
    object FlightKey() => new();
}
