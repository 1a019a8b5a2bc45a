using Vbn.Core;
using Vbn.Reports.Html;
using Vbn.Reports.Plots;
using Vbn.Simulation.Arrival;

namespace Vbn.Reports.Arrival;

/// <summary>Where a case stops, and how it gets there.</summary>
internal sealed class RendezvousPlots(RendezvousStatistics stops, bool isClaimOnly)
{
    public IEnumerable<Figure> All()
    {
        Figure errors = ArrivalPlots.ErrorsFrom(stops.Plan.Body, stops.Errors, isClaimOnly);
        return isClaimOnly || stops.Arrivals == 0 ? [Paths(), errors] : [Delivery(), Paths(), errors];
    }

    private Figure Delivery()
    {
        using var chart = new Chart("x, less the station's (m)", "y or z, less the station's (m)");
        chart.Dots(stops.MissesKm.Select(miss => (1000 * miss.X, 1000 * miss.Y)), Chart.Colour(0), "y", size: 5);
        chart.Dots(stops.MissesKm.Select(miss => (1000 * miss.X, 1000 * miss.Z)), Chart.Colour(1), "z", size: 5);
        chart.Dots([(0, 0)], Chart.Ink, "Station", size: 8);
        chart.Square();
        return chart.ToFigure("Delivery.", "Each sample at the arrival, on the body's axes.", height: 460);
    }

    /// <summary>Against the Sun's direction, and whichever other axis they use more.</summary>
    private Figure Paths()
    {
        const int Steps = 90;
        Vec3 stationKm = stops.Plan.Settings.StationKm;
        int other = Enumerable.Range(1, 2).MaxBy(axis => stops.PathsKm.SelectMany(path => path).Sum(km => km[axis] * km[axis]));
        using var chart = new Chart("Towards the Sun (km)", other == 1 ? "Against the body's motion (km)" : "Along its orbit's pole (km)");
        double radiusKm = stops.Plan.Body.Properties.Shape.BoundingRadiusKm;
        IEnumerable<(double Sin, double Cos)> round = Enumerable.Range(0, Steps + 1).Select(step => Math.SinCos(Math.Tau * step / Steps));
        chart.Line(
            round.Select(turn => (radiusKm * turn.Cos, radiusKm * turn.Sin)), Chart.Faint, Words.Title(stops.Plan.Body), width: 2.4f);
        foreach ((int index, IReadOnlyList<Vec3> path) in stops.PathsKm.Index())
        {
            chart.Line(path.Select(km => (km.X, km[other])), Chart.Colour(index), width: 1.2f);
        }

        chart.Dots([(stationKm.X, stationKm[other])], Chart.Ink, "Station", size: 7);
        chart.Square();
        return chart.ToFigure("The last of the way.", "The true paths of the first samples. The circle holds the whole body.", height: 460);
    }
}
