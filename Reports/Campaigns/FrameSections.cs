using Vbn.Core;
using Vbn.Pipeline.Sets;
using Vbn.Reports.Frames;
using Vbn.Reports.Html;
using Vbn.Reports.Plots;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Campaigns;

/// <summary>The parts of a campaign's report that are about its frames.</summary>
/// <param name="simulator">Draws the gallery's frames again.</param>
internal sealed class FrameSections(HtmlPage page, IReadOnlyList<CaseStatistics> cases, Simulator simulator)
{
    private const int MaxGalleryFrames = 18;

    /// <summary>Fewer points lie on a line, and have no ellipse.</summary>
    private const int FewestForEllipse = 3;

    private CaseStatistics First => cases[0];

    public void Add()
    {
        AddSightings();
        AddGallery();
    }

    private static CruiseScenario ScenarioOf(CaseStatistics one) => (CruiseScenario)one.Case.Scenario;

    /// <summary>Equal for cases that fly on the same frames and measure them alike, and so have the same centroids.</summary>
    private static object CentroidKey(CaseStatistics one)
    {
        CruiseScenario scenario = ScenarioOf(one);
        return one.Final is null ? scenario : (scenario.FlightKey(), CameraTrackers.KeyOf(scenario.Flight), scenario.Flight.Precise);
    }

    private void AddSightings()
    {
        page.Heading("Sightings");
        page.Table(CampaignTables.Centroids(cases));
        List<Figure> figures = [];
        if (First.Final is not null && First.Trace.Count > 0)
        {
            int sample = First.Trace[0].Sample;
            figures.Add(SightingPlots.Residuals(
                [.. First.Trace.Where(entry => entry.Sample == sample).Select(entry => (entry.Point.Frame, entry.Point.Innovation))],
                First.Images.BeaconRmsPx > 0 ? First.Images.BeaconRmsPx : null,
                $"Sample {sample} of {First.Case.Name}. They are large where the state is not yet known."));
        }

        foreach (CaseStatistics one in cases.Take(HtmlPage.MaxDetailedCases).DistinctBy(CentroidKey))
        {
            Pixel[] errors = [.. one.Trace.Select(entry => entry.Point.Error).OfType<Pixel>()];
            if (errors.Length >= FewestForEllipse)
            {
                figures.Add(SightingPlots.Scatter(
                    errors, new(one.Images.BeaconMeanPx, one.Images.BeaconCovariancePx2), $"Centroid scatter, {one.Case.Name}.",
                    $"Measured less true, for {Words.Count(errors.Length)} of {Words.Count(one.Images.BeaconCorrect, "correct beacon")}."));
            }
        }

        page.Plots(figures);
    }

    private void AddGallery()
    {
        page.Heading("Failures");
        List<(int CaseIndex, int Sample, Exhibit Exhibit)> chosen = ChosenExhibits();
        if (chosen.Count == 0)
        {
            page.Paragraph("No frame failed.");
            return;
        }

        page.Note(
            $"{chosen.Count} of {Words.Count(cases.Sum(one => one.Images.Failures.Values.Sum()), "failure")}; failures.csv lists all. "
            + "Run a command in this folder to see a frame in full.");
        page.Gallery([.. chosen.Select(item => (Words.Title(item.Exhibit.Cause), Picture(item.CaseIndex, item.Sample, item.Exhibit)))]);
    }

    /// <summary>Each cause and each case gets its turn before any gets a second.</summary>
    private List<(int CaseIndex, int Sample, Exhibit Exhibit)> ChosenExhibits()
    {
        IEnumerable<(int CaseIndex, int Sample, Exhibit Exhibit)> casesInTurn =
            from one in cases.Index()
            from ofCause in one.Item.Exhibits.GroupBy(kept => kept.Exhibit.Cause)
            from turn in ofCause.Index()
            orderby turn.Index
            select (one.Index, turn.Item.Sample, turn.Item.Exhibit);
        IEnumerable<(int CaseIndex, int Sample, Exhibit Exhibit)> distinctFrames = casesInTurn.DistinctBy(
            item => (item.Sample, item.Exhibit.Frame, item.Exhibit.Cause, cases[item.CaseIndex].Case.Scenario.FlightKey()));
        IEnumerable<(int, int, Exhibit)> causesInTurn =
            from ofCause in distinctFrames.GroupBy(item => item.Exhibit.Cause)
            from turn in ofCause.Index()
            orderby turn.Index
            select turn.Item;
        return [.. causesInTurn.Take(MaxGalleryFrames)];
    }

    private Figure Picture(int caseIndex, int sample, Exhibit exhibit)
    {
        string name = cases[caseIndex].Case.Name;
        return new(
            FrameOverlay.Jpeg(simulator.Render(ScenarioOf(cases[caseIndex]), sample, exhibit.Frame, exhibit.Pose), exhibit.Account),
            $"{name}, sample {sample}, frame {exhibit.Frame}.", string.Join(' ', exhibit.Account.Faults.Select(FrameExplanation.Verdict)),
            $"vbn inspect . --sample {sample} --frame {exhibit.Frame}{(cases.Count > 1 ? $" --case {Words.ShellWord(name)}" : "")}");
    }
}
