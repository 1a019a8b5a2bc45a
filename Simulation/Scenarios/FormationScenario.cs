using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Settings;
using Vbn.Pipeline.Formation;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Scenarios;

/// <summary>What the two kinds of formation share: Vasile et al. (2017). States are on the axes of <see cref="EarthMoonSystem"/>.</summary>
internal abstract record FormationScenario : ScenarioHeader, ICheckedSettings
{
    protected const double MaxBeatsPerSample = 1e7;
    private const int MostOfEach = 8;

    /// <summary>A span that is a whole number of periods must not lose a beat by rounding.</summary>
    private const double RoundingBeats = 1e-9;

    /// <summary>The seconds that the formation's clock gains each second.</summary>
    [Within(-1e-3, 1e-3)]
    public double ClockDrift { get; init; } = 1e-6;

    /// <summary>Spacecraft 2 and on.</summary>
    public Named<MemberSettings> Members { get; init; } = new();

    public Named<StationSettings> Stations { get; init; } = new();

    public RadioSettings Radio { get; init; } = new();

    public LinkSettings Link { get; init; } = new();

    public MoonCameraSettings? MoonCamera { get; init; }

    /// <summary>When and where spacecraft 1 begins.</summary>
    public abstract (double TimeS, StateVector State) Departure { get; }

    public FormationSensors Sensors => new([.. Stations.Entries.Select(entry => entry.Table)], Radio, Link, MoonCamera);

    /// <summary>Every spacecraft, where the first is at a state.</summary>
    public StateVector[] Around(StateVector first) =>
        [first, .. Members.Entries.Select(entry => first + new StateVector(entry.Table.OffsetKm, entry.Table.OffsetMS / 1000))];

    public int BeatsIn(double seconds) => (int)(seconds / Radio.PeriodS + RoundingBeats);

    public virtual IEnumerable<SettingProblem> Problems()
    {
        if (Members.Entries.Count is 0 or > MostOfEach)
        {
            yield return new(nameof(Members), $"must be 1 to {MostOfEach} tables; write [members.NAME] for each spacecraft but the first");
        }

        if (Stations.Entries.Count is 0 or > MostOfEach)
        {
            yield return new(nameof(Stations), $"must be 1 to {MostOfEach} tables; write [stations.NAME] for each");
        }
    }
}
