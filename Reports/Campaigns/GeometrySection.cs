using Vbn.Core;
using Vbn.Simulation;

namespace Vbn.Reports;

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
        if (first.Case.Scenario is ICruiseScenario cruise)
        {
            var pairs = new PairPlots(geometry);
            IEnumerable<(double, Body)> chosen =
                from leg in first.Pairs.Zip(cruise.Timeline.Legs())
                from planet in leg.First
                select (leg.Second.FirstWindowS / Constants.SecondsPerDay, planet);
            figures.Add(plots.PlanetsUsed([.. chosen], "Chosen pairs.", "On each leg of the first sample."));
            figures.AddRange(plots.Magnitudes(), plots.SunAngles());
            figures.AddRange(pairs.Merit(), pairs.Separation(), pairs.Triangulation());
            figures.Add(plots.ObjectToPixelRatios());
            if (cruise.Thrust is { } thrust)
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
}
