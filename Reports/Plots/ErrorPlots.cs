using Vbn.Core;
using Vbn.Reports.Html;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Plots;

/// <summary>Errors of a Monte Carlo campaign over time.</summary>
internal static class ErrorPlots
{
    public const string DaysLabel = "Time from the start (days)";

    /// <summary>Figures 7 and 8 of Andreis et al. (2024).</summary>
    public static IEnumerable<Figure> Histories(CaseStatistics statistics) =>
        Quantity.EstimatedIn([statistics])
            .SelectMany(quantity => Enumerable.Range(0, 3).Select(axis => History(statistics, quantity, axis)));

    /// <summary>Figure 9 of Andreis et al. (2024).</summary>
    public static Figure RmseOverTime(IReadOnlyList<CaseStatistics> cases, Quantity quantity)
    {
        using var chart = new Chart(DaysLabel, $"{quantity.Name} RMSE ({quantity.Unit})", AxisScale.Logarithmic);
        foreach ((int index, CaseStatistics one) in cases.Index())
        {
            // Every second line is dashed, so that the one before shows where it lies on it.
            chart.Line(
                one.History.Select(spread => (spread.Days, quantity.Of(spread.Error).Length)), Chart.Colour(index), one.Case.Name,
                isDashed: index % 2 == 1);
        }

        return chart.ToFigure($"{quantity.Name} RMSE.", "The length of the error, root mean square over the samples.");
    }

    public static Figure FinalRmse(IReadOnlyList<CaseStatistics> cases, Quantity quantity)
    {
        using var chart = new Chart($"{quantity.Name} RMSE at the end ({quantity.Unit})", "");
        CaseStatistics[] bottomUp = [.. cases.Reverse()];
        foreach ((int row, CaseStatistics one) in bottomUp.Index())
        {
            ErrorSpread final = one.History.Last();
            chart.Line([(0, row), (quantity.Of(final.Error).Length, row)], Chart.Faint, row == 0 ? "samples" : "", width: 12);
            chart.Dots([(quantity.Of(final.Sigma).Length, row)], Chart.Ink, row == 0 ? "filter's claim" : "", size: 8);
        }

        chart.Categories([.. bottomUp.Select(one => one.Case.Name)], onY: true);
        return chart.ToFigure($"{quantity.Name} RMSE at the end, by case.", height: Math.Max(240, 110 + 24 * cases.Count));
    }

    /// <summary>The filter's 3σ: on each axis for one case, and on the worst for several.</summary>
    public static Figure Claims(IReadOnlyList<CaseStatistics> cases, Quantity quantity) => cases is [var only]
        ? ClaimByAxis(only.History.Select(at => (at.Days, at.Sigma)), quantity, AxesOf(only))
        : Claim(quantity, ", on the worst axis",
            cases.Select(one => (one.Case.Name, one.History.Select(at => (at.Days, quantity.WorstThreeSigma(at.Sigma))))));

    /// <param name="axes">Their name, and a space.</param>
    public static Figure ClaimByAxis(IEnumerable<(double Days, StateVector Sigma)> history, Quantity quantity, string axes) => Claim(
        quantity, "", Enumerable.Range(0, 3)
            .Select(axis => ($"{axes}{"xyz"[axis]}", history.Select(at => (at.Days, quantity.ThreeSigma(at.Sigma)[axis])))));

    private static string AxesOf(CaseStatistics statistics) => statistics.Case.Scenario is IHeliocentricScenario ? "ecliptic " : "";

    private static Figure Claim(Quantity quantity, string qualifier, IEnumerable<(string Name, IEnumerable<(double, double)> Points)> lines)
    {
        using var chart = new Chart(DaysLabel, $"{quantity.Name} 3σ ({quantity.Unit})", AxisScale.Logarithmic);
        foreach ((int index, (string name, IEnumerable<(double, double)> points)) in lines.Index())
        {
            chart.Line(points, Chart.Colour(index), name, isDashed: index % 2 == 1);
        }

        return chart.ToFigure($"{quantity.Name} uncertainty.", $"The filter's claim{qualifier}.");
    }

    private static Figure History(CaseStatistics statistics, Quantity quantity, int axis)
    {
        ErrorSpread[] history = [.. statistics.History];
        using var chart = new Chart(
            DaysLabel, $"{quantity.Name} error, {"xyz"[axis]} ({quantity.Unit})",
            AxisScale.SignedLogarithmic(quantity.ThreeSigma(history[^1].Sigma)[axis]));
        foreach (IReadOnlyList<ErrorPoint> sample in statistics.Histories)
        {
            chart.Line(sample.Select(point => (point.Days, quantity.Of(point.Error)[axis])), Chart.Faint.WithAlpha(0.7), width: 0.7f);
        }

        foreach (int sign in (int[])[1, -1])
        {
            chart.Line(
                history.Select(at => (at.Days, sign * quantity.ThreeSigma(at.Error)[axis])), Chart.Colour(1), sign > 0 ? "sample 3σ" : "");
            chart.Line(
                history.Select(at => (at.Days, sign * quantity.ThreeSigma(at.Sigma)[axis])), Chart.Ink,
                sign > 0 ? "filter 3σ" : "", 1.2f, isDashed: true);
        }

        return chart.ToFigure($"{quantity.Name}, {AxesOf(statistics)}{"xyz"[axis]}.", width: 400, height: 320);
    }
}
