using Vbn.Core;
using Vbn.Navigation.Beacons;
using Vbn.Reports.Html;

namespace Vbn.Reports.Plots;

/// <summary>Single measurements.</summary>
internal static class SightingPlots
{
    /// <summary>Odd, so that one cell is centred on zero.</summary>
    private const int DensityCells = 21;

    /// <summary>The scatter plot reaches a little beyond its ellipse, and has a width even if every error is zero.</summary>
    private const double BeyondEllipseFactor = 1.25, LeastHalfWidthPx = 0.01;

    /// <summary>From this many on, dots are drawn smaller, so that they stay apart.</summary>
    private const int ManyDots = 100;

    public static Figure Residuals(IReadOnlyList<(int Frame, Pixel Innovation)> residuals, double? knownSigma, string caption)
    {
        double sigma = knownSigma ?? residuals.Select(point => point.Innovation.Length).Order().ElementAt(residuals.Count / 2);
        using var chart = new Chart("Frame number", "Measured − predicted (px)", AxisScale.SignedLogarithmic(sigma));
        float dotSize = residuals.Count < ManyDots ? 6 : 3;
        chart.Dots(residuals.Select(point => ((double)point.Frame, point.Innovation.X)), Chart.Colour(0), "x", dotSize);
        chart.Dots(residuals.Select(point => ((double)point.Frame, point.Innovation.Y)), Chart.Colour(1), "y", dotSize);
        foreach (int sign in knownSigma is null ? [] : (int[])[1, -1])
        {
            chart.Line(
                [(residuals[0].Frame, 3 * sign * sigma), (residuals[^1].Frame, 3 * sign * sigma)], Chart.Ink,
                sign > 0 ? "3σ of a centroid" : "", 1, isDashed: true);
        }

        return chart.ToFigure("Residuals before each update.", caption);
    }

    /// <summary>Figure 2 of Andreis et al. (2024): the errors' density, with the 3σ ellipse of the Gaussian that fits them.</summary>
    public static Figure Scatter(IReadOnlyList<Pixel> errors, SearchEllipse fit, string title, string caption)
    {
        double halfWidth = Math.Max(LeastHalfWidthPx, BeyondEllipseFactor * (fit.SemiMajorPx + fit.Centre.Length));
        double cellPx = 2 * halfWidth / DensityCells;
        double[,] density = new double[DensityCells, DensityCells];
        foreach (Pixel error in errors.Where(error => Math.Max(Math.Abs(error.X), Math.Abs(error.Y)) < halfWidth))
        {
            int row = (int)((halfWidth - error.Y) / cellPx);
            int column = (int)((error.X + halfWidth) / cellPx);
            density[row, column] += 1 / (errors.Count * cellPx * cellPx);
        }

        using var chart = new Chart("Error in x (px)", "Error in y (px)");
        chart.Density(density, halfWidth, "Probability density (1/px²)");
        chart.Dots(errors.Select(error => (error.X, error.Y)), Chart.Ink.WithAlpha(0.45), size: 1.6f);
        chart.Line(fit.Outline().Select(point => (point.X, point.Y)), Chart.Colour(1), "3σ");
        chart.Square();
        return chart.ToFigure(title, caption);
    }
}
