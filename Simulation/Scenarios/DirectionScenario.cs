using Vbn.Core;
using Vbn.Pipeline;

namespace Vbn.Simulation;

/// <summary>A cruise navigated from measured directions: Andreis et al. (2022), and Franzese et al. (2021) where there is thrust.</summary>
internal sealed record DirectionScenario : NavigationSettings, ICruiseScenario, ICheckedSettings
{
    public DirectionScenario() => Profile = Profile.Paper;

    public required ScenarioKind Kind { get; init; }

    public required string Name { get; init; }

    public string Description { get; init; } = "";

    [Within(1, IScenario.MaxSamples)]
    public int Samples { get; init; } = IScenario.UsualSamples;

    [Within(0, long.MaxValue)]
    public long Seed { get; init; } = 1;

    public bool CovarianceOnly { get; init; }

    public TrajectorySettings? Trajectory { get; init; }

    public EncounterSettings? Transfer { get; init; }

    public TruthSettings Truth { get; init; } = new();

    public ScheduleSettings Schedule { get; init; } = new();

    public PaperFigures Paper { get; init; } = new();

    public Epoch Start => InitialState?.Epoch ?? default;

    public Epoch End => ((ICruiseScenario)this).Timeline.End;

    public (string Start, string End) SpanKeys => ("InitialState.Epoch", "Schedule.Legs");

    public NavigationSettings Flight(InitialStateSettings estimate) =>
        FlightSideAlone() with { InitialState = estimate, Filter = CovarianceOnly ? Filter with { GateSigma = 0 } : Filter };

    /// <summary>The <c>set.toml</c> of a sample. It leaves <c>navigate</c> its own default profile.</summary>
    public NavigationSettings SetSettings(int sample) =>
        Flight(CruiseSample.InitialEstimate(this, new(Seed, sample))) with { Profile = Profile.Precise };

    /// <summary>A case that steers flies alone.</summary>
    public object FlightKey() => Transfer is not null ? new object() : this with
    {
        Description = "",
        Profile = default,
        Directions = Directions with { LightTime = true, Aberration = true },
        Filter = new(),
        Parameters = new(),
        Paper = new(),
    };

    public IEnumerable<SettingProblem> Problems() =>
        InitialState is null ? [new(nameof(InitialState), "is missing; add it")] : ((ICruiseScenario)this).CruiseProblems();
}
