using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Reports.Html;
using Vbn.Reports.Plots;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Campaigns;

/// <summary>Where a campaign's spacecraft flies, and what it can see from there.</summary>
internal static class GeometrySection
{
    /// <param name="geometry">Null unless the scenario is a flight among the planets.</param>
    public static void AddTo(HtmlPage page, CaseStatistics first, BeaconGeometry? geometry)
    {
        if (first.Case.Scenario is FormationScenario formation)
        {
            page.Heading("Geometry");
            page.Plots([FormationPlots.Path(formation, first)]);
        }

        if (geometry is null)
        {
            return;
        }

        var plots = new GeometryPlots(geometry);
        List<Figure> figures = [plots.Trajectory()];
        if (first.Case.Scenario is CruiseScenario cruise)
        {
            var pairs = new PairPlots(geometry);
            figures.Add(BeaconsUsed(plots, first, cruise, geometry.Ephemeris));
            figures.AddRange(plots.Magnitudes(), plots.SunAngles());
            figures.AddRange(pairs.Merit(), pairs.Separation(), pairs.Triangulation());
            figures.Add(plots.ObjectToPixelRatios());
            if (cruise.Flight.Thrust is { } thrust)
            {
                figures.Add(ThrustPlot.Of(thrust, cruise.Start, cruise.End));
            }
        }
        else if (first.Case.Scenario is TriangulationScenario { Notional: null })
        {
            figures.AddRange(plots.Ranges(), plots.Magnitudes(), plots.SunAngles());
        }

        page.Heading("Geometry");
        page.Plots(figures);
    }

    private static Figure BeaconsUsed(GeometryPlots plots, CaseStatistics first, CruiseScenario cruise, Ephemeris ephemeris)
    {
        List<(double, Body)> planned = Visit.OfPlan(cruise, ephemeris)
            .ConvertAll(visit => (visit.Epoch.SecondsSince(cruise.Start) / Constants.SecondsPerDay, visit.Body));
        if (planned.Count > 0)
        {
            return plots.PlanetsUsed(planned, "The plan.", "A dot for each frame.");
        }

        IEnumerable<(double, Body)> chosen = first.Pairs.Zip(cruise.Timeline.Legs())
            .SelectMany(leg => leg.First.Select(planet => (leg.Second.FirstWindowS / Constants.SecondsPerDay, planet)));
        return plots.PlanetsUsed([.. chosen], "Chosen pairs.", "On each leg of the first sample.");
    }
}
