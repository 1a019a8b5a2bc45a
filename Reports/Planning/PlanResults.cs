using Vbn.Core;
using Vbn.Formats.Csv;
using Vbn.Simulation.Planning;
using Vbn.Simulation.Scenarios;

namespace Vbn.Reports.Planning;

/// <summary>A plan as a file for operators, and as a summary.</summary>
internal static class PlanResults
{
    public static void Write(string path, IEnumerable<Visit> visits)
    {
        using var table = new CsvOutput(path, "time,body,exposure_ms,roll_deg");
        foreach (Visit visit in visits)
        {
            table.Row(visit.Epoch, visit.Body, visit.ExposureMs, visit.RollDeg is { } rollDeg ? Math.Round(rollDeg, 1) : null);
        }

        table.Commit();
    }

    public static TextTable ByBody(IEnumerable<Visit> visits, Epoch start)
    {
        string Day(Visit visit) => $"{visit.Epoch.SecondsSince(start) / Constants.SecondsPerDay:0.0}";
        return TextTable.Of(
            "Planned frames", visits.GroupBy(visit => visit.Body).OrderByDescending(frames => frames.Count()),
            ("Body", frames => Words.Title(frames.Key)),
            ("Frames", frames => Words.Count(frames.Count())),
            ("From day", frames => Day(frames.First())),
            ("To day", frames => Day(frames.Last())),
            ("Exposure (ms)", frames => string.Join(", ", frames.Select(visit => visit.ExposureMs).Distinct().Order())));
    }

    public static string Delivery(ObservationPlan plan) =>
        $"Known at the last correction, 3σ: B·T {Words.Number(3 * Math.Sqrt(plan.GoalCovariance[0, 0]))} km, "
        + $"B·R {Words.Number(3 * Math.Sqrt(plan.GoalCovariance[1, 1]))} km.";
}
