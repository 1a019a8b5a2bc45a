using Vbn.Core;
using Vbn.Core.Settings;
using Vbn.Core.Time;

namespace Vbn.Simulation.Scenarios.Tables;

internal enum PlanGoal
{
    /// <summary>The position at the scenario's end.</summary>
    End,

    /// <summary>B·T and B·R, as they are known at the last correction.</summary>
    Arrival,
}

/// <summary>The <c>[plan]</c> table: what <c>vbn plan</c> may ask of the camera, and the plan that is flown in place of the legs.</summary>
internal sealed record PlanSettings : ICheckedSettings
{
    /// <summary>More would not fit in the stored settings.</summary>
    public const int MaxFrames = 5000;

    /// <summary>Null for as many as the schedule takes.</summary>
    [Within(1, MaxFrames)]
    public int? Frames { get; init; }

    /// <summary>Null for the arrival where there is a transfer, and else the end.</summary>
    public PlanGoal? Minimise { get; init; }

    /// <summary>The longest wait for a sighting of two beacons, so that the orbit is known on the way too.</summary>
    [Within(0.01, 3650)]
    public double? MaxGapDays { get; init; }

    /// <summary>Each body's visits take this many evenly spaced roll angles in turn. 1 leaves the roll to the spacecraft.</summary>
    [Within(1, 36)]
    public int Rolls { get; init; } = 4;

    /// <summary>Null for a quarter of <c>optics.exposure_ms</c>.</summary>
    [Within(0.001, 1e6)]
    public double? ShortestExposureMs { get; init; }

    /// <summary>Null for <c>optics.exposure_ms</c>, the longest for which the spacecraft is known to hold still.</summary>
    [Within(0.001, 1e6)]
    public double? LongestExposureMs { get; init; }

    public Named<BusySettings> Busy { get; init; } = new();

    /// <summary>From <c>plan.file</c>, in time order.</summary>
    public Named<PlanRow> Rows { get; init; } = new();

    public IEnumerable<SettingProblem> Problems()
    {
        if (ShortestExposureMs > LongestExposureMs)
        {
            yield return new(nameof(ShortestExposureMs), "is longer than plan.longest_exposure_ms; shorten it");
        }
    }

    /// <param name="exposureMs">Of a row that gives none.</param>
    public IEnumerable<SettingProblem> RowProblems(Epoch start, Epoch end, string[] beacons, double exposureMs)
    {
        PlanRow? previous = null;
        foreach ((string name, PlanRow row) in Rows.Entries)
        {
            string path = $"{nameof(Rows)}.{name}";
            if (!beacons.Contains(row.Body, StringComparer.OrdinalIgnoreCase))
            {
                yield return new(path, $"looks at '{row.Body}', which is no beacon; use one of {string.Join(", ", beacons)}");
            }

            if (row.Time < start || row.Time > end)
            {
                yield return new(path, $"is at {row.Time}, outside the flight from {start} to {end}; remove it, or plan again");
            }

            // A time is the middle of its exposure.
            double leastGapS = ((previous?.ExposureMs ?? exposureMs) + (row.ExposureMs ?? exposureMs)) / 2 / 1000;
            if (previous is not null && row.Time.SecondsSince(previous.Time) < leastGapS)
            {
                yield return new(path, $"begins before the frame at {IsoTime.Format(previous.Time)} has ended; move or remove one of them");
            }

            previous = row;
        }
    }
}

/// <summary>One <c>[plan.busy.NAME]</c> table: a time when the camera cannot be pointed, such as a pass of the ground station.</summary>
internal sealed record BusySettings : ICheckedSettings
{
    /// <summary>From the scenario's start.</summary>
    [Within(-1e5, 1e5)]
    public required double StartDays { get; init; }

    [Within(1e-6, 1e5)]
    public required double Days { get; init; }

    /// <summary>Null if it happens once.</summary>
    [Within(0.01, 1e5)]
    public double? EveryDays { get; init; }

    public IEnumerable<SettingProblem> Problems() =>
        EveryDays <= Days ? [new(nameof(EveryDays), "leaves the camera no free time; make it longer than days")] : [];
}

/// <summary>One frame of a plan. Its keys are the columns of the plan's file.</summary>
internal sealed record PlanRow
{
    /// <summary>Of mid-exposure, by the on-board clock.</summary>
    public required Epoch Time { get; init; }

    /// <summary>The beacon to put on the optical axis.</summary>
    public required string Body { get; init; }

    /// <summary>Null for <c>optics.exposure_ms</c>.</summary>
    [Within(0.001, 1e6)]
    public double? ExposureMs { get; init; }

    /// <summary>The position angle of the image's top, east of north. Null for any.</summary>
    [Within(-360, 360)]
    public double? RollDeg { get; init; }
}
