using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Reports.Html;
using Vbn.Simulation.Samples.Formation;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Plots;

internal static class FormationPlots
{
    private const int PathSteps = 200, DrawnSamples = 5;

    /// <summary>A lunar orbit from the Moon, or a transfer from the barycentre with its fixes: Figure 5 of Vasile et al. (2017).</summary>
    public static Figure Path(FormationScenario scenario, CaseStatistics statistics)
    {
        (double startS, StateVector state) = scenario.Departure;
        DormandPrince integrator = FormationRig.NewIntegrator();
        double endDays = statistics.Histories[0].Select(point => point.Days).DefaultIfEmpty().Max();
        double nowS = startS;
        Dictionary<double, Vec3> pathMegametres = [];
        IEnumerable<double> even = Enumerable.Range(0, PathSteps + 1).Select(step => endDays * step / PathSteps);
        foreach (double days in even.Union(statistics.History.Select(point => point.Days)).Order())
        {
            double nextS = startS + days * Constants.SecondsPerDay;
            state = FormationRig.Moved(integrator, state, nowS, nextS);
            nowS = nextS;
            pathMegametres[days] = (scenario is FormationFixScenario ? state : state - EarthMoonSystem.Moon(nowS)).PositionKm / 1000;
        }

        bool isTransfer = scenario is FormationFixScenario;
        (double, double) Flat(Vec3 point) => (point.X, isTransfer ? point.Y : point.Z);
        using var chart = new Chart("x (1000 km)", $"{(isTransfer ? "y" : "z")} (1000 km)");
        chart.Line(pathMegametres.Values.Select(Flat), Chart.Ink, "Spacecraft 1", 2);
        chart.Dots([Flat(isTransfer ? EarthMoonSystem.Moon(nowS).PositionKm / 1000 : default)], Chart.Colour(7), "Moon", 10);
        if (isTransfer)
        {
            chart.Dots([Flat(EarthMoonSystem.Earth(startS).PositionKm / 1000)], Chart.Colour(0), "Earth", 12);
            chart.Dots(
                statistics.Histories.Take(DrawnSamples).SelectMany(sample => sample)
                    .Select(point => Flat(pathMegametres[point.Days] + point.Error.PositionKm / 1000)),
                Chart.Colour(1), "Fixes");
        }

        chart.Square();
        return chart.ToFigure("Trajectory.", isTransfer
            ? $"With the fixes of the first samples of {statistics.Case.Name}."
            : "From the Moon. The Earth lies towards −x at the start.");
    }
}
