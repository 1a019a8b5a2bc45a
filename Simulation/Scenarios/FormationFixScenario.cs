using Vbn.Core;
using Vbn.Core.Settings;
using Vbn.Pipeline.Formation;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Scenarios;

/// <summary>A formation on its way to the Moon, fixed at each point from that instant's measurements alone.</summary>
internal sealed record FormationFixScenario : FormationScenario, IScenario
{
    public TransferSettings Transfer { get; init; } = new();

    public override (double TimeS, StateVector State) Departure => Transfer.Departure();

    public bool HasVelocity => Radio.Doppler;

    public override IEnumerable<SettingProblem> Problems() => base.Problems().Concat(FixProblems());

    private IEnumerable<SettingProblem> FixProblems()
    {
        // The links tie the others to spacecraft 1, which leaves its three coordinates, and the three of its velocity.
        int receptions = Stations.Entries.Count * (Members.Entries.Count + 1);
        int timings = Radio.Timing == PulseTiming.Tdoa ? receptions - Stations.Entries.Count : receptions;
        int bearings = MoonCamera is null ? 0 : 2;
        if (timings + bearings < 3)
        {
            yield return new(nameof(Stations), "and members are too few to fix a position; add one of them, or [moon_camera]");
        }

        if (Radio.Doppler != Link.Rates || (Radio.Doppler && receptions < 3))
        {
            yield return new(
                $"{nameof(Radio)}.{nameof(Radio.Doppler)}",
                "and link.rates fix the velocity only together, from three receptions; set both, or neither");
        }

        if (Transfer.FixIntervalS < Radio.PeriodS)
        {
            yield return new($"{nameof(Transfer)}.{nameof(Transfer.FixIntervalS)}", "is shorter than radio.period_s; lengthen it");
        }
    }
}
