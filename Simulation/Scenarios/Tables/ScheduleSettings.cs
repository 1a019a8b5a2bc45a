using Vbn.Core;
using Vbn.Core.Settings;

namespace Vbn.Simulation.Scenarios.Tables;

/// <summary>The <c>[schedule]</c> table. A leg tracks one planet, slews, tracks another, and coasts.</summary>
internal sealed record ScheduleSettings : ICheckedSettings
{
    public const double MaxFramesPerSample = 1e7;

    [Within(1, 100_000)]
    public int Legs { get; init; } = 10;

    /// <summary>From a window's first frame to its end. 0 takes one frame.</summary>
    [Within(0, 1e7)]
    public double TrackS { get; init; } = 3600;

    [Within(0.001, 1e7)]
    public double IntervalS { get; init; } = 100;

    [Within(0.001, 1e7)]
    public double SlewS { get; init; } = 1800;

    [Within(1e-6, 3650)]
    public double CoastDays { get; init; } = 10;

    /// <summary>Also uses planets that happen to share the field with the tracked one.</summary>
    public bool EveryPlanetInField { get; init; }

    /// <summary>From the start of each leg to its first window, as for a thrust arc.</summary>
    [Within(0, 3650)]
    public double LeadDays { get; init; }

    /// <summary>A time, or "periapsis", which is the default with a transfer. The legs then run on to it, whatever their number.</summary>
    public string? End { get; init; }

    /// <summary>In time order.</summary>
    public Named<PhaseSettings> Phases { get; init; } = new();

    public double LeadS => LeadDays * Constants.SecondsPerDay;

    public int FramesPerWindow => (int)Math.Min(TrackS / IntervalS + 1e-9, MaxFramesPerSample) + 1;

    public double LegS => LeadS + 2 * TrackS + SlewS + CoastDays * Constants.SecondsPerDay;

    /// <summary>From the scenario's start.</summary>
    public double FirstWindowS(int leg) => leg * LegS + LeadS;

    /// <summary>The time of each sighting of a leg's window 0 or 1.</summary>
    public Epoch[] Window(Epoch firstWindow, int window) =>
        [.. Enumerable.Range(0, FramesPerWindow)
            .Select(frame => firstWindow.PlusSeconds(window * (TrackS + SlewS)).PlusSeconds(frame * IntervalS))];

    public IEnumerable<SettingProblem> Problems()
    {
        if (2.0 * Legs * FramesPerWindow > MaxFramesPerSample)
        {
            yield return new(
                nameof(IntervalS), $"gives more than {MaxFramesPerSample:G1} frames a sample; lengthen it, or take fewer legs");
        }
    }
}
