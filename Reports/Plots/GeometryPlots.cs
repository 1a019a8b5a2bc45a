using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Beacons;
using Vbn.Reports.Html;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Plots;

/// <summary>The path, and how the beacons look along it.</summary>
internal sealed class GeometryPlots(BeaconGeometry geometry)
{
    private const double AuKm = Constants.AstronomicalUnitKm;

    /// <summary>The map reaches at least to Mars, or to the main belt if there are asteroids, and somewhat beyond the path.</summary>
    private const double MarsReachAu = 1.7, MainBeltReachAu = 3.5, BeyondPathFactor = 1.3;

    /// <summary>A planet further inside the map than this may go round between two points, and would be drawn as a zigzag.</summary>
    private const double InnermostShare = 1 / 8.0;

    /// <summary>More dots than this are drawn smaller, so that they stay apart.</summary>
    private const int ManyDots = 100;


    private readonly IReadOnlyList<Vantage> path = geometry.Path;

    public Figure Trajectory()
    {
        using var chart = new Chart("Ecliptic x (au)", "Ecliptic y (au)");
        void Track(IEnumerable<Vec3> positionsKm, ScottPlot.Color colour, string name, float width)
        {
            (double X, double Y)[] points = [.. positionsKm.Select(km => Rotation.EclipticToIcrf.Inverse() * km / AuKm)
                .Select(au => (au.X, au.Y))];
            chart.Line(points, colour, name, width);
            chart.Dots([points[^1]], colour, size: 7);
        }

        Ephemeris ephemeris = geometry.Ephemeris;
        double leastReachAu = ephemeris.Asteroids.Count > 0 ? MainBeltReachAu : MarsReachAu;
        double reachKm = Math.Max(leastReachAu * AuKm, BeyondPathFactor * path.Max(point => point.PositionKm.Length));
        foreach (Body planet in geometry.Candidates)
        {
            Vec3 PositionKm(Vantage point) => ephemeris.Heliocentric(planet, point.Epoch).PositionKm;
            double fromSunKm = PositionKm(path[0]).Length;
            if (fromSunKm < reachKm && fromSunKm > InnermostShare * reachKm)
            {
                Track(path.Select(PositionKm), Chart.Colour(planet), Words.Title(planet), 1.4f);
            }
        }

        Track(path.Select(point => point.PositionKm), Chart.Ink, "Spacecraft", 2.6f);
        chart.Dots([(0, 0)], Chart.Colour(4), size: 11);
        chart.Label("Sun", 0.04, 0);
        chart.Square();
        return chart.ToFigure("Trajectory.", "Dots mark the end.");
    }

    public Figure Magnitudes()
    {
        using Chart chart = OverTime("Apparent V magnitude (mag)", (view, _) => view.Magnitude, geometry.Beacons.MagnitudeLimit);
        chart.FlipY();
        return chart.ToFigure("Planet magnitudes.", "A planet below the dashed line is too faint.");
    }

    public Figure SunAngles()
    {
        using Chart chart = OverTime("Angle from the Sun (deg)", (view, _) => view.SunAngle.Degrees, geometry.Beacons.SunExclusionDeg);
        return chart.ToFigure("Sun angles.", "A planet below the dashed line is too near the Sun to be chosen.");
    }

    /// <summary>Figure 12 of Andreis et al. (2022).</summary>
    public Figure ObjectToPixelRatios()
    {
        double WidthPx(PlanetView view, Vec3 fromKm) =>
            view.Body.RadiusKm > 0 ? view.ObjectToPixelRatio(fromKm, geometry.Pixel) : double.NaN;
        using Chart chart = OverTime("Object-to-pixel ratio (px)", WidthPx, limit: 1, AxisScale.Logarithmic);
        return chart.ToFigure(
            "Widths.", $"A planet above the dashed line is wider than a pixel of {Words.Number(geometry.Pixel.Arcseconds)}″.");
    }

    public Figure Ranges()
    {
        using Chart chart = OverTime("Range (au)", (view, fromKm) => (view.PositionKm - fromKm).Length / AuKm, null, AxisScale.Logarithmic);
        return chart.ToFigure("Ranges.", "A sighting's error across the line of sight grows with the range.");
    }

    public Figure PlanetsUsed(IReadOnlyList<(double Days, Body Planet)> uses, string title, string caption)
    {
        using var chart = new Chart(ErrorPlots.DaysLabel, "");
        Body[] rows = [.. geometry.Candidates.Union(uses.Select(use => use.Planet))];
        foreach ((int row, Body planet) in rows.Index())
        {
            chart.Dots(uses.Where(use => use.Planet == planet).Select(use => (use.Days, (double)row)),
                Chart.Colour(planet), size: uses.Count > ManyDots ? 5 : 9);
        }

        chart.Categories([.. rows.Select(Words.Title)], onY: true);
        return chart.ToFigure(title, caption);
    }

    private Chart OverTime(string label, Func<PlanetView, Vec3, double> value, double? limit, AxisScale scale = default)
    {
        var chart = new Chart(ErrorPlots.DaysLabel, label, scale);
        foreach ((int index, Body planet) in geometry.Candidates.Index())
        {
            chart.Line(
                path.Select(point => (point.Days, value(point.Views[index], point.PositionKm))), Chart.Colour(planet), Words.Title(planet));
        }

        chart.Line(limit is { } level ? [(path[0].Days, level), (path[^1].Days, level)] : [], Chart.Ink, width: 1, isDashed: true);
        return chart;
    }
}
