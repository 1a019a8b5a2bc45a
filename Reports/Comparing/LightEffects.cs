using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Comparing;

/// <summary>For cases that differ in the effects of light that they correct, as MC1 to MC5 of Andreis et al. (2024) do.</summary>
internal static class LightEffects
{
    private static readonly (string Title, string Words, Func<CruiseScenario, bool> IsCorrected)[] Effects =
    [
        ("Light time", "light time", one => one.HasCameras ? one.Flight.Measurement.LightTime : one.Flight.Directions.LightTime),
        ("Beacon's aberration", "the beacon's aberration",
            one => one.HasCameras ? one.Flight.Measurement.Aberration : one.Flight.Directions.Aberration),
        ("Stars' aberration", "the stars' aberration", one => !one.HasCameras || one.Flight.Measurement.StellarAberration),
    ];

    /// <summary>Empty unless the cases differ in them.</summary>
    public static (string, Func<CaseStatistics, string>)[] Columns(IReadOnlyList<CaseStatistics> cases) => !Differ(cases) ? [] :
    [
        .. Effects.Select(effect => (effect.Title, (Func<CaseStatistics, string>)(one =>
            effect.IsCorrected((CruiseScenario)one.Case.Scenario) ? "corrected" : "left out"))),
    ];

    /// <summary>What each case leaves out, and what that does to a figure. Null unless the cases are few, and differ in these.</summary>
    public static string? Costs(IReadOnlyList<CaseStatistics> cases, CaseFigure figure)
    {
        string Sentence(CaseStatistics one)
        {
            string[] lacking =
                [.. Effects.Where(effect => !effect.IsCorrected((CruiseScenario)one.Case.Scenario)).Select(effect => effect.Words)];
            string what = lacking.Length == 0 ? "corrects light time and aberration" : $"leaves out {Words.List(lacking, "and")}";

            // The beacon is measured against the stars, and aberration moves both alike.
            bool lacksBoth = one.Case.Scenario is CruiseScenario { Flight.Measurement: { Aberration: false, StellarAberration: false } };
            string cancelling = lacksBoth ? " (the two aberrations nearly cancel)" : "";
            return $"{one.Case.Name} {what}{cancelling}: {figure.WithUnit(figure.Of(one).Value)}.";
        }

        return Differ(cases) && cases.Count <= Html.HtmlPage.MaxDetailedCases
            ? $"{figure.Title}, {figure.Detail}. {string.Join(' ', cases.Select(Sentence))}"
            : null;
    }

    private static bool Differ(IReadOnlyList<CaseStatistics> cases) => cases[0].Case.Scenario is CruiseScenario
        && Effects.Any(effect => cases.Select(one => effect.IsCorrected((CruiseScenario)one.Case.Scenario)).Distinct().Count() > 1);
}
