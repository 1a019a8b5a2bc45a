using Vbn.Core;
using Vbn.Core.Settings;

namespace Vbn.Simulation.Scenarios.Tables;

internal enum Hold
{
    Station,
    Orbit,
}

/// <summary>
/// The <c>[transfer.rendezvous]</c> table: where a flight stops beside an asteroid, how it brakes, and what it does there.
/// </summary>
internal sealed record RendezvousSettings : ICheckedSettings
{
    private const double LeastStepS = 60, MostHoldBurns = 10_000;

    /// <summary>From the body's centre: towards the Sun, against the body's motion, and along its orbit's pole.</summary>
    public required Vec3 StationKm { get; init; }

    /// <summary>From the first braking burn to the arrival.</summary>
    [Within(0.1, 1e5)]
    public required double BrakingHours { get; init; }

    /// <summary>The burns before the one that stops it.</summary>
    [Within(1, 40)]
    public int Steps { get; init; } = 8;

    /// <summary>Each step leaves this share of the time to go.</summary>
    [Within(0.1, 0.9)]
    public double StepRatio { get; init; } = 0.5;

    public Hold Hold { get; init; }

    [Within(0, 1e5)]
    public double HoldHours { get; init; }

    /// <summary>Between the burns that keep the station or the orbit.</summary>
    [Within(0.1, 1e4)]
    public double HoldIntervalHours { get; init; } = 4;

    public double HoldS => 3600 * HoldHours;

    public Epoch FirstBraking(Epoch arrival) => arrival.PlusSeconds(-3600 * BrakingHours);

    /// <summary>When it would reach the body if it did not brake. A steady braking takes twice as long as that coast.</summary>
    public Epoch Unbraked(Epoch arrival) => arrival.PlusSeconds(-3600 * BrakingHours / 2);

    /// <summary>Of each braking burn, in time order.</summary>
    public IEnumerable<double> SecondsToGo() => Enumerable.Range(0, Steps).Select(step => 3600 * BrakingHours * Math.Pow(StepRatio, step));

    public IEnumerable<SettingProblem> Problems()
    {
        if (StationKm.Length == 0)
        {
            yield return new(nameof(StationKm), "is the body's centre; give a place beside it, such as [2, 0, 0] for 2 km towards the Sun");
        }

        if (SecondsToGo().Any(seconds => seconds < LeastStepS))
        {
            yield return new(nameof(Steps), "leaves under a minute for the last step; give fewer, or raise braking_hours or step_ratio");
        }

        if (HoldHours > MostHoldBurns * HoldIntervalHours)
        {
            yield return new(nameof(HoldIntervalHours), $"makes over {MostHoldBurns:N0} burns; raise it, or shorten hold_hours");
        }
    }
}
