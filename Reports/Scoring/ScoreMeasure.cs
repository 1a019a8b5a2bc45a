using Vbn.Simulation.Scoring;

namespace Vbn.Reports.Scoring;

/// <summary>One figure by which the cases of <c>score</c> are ranked.</summary>
/// <param name="Key">In <c>summary.json</c>.</param>
/// <param name="Of">Null for a case that has none.</param>
internal sealed record ScoreMeasure(string Key, string Title, Func<CaseScore, double?> Of, bool IsMoreBetter, Func<double?, string> Shown)
{
    public static IReadOnlyList<ScoreMeasure> All { get; } =
    [
        new("recall", "Stars and bodies found", one => one.Detection?.All.Recall, true, Percent),
        new("precision", "Centroids that are real", one => one.Detection?.All.Precision, true, Percent),
        new("rms_px", "Centroid error, all found (px)", one => one.Detection?.All.RmsPx, false, Words.Number),
        new("common_rms_px", "Centroid error, those all cases found (px)", one => one.Detection?.Common.RmsPx, false, Words.Number),
        new("right_attitudes", "Right attitudes", one => one.Solved - one.Wrong, true, Count),
        new("wrong_attitudes", "Wrong attitudes", one => one.Wrong, false, Count),
        new("rms_arcsec", "Attitude error (″)", one => one.AttitudeRmsArcsec, false, Words.Number),
        new("position_error_km", "Last position error (km)", one => one.Final?.ErrorKm, false, Words.Number),
    ];

    /// <summary>Every measure, with each case's figure and its place among them.</summary>
    public static TextTable Table(IReadOnlyList<CaseScore> cases) => new(
        $"Scores on {Words.Count(cases[0].Frames.Count, "frame")}, each with its rank",
        ["Measure", .. cases.Select(one => one.Name)],
        [
            .. from measure in All
               where measure.Ranked(cases).Any()
               select cases.Select(one => measure.Cell(one, cases)).Prepend(measure.Title).ToArray(),
        ]);

    /// <summary>Those that have the figure, the best first.</summary>
    public IEnumerable<CaseScore> Ranked(IEnumerable<CaseScore> cases) => cases.Where(one => Of(one) is not null).OrderBy(Badness);

    private static string Percent(double? share) => Words.Percent(100 * share);

    private static string Count(double? count) => Words.Count((long)count.GetValueOrDefault());

    private double? Badness(CaseScore one) => IsMoreBetter ? -Of(one) : Of(one);

    /// <summary>Cases that tie share a place.</summary>
    private string Cell(CaseScore one, IEnumerable<CaseScore> cases) =>
        Of(one) is null ? Words.Blank : $"{Shown(Of(one))} ({1 + cases.Count(other => Badness(other) < Badness(one))})";
}
