using Vbn.Core;
using Vbn.Core.Settings;
using Vbn.Navigation.Estimators;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Scenarios;

/// <summary>
/// A formation in orbit about the Moon, followed by an unscented filter. The defaults are those of the paper's case studies.
/// </summary>
internal sealed record FormationFilterScenario : FormationScenario
{
    /// <summary>The paper gives none. This is one orbit.</summary>
    [Within(0.01, 10_000)]
    public double Hours { get; init; } = 20;

    public LunarOrbitSettings Orbit { get; init; } = new();

    public FirstGuessSettings FirstGuess { get; init; } = new();

    public UnscentedSettings Unscented { get; init; } = new();

    public override (double TimeS, StateVector State) Departure => (0, Orbit.State);

    /// <summary>After the one at time 0.</summary>
    public int Beats => BeatsIn(Constants.SecondsPerHour * Hours);

    public override IEnumerable<SettingProblem> Problems() => Beats < 1 || Beats > MaxBeatsPerSample
        ? [new(nameof(Hours), $"must hold from 1 to {MaxBeatsPerSample:G1} pulses of radio.period_s; change one of them")]
        : base.Problems();
}
