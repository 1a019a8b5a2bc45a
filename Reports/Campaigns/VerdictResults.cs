using System.Text.Json.Nodes;
using Vbn.Core;
using Vbn.Navigation.Checks;
using Vbn.Reports.Tables;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Campaigns;

/// <summary>What <c>navigate</c> makes of a campaign's samples, for the cases that ask for the whole arc.</summary>
internal static class VerdictResults
{
    public const string FileName = "verdicts.csv";

    public static string Header { get; } = $"case,sample,verdict,misleading,cause,days,{Columns.State("e")},{Columns.State("s")},nees";

    public static object?[] Row(string caseName, int sample, WholeArcResult solved) => solved.End is { } end
        ? [caseName, sample, solved.Verdict, solved.IsMisleading, solved.Cause, end.Days, end.Error, end.Sigma, end.Nees]
        : [caseName, sample, solved.Verdict, solved.IsMisleading, solved.Cause, .. new object?[14]];

    public static JsonObject Counts(WholeArcStatistics solved) => new()
    {
        ["good"] = solved.Count(Verdict.Good),
        ["suspect"] = solved.Count(Verdict.Suspect),
        ["failed"] = solved.Count(Verdict.Failed),
        ["misleading"] = solved.Misleading,
    };

    /// <summary>Nothing if no case asks for it.</summary>
    public static TextTable[] Tables(IEnumerable<CaseStatistics> cases)
    {
        (string Name, WholeArcStatistics Solved)[] rows =
            [.. from one in cases where one.WholeArc is not null select (one.Case.Name, one.WholeArc)];
        static string Worst(Quantity quantity, StateVector sigma) => Words.Number(quantity.WorstThreeSigma(sigma));
        static string Causes(WholeArcStatistics solved) =>
            string.Join(", ", solved.Causes.OrderByDescending(one => one.Value).Select(one => $"{one.Key} ({one.Value})"));
        return rows.Length == 0 ? [] :
        [
            TextTable.Of(
                "The whole arc as navigate solves and judges it, at the last reading", rows,
                ("Case", one => one.Name),
                ("Good", one => $"{one.Solved.Count(Verdict.Good)}"),
                ("Suspect", one => $"{one.Solved.Count(Verdict.Suspect)}"),
                ("Failed", one => $"{one.Solved.Count(Verdict.Failed)}"),
                ("Misleading", one => $"{one.Solved.Misleading}"),
                ("Position 3σ (km)", one => one.Solved.Solved > 0 ? Worst(Quantity.Position, one.Solved.Error) : ""),
                ("Claimed (km)", one => one.Solved.Solved > 0 ? Worst(Quantity.Position, one.Solved.Sigma) : ""),
                ("NEES", one => one.Solved.Solved > 0 ? Words.Number(one.Solved.Nees) : ""),
                ("Likeliest causes", one => Causes(one.Solved))),
        ];
    }
}
