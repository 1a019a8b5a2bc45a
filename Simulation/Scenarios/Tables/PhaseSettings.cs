using Vbn.Core;
using Vbn.Core.Settings;

namespace Vbn.Simulation.Scenarios.Tables;

/// <summary>One <c>[schedule.phases.NAME]</c> table: legs of their own kind, up to a time. What it leaves out is the schedule's.</summary>
internal sealed record PhaseSettings : ICheckedSettings
{
    public Epoch? Until { get; init; }

    /// <summary>After the start.</summary>
    [Within(0, 1e5)]
    public double? UntilDays { get; init; }

    /// <summary>Before the arrival.</summary>
    [Within(0, 1e7)]
    public double? UntilHoursToGo { get; init; }

    [Within(0, 1e7)]
    public double? TrackS { get; init; }

    [Within(0.001, 1e7)]
    public double? IntervalS { get; init; }

    [Within(0.001, 1e7)]
    public double? SlewS { get; init; }

    [Within(1e-6, 3650)]
    public double? CoastDays { get; init; }

    /// <summary>One or two to track, in place of the filter's choice.</summary>
    public NameList? Bodies { get; init; }

    /// <returns>Null for a phase that lasts to the schedule's end.</returns>
    public Epoch? End(Epoch start, Epoch arrival)
    {
        if (UntilDays is { } days)
        {
            return start.PlusSeconds(days * Constants.SecondsPerDay);
        }

        return UntilHoursToGo is { } hours ? arrival.PlusSeconds(-3600 * hours) : Until;
    }

    public ScheduleSettings Over(ScheduleSettings schedule) => schedule with
    {
        TrackS = TrackS ?? schedule.TrackS,
        IntervalS = IntervalS ?? schedule.IntervalS,
        SlewS = SlewS ?? schedule.SlewS,
        CoastDays = CoastDays ?? schedule.CoastDays,
    };

    public IEnumerable<SettingProblem> Problems()
    {
        if (new object?[] { Until, UntilDays, UntilHoursToGo }.Count(time => time is not null) > 1)
        {
            yield return new(nameof(Until), "or until_days or until_hours_to_go may end a phase, but only one of them");
        }

        if (Bodies?.Names.Count is 0 or > 2)
        {
            yield return new(nameof(Bodies), "must name one body or two");
        }
    }
}
