using Vbn.Formats.Stored;
using Vbn.Pipeline.Outcomes;
using Vbn.Reports.Html;
using Vbn.Reports.Plots;

namespace Vbn.Reports.Failures;

/// <summary>A run's groups of failures and what drives them, for its report and for the terminal.</summary>
internal sealed class FailureSection(FailureAnalysis analysis)
{
    public const int MostPictures = 18;

    private const int MostInReport = 40, MostOnTerminal = 12, MostDrivers = 4, MostLines = 8;

    private readonly List<FailureGroup> groups = analysis.Groups;

    public long Failures => groups.Sum(group => group.Count);

    /// <summary>Those whose examples to draw. Each reason gets its turn before any gets a second, and no frame is drawn twice.</summary>
    public IEnumerable<FailureGroup> Pictured =>
        (from alike in groups.OrderByDescending(one => one.Count).GroupBy(one => (one.Cause, one.Reason, one.Body))
         from turn in alike.DistinctBy(one => (one.Example.Sample, one.Example.Frame.Frame, one.Example.Frame.Objects)).Index()
         orderby turn.Index
         select turn.Item).Take(MostPictures);

    /// <summary>Null if nothing failed.</summary>
    public TextTable? Brief() => groups.Count == 0 ? null : Table(MostOnTerminal, isWhole: false);

    public void AddTo(HtmlPage page)
    {
        page.Table(Table(MostInReport, isWhole: true));
        Figure[] plots = [.. analysis.Drivers.Take(MostDrivers).Select(Plot)];
        page.Note(plots.Length == 0
            ? "The chance of success depends on none of the frames' measures, as far as these frames can show."
            : "The measures on which success depends, the strongest first. Bars are 95% intervals for frames that fail independently.");
        page.Plots(plots);
    }

    public string CaptionOf(FailureGroup group) =>
        $"One of {Words.Count(group.Count)}. {analysis.WordsOf(group).Description}";

    private static string PlaceOf(RunRow row) => row.Frame.File ?? $"sample {row.Sample}, frame {row.Frame.Frame}";

    private TextTable Table(int most, bool isWhole)
    {
        HashSet<FailureGroup> largest = [.. groups.OrderByDescending(group => group.Count).Take(most)];
        string caption = largest.Count < groups.Count
            ? $"Why frames failed: the largest {largest.Count} of {groups.Count} groups; {ResultFiles.FailureGroups} has all"
            : "Why frames failed";
        return TextTable.Of(
            caption, groups.Where(largest.Contains),
            ("Case", group => analysis.Run.Cases.Count > 1 ? analysis.Run.Cases[group.Example.Case] : Words.Blank),
            ("Count", group => Words.Count(group.Count)),
            ("Failure", group => isWhole ? Words.Title(group.Cause) : Words.Blank),
            ("What they share", group => analysis.WordsOf(group).Description),
            ("What would help", group => isWhole ? analysis.WordsOf(group).Cure : Words.Blank),
            ("Example", group => isWhole ? PlaceOf(group.Example) : Words.Blank)) with
        {
            IsProse = true,
        };
    }

    private Figure Plot(SuccessTally tally)
    {
        FrameMeasure measure = tally.Measure;
        int[] drawn =
            [.. Enumerable.Range(0, analysis.Run.Cases.Count).Where(one => tally.Of(one).Any(step => step.Failed > 0)).Take(MostLines)];
        double[] means = [.. drawn.SelectMany(tally.Of).Select(step => step.Mean)];
        using var chart = new Chart(measure.Label, "Frames that succeed (%)") { XScale = AxisScale.For(means, measure.LinearBelow) };
        foreach ((int line, int caseIndex) in drawn.Index())
        {
            var steps =
                tally.Of(caseIndex).ConvertAll(step => (step.Mean, Share: Interval.OfShare(step.Frames - step.Failed, step.Frames)));
            chart.Estimates(
                [.. steps.Select(step => (step.Mean, 100 * step.Share))], Chart.Colour(line),
                analysis.Run.Cases.Count > 1 ? analysis.Run.Cases[caseIndex] : "");
        }

        return chart.ToFigure($"Success against {measure.Subject}.");
    }
}
