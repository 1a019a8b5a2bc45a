using Vbn.Core;
using Vbn.Pipeline.Sets;
using Vbn.Reports.Html;
using Vbn.Reports.Plots;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Campaigns;

/// <summary>The part of a campaign's report that is about its centroids.</summary>
internal static class SightingSection
{
    /// <summary>Fewer points lie on a line, and have no ellipse.</summary>
    private const int FewestForEllipse = 3;

    public static void AddTo(HtmlPage page, IReadOnlyList<CaseStatistics> cases)
    {
        CaseStatistics first = cases[0];
        page.Heading("Sightings");
        page.Table(CampaignTables.Centroids(cases));
        List<Figure> figures = [];
        if (first.Final is not null && first.Trace.Count > 0)
        {
            int sample = first.Trace[0].Sample;
            figures.Add(SightingPlots.Residuals(
                [.. first.Trace.Where(entry => entry.Sample == sample).Select(entry => (entry.Point.Frame, entry.Point.Innovation))],
                first.Images.BeaconRmsPx > 0 ? first.Images.BeaconRmsPx : null,
                $"Sample {sample} of {first.Case.Name}. They are large where the state is not yet known."));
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

    private static CruiseScenario ScenarioOf(CaseStatistics one) => (CruiseScenario)one.Case.Scenario;

    /// <summary>Equal for cases that fly on the same frames and measure them alike, and so have the same centroids.</summary>
    private static object CentroidKey(CaseStatistics one)
    {
        CruiseScenario scenario = ScenarioOf(one);
        return one.Final is null ? scenario : (scenario.FlightKey(), CameraTrackers.KeyOf(scenario.Flight), scenario.Flight.Precise);
    }
}
