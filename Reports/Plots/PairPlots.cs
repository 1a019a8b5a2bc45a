using Vbn.Core;
using Vbn.Navigation.Beacons;
using Vbn.Reports.Html;
using Vbn.Reports.Tables;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Plots;

/// <summary>
/// How well each visible pair of beacons fixes a position: Figure 11 of Andreis et al. (2022), and 7 of Franzese et al. (2021).
/// </summary>
internal sealed class PairPlots(BeaconGeometry geometry)
{
    private const string Key = "A pair is drawn while both are visible, and in colour if it is ever the best. Dots mark the best.";

    /// <summary>Near conjunction the values have no bound, and would squash the rest. They are cut at this multiple of the best.</summary>
    private const double CeilingFactor = 100;

    public Figure Merit() =>
        OverTime("J (au²)", lines => lines.MeritAu2(geometry.Sigma), AxisScale.Logarithmic, "Figure of merit.", $"Lower is better. {Key}");

    public Figure Separation() =>
        OverTime("γ (deg)", lines => lines.Separation.Degrees, default, "Angle between the pair.", "90° is best.");

    public Figure Triangulation() => OverTime(
        "Position 3σ (km)", lines => 3 * BeaconFiles.SigmaKm(lines, geometry.Sigma), AxisScale.Logarithmic, "Triangulation.",
        $"The length of the error from one sighting of each at {Words.Number(geometry.Sigma.Arcseconds)}″, with no filter.");

    private Figure OverTime(string label, Func<Triangulation, double> value, AxisScale scale, string title, string caption)
    {
        using var chart = new Chart(ErrorPlots.DaysLabel, label, scale);
        Vantage[] paired = [.. geometry.Path.Where(point => point.Pairs.Length > 0)];
        List<(Body, Body)> best = [.. paired.Select(point => (point.Pairs[0].First, point.Pairs[0].Second)).Distinct()];

        double ceiling = scale.IsLogarithmic && paired.Length > 0
            ? CeilingFactor * paired.Max(point => value(point.Pairs[0].Lines))
            : double.MaxValue;
        IEnumerable<(Body, Body)> everVisible = paired.SelectMany(point => point.Pairs).Select(pair => (pair.First, pair.Second));
        foreach ((Body first, Body second) in everVisible.Distinct().OrderBy(best.IndexOf))
        {
            double ValueAt(Vantage point) => point.Pairs
                .Where(pair => pair.First == first && pair.Second == second)
                .Select(pair => value(pair.Lines))
                .FirstOrDefault(found => found < ceiling, double.NaN);

            IEnumerable<(double, double)> points = geometry.Path.Select(point => (point.Days, ValueAt(point)));
            int rank = best.IndexOf((first, second));
            if (rank < 0)
            {
                chart.Line(points, Chart.Faint.WithAlpha(0.6), width: 0.8f);
            }
            else
            {
                chart.Line(points, Chart.Colour(rank), $"{Words.Title(first)}–{Words.Title(second)}", width: 1.8f);
            }
        }

        chart.Dots(paired.Select(point => (point.Days, value(point.Pairs[0].Lines))), Chart.Ink, size: 2.5f);
        return chart.ToFigure(title, caption);
    }
}
