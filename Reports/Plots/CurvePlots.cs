using Vbn.Reports.Html;
using Vbn.Simulation.Events;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Plots;

/// <summary>The plots that only some kinds of scenario have.</summary>
internal static class CurvePlots
{
    private const string Hours = "Time from the start (h)", Rmse = "Position RMSE (km)";

    /// <summary>Cases share a plot that has one line for each. A plot of several lines is drawn for the first case that has it.</summary>
    /// <param name="isClaimOnly">The values are the estimator's own deviations.</param>
    public static List<Figure> Of(IReadOnlyList<CaseStatistics> cases, bool isClaimOnly) =>
    [
        .. from one in cases.Index()
           from curve in one.Item.Curves
           group (one.Index, curve) by curve.Plot into lines
           select Draw(lines.Key, [.. lines], cases, isClaimOnly),
    ];

    private static Figure Draw(CurvePlot plot, (int Case, Curve Curve)[] lines, IReadOnlyList<CaseStatistics> cases, bool isClaimOnly)
    {
        (string xLabel, string yLabel, string title, string caption) = Labels(plot);
        if (isClaimOnly)
        {
            yLabel = yLabel.Replace("RMSE", "1σ", StringComparison.Ordinal);
        }

        using var chart = new Chart(xLabel, yLabel, AxisScale.Logarithmic) { XScale = new(plot == CurvePlot.Sensitivity) };
        int firstCase = lines[0].Case;
        bool isByCase = lines[0].Curve.Series == "";
        foreach ((int index, (int ofCase, Curve curve)) in lines.Where(line => isByCase || line.Case == firstCase).Index())
        {
            string legend = isByCase ? cases[ofCase].Case.Name : curve.Series;
            chart.Line(curve.RootMeanSquares(), Chart.Colour(isByCase ? ofCase : index), legend, isDashed: index % 2 == 1);
        }

        bool namesItsCase = !isByCase && plot != CurvePlot.Sensitivity && cases.Count > 1;
        return chart.ToFigure(title, namesItsCase ? $"In case {cases[firstCase].Case.Name}. {caption}" : caption);
    }

    private static (string X, string Y, string Title, string Caption) Labels(CurvePlot plot) => plot switch
    {
        CurvePlot.Convergence => ("Time from a restart (h)", Rmse, "Convergence.", "After each sighting, over all restarts."),
        CurvePlot.Triangulation => (ErrorPlots.DaysLabel, Rmse, "Triangulation alone.", "From five sightings, with no filter."),
        CurvePlot.Members => (Hours, Rmse, "Each spacecraft.", "The links hold them together, so their errors are much alike."),
        CurvePlot.Clock =>
            (Hours, "Clock error × c, RMS (km)", "The clock.", "What the heartbeat leaves of its drift. The filter estimates this too."),
        _ => ("Error of the link's angles (rad)", Rmse, "Sensitivity.",
            "Of the last fix, to the errors of pointing and of each time of arrival."),
    };
}
