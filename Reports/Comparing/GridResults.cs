using Vbn.Formats.Csv;
using Vbn.Formats.Files;
using Vbn.Formats.Stored;
using Vbn.Reports.Html;
using Vbn.Reports.Plots;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Comparing;

/// <summary>A trade study as a table, curves and heat maps.</summary>
/// <param name="figures">The one that matters most first.</param>
internal sealed class GridResults(CaseGrid grid, CaseFigure[] figures)
{
    private const int MostLines = 8, MostMaps = 6;

    private readonly GridAxis[] varied = [.. grid.Axes.Where(axis => axis.Values.Count > 1)];

    /// <summary>Null for a campaign that has no sweep.</summary>
    public static GridResults? Of(IReadOnlyList<CaseStatistics> cases) =>
        CaseGrid.Of(cases) is { } grid && CaseFigure.For(cases) is [_, ..] figures ? new(grid, figures) : null;

    public void Write(OwnFiles folder)
    {
        IEnumerable<string> ofFigures = figures.SelectMany(figure => new[] { figure.Name, $"{figure.Name}_low", $"{figure.Name}_high" });
        using var table =
            new CsvOutput(folder.Create(ResultFiles.Grid), string.Join(',', ["case", .. grid.Axes.Select(axis => axis.Key), .. ofFigures]));
        foreach (CaseStatistics one in grid.Cases)
        {
            IEnumerable<object?> values =
                grid.Axes.Select(axis => axis.Numbers is { } numbers ? numbers[PlaceOf(one, axis)] : (object)grid.ValueOf(one, axis));
            IEnumerable<double> results =
                figures.Select(figure => figure.Of(one)).SelectMany(result => new[] { result.Value, result.Low, result.High });
            table.Row([one.Case.Name, .. values, .. results.Select(result => double.IsFinite(result) ? (object)result : null)]);
        }

        table.Commit();
    }

    public void AddTo(HtmlPage page)
    {
        page.Heading("The trade");
        page.Note($"{ResultFiles.Grid} has every case.");
        foreach (CaseFigure figure in figures.Where((figure, rank) => rank == 0 || figure.IsShare))
        {
            IEnumerable<Figure> curves = varied.Where(axis => axis.Key != CaseGrid.CasesKey).Select(axis => Curves(figure, axis));
            page.Plots([.. varied.Length > 1 ? HeatMaps(figure) : [], .. curves]);
        }
    }

    private int PlaceOf(CaseStatistics one, GridAxis axis) =>
        axis.Values.Index().First(value => value.Item == grid.ValueOf(one, axis)).Index;

    /// <summary>A line for each combination of the other axes. Of too many, the best are drawn.</summary>
    private Figure Curves(CaseFigure figure, GridAxis along)
    {
        GridAxis[] others = [.. varied.Except([along])];
        IGrouping<string, CaseStatistics>[] lines = [.. grid.Cases.GroupBy(one => grid.Describe(one, others))];
        HashSet<string> drawn = [.. lines.OrderBy(line => line.Min(figure.Rank)).Take(MostLines).Select(line => line.Key)];
        using var chart = new Chart(along.Label, figure.Label, figure.IsShare ? default : AxisScale.Logarithmic)
        {
            XScale = along.Numbers is { } numbers ? AxisScale.For(numbers) : default,
        };
        foreach ((int index, IGrouping<string, CaseStatistics> line) in lines.Where(line => drawn.Contains(line.Key)).Index())
        {
            IEnumerable<(double X, Interval)> points =
                line.Select(one => (along.Numbers?[PlaceOf(one, along)] ?? PlaceOf(one, along), figure.Of(one)));
            chart.Estimates([.. points.OrderBy(point => point.X)], Chart.Colour(index), line.Key);
        }

        if (along.Numbers is null)
        {
            chart.Categories(along.Values);
        }

        string intervals = grid.Cases.Any(one => figure.Of(one).HasEnds) ? " Bars are 95% intervals." : "";
        string omitted = lines.Length > MostLines ? $" The best {MostLines} of {lines.Length} lines." : "";
        return chart.ToFigure($"{figure.Title} against {along.Key}.", $"{Words.Capitalised(figure.Detail)}.{intervals}{omitted}");
    }

    /// <summary>Over the last two axes, with a map for each combination of any others.</summary>
    private IEnumerable<Figure> HeatMaps(CaseFigure figure)
    {
        (GridAxis down, GridAxis across) = (varied[^2], varied[^1]);
        double Badness(CaseStatistics one) => figure.IsShare ? -figure.Of(one).Value : Math.Log(figure.Of(one).Value);
        double[] known = [.. grid.Cases.Select(Badness).Where(double.IsFinite).DefaultIfEmpty()];
        double span = Math.Max(known.Max() - known.Min(), double.Epsilon);
        foreach (IGrouping<string, CaseStatistics> slice in grid.Cases.GroupBy(one => grid.Describe(one, varied[..^2])).Take(MostMaps))
        {
            using var chart = new Chart(across.Label, down.Label);
            foreach (CaseStatistics one in slice)
            {
                double value = figure.Of(one).Value;
                string text = double.IsFinite(value) ? figure.Format(value) : Words.Blank;
                chart.Cell(PlaceOf(one, across), PlaceOf(one, down), (Badness(one) - known.Min()) / span, text);
            }

            chart.Categories(across.Values);
            chart.Categories(down.Values, onY: true);
            yield return chart.ToFigure(
                $"{figure.Label}{(slice.Key == "" ? "" : $", with {slice.Key}")}.",
                $"{Words.Capitalised(figure.Detail)}. Darker is worse.");
        }
    }
}
