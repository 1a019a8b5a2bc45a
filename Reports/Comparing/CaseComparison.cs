using System.Text.Json.Nodes;
using Vbn.Reports.Html;
using Vbn.Reports.Plots;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Comparing;

/// <summary>The headline of a campaign with several cases: what each is, how it fares, and how it compares with the first.</summary>
internal sealed class CaseComparison(CampaignStatistics statistics)
{
    private const int MostInPlot = 30;

    private readonly IReadOnlyList<CaseStatistics> cases = statistics.Cases;
    private readonly bool isClaimOnly = statistics.Campaign.IsCovarianceOnly;

    public CaseFigure[] Figures { get; } = CaseFigure.For(statistics.Cases);

    /// <summary>There are several cases, and a figure to compare them by.</summary>
    public bool Exists => cases.Count > 1 && Figures.Length > 0;

    private CaseFigure Main => Figures[0];

    private CaseStatistics First => cases[0];

    private CaseStatistics Best => cases.MinBy(Main.Rank) ?? First;

    private CaseStatistics Worst => cases.MaxBy(Main.Rank) ?? First;

    public string Headline()
    {
        string Named(CaseStatistics one) => $"{one.Case.Name}, with {Main.WithUnit(Main.Of(one).Value)}";
        string subject = $"By {Main.Title.ToLowerInvariant()} ({Main.Detail})";
        if (Main.Rank(Best) == Main.Rank(Worst))
        {
            return $"{subject}, the cases are alike, with {Main.WithUnit(Main.Of(Best).Value)}.";
        }

        string[] level = [.. cases.Where(one => one != Best && IsLevel(Main.Against(one, Best))).Select(one => one.Case.Name)];
        string doubt = isClaimOnly ? ""
            : level.Length == 0 ? " The samples tell the best from every other case."
            : level.Length > HtmlPage.MaxDetailedCases ? $" The samples cannot tell the best from {level.Length} other cases."
            : $" The samples cannot tell the best from {Words.List(level, "or")}.";
        return $"{subject}, the best case is {Named(Best)}, and the worst is {Named(Worst)}.{doubt}";
    }

    /// <summary>One for each case, or for the best and the worst of many.</summary>
    public IEnumerable<Card> Cards() => cases.Count <= HtmlPage.MaxDetailedCases
        ? cases.Select(one => CardOf(one, one.Case.Name))
        : [CardOf(Best, $"Best: {Best.Case.Name}"), CardOf(Worst, $"Worst: {Worst.Case.Name}")];

    /// <param name="inWords">Adds how each case differs, which is too long for a terminal.</param>
    public TextTable Table(bool inWords)
    {
        string basis = isClaimOnly ? "the filter's own claims" : "with 95% intervals";
        string contrast = Main.IsShare ? $"Points against {First.Case.Name}"
            : $"{(isClaimOnly ? "Claim" : "RMS error")} against {First.Case.Name}";
        (string, Func<CaseStatistics, string>)[] light = LightEffects.Columns(cases);
        return TextTable.Of(
            light.Length > 0 ? $"What each case corrects, and what leaving it out costs: {basis}" : $"The cases compared: {basis}", cases,
            [
                ("Case", one => one.Case.Name),
                .. light,
                ("How it differs", one => inWords ? CaseDifferences.Of(one.Case.Scenario, statistics.Campaign.Base) : Words.Blank),
                ($"{Main.Title}{(Main.IsShare ? "" : ", 3σ")} ({Main.Unit})", one => Main.Of(one).Text(Main.Format)),
                (contrast, one => one == First ? Words.Blank : Contrast(Main.Against(one, First))),
            ]) with
        {
            IsProse = true,
        };
    }

    public void AddTo(HtmlPage page)
    {
        page.Lead(LightEffects.Costs(cases, Main) ?? Headline());
        page.Cards(Cards());
        page.Table(Table(inWords: true));
        if (!isClaimOnly)
        {
            page.Note("Every case flies the same random draws. So the last column compares them sample by sample, and can be far surer "
                + "than the intervals of their own figures suggest.");
        }
    }

    public IEnumerable<Figure> Plots() => cases.Count > MostInPlot ? [] : Figures.Take(2).Select(Plot);

    /// <summary>For <c>summary.json</c>. Null for the first case, and for a covariance analysis.</summary>
    public JsonObject? Json(CaseStatistics one)
    {
        if (!Exists || one == First || isClaimOnly)
        {
            return null;
        }

        var json = new JsonObject { ["case"] = First.Case.Name };
        foreach (CaseFigure figure in Figures)
        {
            if (figure.Against(one, First) is { HasEnds: true } contrast)
            {
                string key = figure.IsShare ? "correct_beacons_points" : $"{figure.Title.ToLowerInvariant()}_rms_ratio";
                json[key] = new JsonArray(contrast.Value, contrast.Low, contrast.High);
            }
        }

        return json;
    }

    private bool IsLevel(Interval contrast) => !(contrast.Low > (Main.IsShare ? 0 : 1) || contrast.High < (Main.IsShare ? 0 : 1));

    private string Contrast(Interval contrast) => Main.IsShare
        ? contrast.Text(points => $"{points:+0.00;−0.00;0.00}")
        : double.IsFinite(contrast.Value) ? $"×{contrast.Text()}" : Words.Blank;

    private Card CardOf(CaseStatistics one, string name)
    {
        Interval figure = Main.Of(one);
        double? paper = Main == CaseFigure.Position ? one.Case.Scenario.Paper.Position3sigmaKm : null;
        Consistency? verdict = isClaimOnly ? null : one.Verdict;
        string?[] details =
        [
            figure.HasEnds ? $"95%: {figure.Ends(Main.Format)}" : null,
            verdict is null ? null : $"the filter is {verdict.ToString()?.ToLowerInvariant()}",
            paper is null ? null : $"paper {paper:#,0.###} km",
        ];
        return new(
            $"{name}: {Main.Title.ToLowerInvariant()}", Main.WithUnit(figure.Value), string.Join("; ", details.OfType<string>()),
            verdict == Consistency.Overconfident ? Tone.Bad : one == Best ? Tone.Good : Tone.Plain);
    }

    private Figure Plot(CaseFigure figure)
    {
        CaseStatistics[] bottomUp = [.. cases.Reverse()];
        using var chart = new Chart(figure.Label, "") { XScale = figure.IsShare ? default : AxisScale.Logarithmic };
        foreach ((int row, CaseStatistics one) in bottomUp.Index())
        {
            Interval estimate = figure.Of(one);
            chart.Line([(estimate.Low, row), (estimate.High, row)], Chart.Faint, width: 5);
            chart.Dots([(estimate.Value, row)], Chart.Colour(0), size: 9);
        }

        chart.Categories([.. bottomUp.Select(one => one.Case.Name)], onY: true);
        string caption = $"{Words.Capitalised(figure.Detail)}{(isClaimOnly ? "." : ", with 95% intervals.")}";
        return chart.ToFigure($"{figure.Title}, by case.", caption, height: Math.Max(240, 110 + 24 * cases.Count));
    }
}
