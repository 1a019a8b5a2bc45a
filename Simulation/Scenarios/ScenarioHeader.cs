using Vbn.Core.Settings;
using Vbn.Pipeline.Settings;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Scenarios;

/// <summary>The top-level keys of every scenario.</summary>
internal abstract record ScenarioHeader : IScenario
{
    [Within(1, FlightSettings.CurrentFormat)]
    public int Format { get; init; } = FlightSettings.CurrentFormat;

    public ScenarioKind Kind { get; init; }

    public required string Name { get; init; }

    public string Description { get; init; } = "";

    [Within(1, IScenario.MaxSamples)]
    public int Samples { get; init; } = IScenario.UsualSamples;

    [Within(0, long.MaxValue)]
    public long Seed { get; init; } = 1;

    public bool CovarianceOnly { get; init; }

    public PaperFigures Paper { get; init; } = new();
}
