using System.Globalization;
using System.Text;
using ScottPlot;
using ScottPlot.TickGenerators;
using Vbn.Core;
using Vbn.Reports.Html;
using Pixel = Vbn.Core.Pixel;

namespace Vbn.Reports.Plots;

/// <summary>One plot in the reports' style.</summary>
internal sealed class Chart : IDisposable
{
    public static readonly Color Ink = Color.FromHex("#1c2430"), Faint = Color.FromHex("#9db4cc");

    /// <summary>After Okabe and Ito (2008), which colour-blind readers can tell apart.</summary>
    private static readonly Color[] Palette = Color.FromHex(
        ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a5c3e", "#555555"]);

    private static readonly ScottPlot.Colormaps.CustomInterpolated Shades =
        new([Colors.White, Palette[5], Palette[0], Color.FromHex("#002b4d")]);

    private const float LabelFontSize = 13, TickFontSize = 12;

    /// <summary>A logarithmic axis spans at least this, so that it always has two ticks.</summary>
    private const double LeastDecades = 0.8;

    private readonly Plot plot;
    private readonly AxisScale yScale;
    private bool isFramed, isFlippedX;

    public Chart(string xLabel, string yLabel, AxisScale yScale = default)
    {
        string font = Assets.FontName;
        plot = new();
        this.yScale = yScale;
        plot.Font.Set(font);
        plot.XLabel(xLabel, LabelFontSize);
        plot.YLabel(yLabel, LabelFontSize);
        plot.Axes.Color(Ink);
        plot.Axes.Bottom.TickLabelStyle.FontSize = plot.Axes.Left.TickLabelStyle.FontSize = TickFontSize;
        plot.Grid.MajorLineColor = Color.FromHex("#e8ebef");
        plot.Legend.OutlineWidth = 0;
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Legend.FontSize = TickFontSize;
    }

    public AxisScale XScale { get; init; }

    public static Color Colour(int series) => Palette[series % Palette.Length];

    /// <summary>Each planet has the same colour in every plot.</summary>
    public static Color Colour(Body planet) => Body.Planets.Contains(planet)
        ? Colour(planet.NaifId switch { 399 => 0, 499 => 1, 299 => 2, 599 => 4, 699 => 3, 799 => 5, 899 => 6, _ => 7 })
        : Colour(int.Abs(planet.NaifId % 100)).Darken(0.45);

    /// <summary>It breaks at a NaN.</summary>
    public void Line(IEnumerable<(double X, double Y)> points, Color colour, string legend = "", float width = 1.6f, bool isDashed = false)
    {
        Coordinates[] placed = Placed(points);
        if (!placed.Any(point => point.AreReal))
        {
            return;
        }

        var line = plot.Add.ScatterLine(placed, colour);
        line.LineWidth = width;
        if (isDashed)
        {
            line.LinePattern = LinePattern.DenselyDashed;
            plot.Add.Plottable(new DashedKey(legend, colour, width));
        }
        else
        {
            line.LegendText = legend;
        }
    }

    public void Dots(IEnumerable<(double X, double Y)> points, Color colour, string legend = "", float size = 3)
    {
        var dots = plot.Add.ScatterPoints(Placed(points), colour);
        dots.LegendText = legend;
        dots.MarkerSize = size;
    }

    /// <summary>A line through some figures, with a dot on each and a bar over its interval.</summary>
    public void Estimates(IReadOnlyList<(double X, Interval Y)> points, Color colour, string legend)
    {
        foreach ((double x, Interval y) in points.Where(point => point.Y.HasEnds))
        {
            Line([(x, y.Low), (x, y.High)], colour.WithAlpha(0.45), width: 1.4f);
        }

        Line(points.Select(point => (point.X, point.Y.Value)), colour, legend);
        Dots(points.Select(point => (point.X, point.Y.Value)), colour, size: 6);
    }

    /// <summary>One cell of a heat map, with its figure written on it.</summary>
    /// <param name="darkness">From 0 to 1. Not a number leaves the cell white.</param>
    public void Cell(int column, int row, double darkness, string text)
    {
        const double WhiteTextFrom = 0.55;
        var cell = plot.Add.Rectangle(column - 0.5, column + 0.5, row - 0.5, row + 0.5);
        cell.FillColor = double.IsFinite(darkness) ? Shades.GetColor(0.08 + 0.92 * darkness) : Colors.White;
        cell.LineColor = Colors.White;
        var label = plot.Add.Text(text, column, row);
        label.LabelAlignment = Alignment.MiddleCenter;
        label.LabelFontSize = LabelFontSize;
        label.LabelFontColor = darkness > WhiteTextFrom ? Colors.White : Ink;
    }

    /// <summary>Shades each cell of a square grid centred on zero. Row 0 is at the top.</summary>
    public void Density(double[,] cells, double halfWidth, string label)
    {
        var map = plot.Add.Heatmap(cells);
        map.Colormap = Shades;
        map.Rectangle = new CoordinateRect(-halfWidth, halfWidth, -halfWidth, halfWidth);
        var bar = plot.Add.ColorBar(map);
        bar.Label = label;
        bar.LabelStyle.FontSize = LabelFontSize;
        bar.Width = 14;
    }

    /// <summary>A line from each start to its end, with a dot at the start.</summary>
    public void Whiskers(IReadOnlyList<(Pixel Start, Pixel End)> whiskers, Color colour)
    {
        foreach ((Pixel start, Pixel end) in whiskers)
        {
            plot.Add.Line(start.X, start.Y, end.X, end.Y).LineColor = colour;
        }

        Dots(whiskers.Select(whisker => (whisker.Start.X, whisker.Start.Y)), colour, size: 2.5f);
    }

    public void Label(string text, double x, double y) => plot.Add.Text(" " + text, x, yScale.Place(y)).LabelFontColor = Ink;

    /// <summary>Puts names in place of numbers at 0, 1, 2… along an axis.</summary>
    public void Categories(IReadOnlyList<string> names, bool onY = false)
    {
        IAxis axis = onY ? plot.Axes.Left : plot.Axes.Bottom;
        axis.TickGenerator = new NumericManual([.. Enumerable.Range(0, names.Count).Select(index => (double)index)], [.. names]);
        if (!isFramed)
        {
            plot.Axes.AutoScale();
        }

        (axis.Min, axis.Max) = (-0.5, names.Count - 0.5);
        isFramed = true;
    }

    /// <summary>The same scale on both axes.</summary>
    public void Square() => plot.Axes.SquareUnits();

    /// <summary>For magnitudes and rows, where less belongs at the top.</summary>
    public void FlipY() => plot.Axes.AutoScaler.InvertedY = true;

    /// <summary>For a time to go, which runs down towards the right.</summary>
    public void FlipX() => isFlippedX = true;

    public Figure ToFigure(string title, string caption = "", int width = 560, int height = 360)
    {
        if (!isFramed)
        {
            plot.Axes.AutoScale();
        }

        SetLogarithmicTicks(plot.Axes.Bottom, XScale);
        SetLogarithmicTicks(plot.Axes.Left, yScale);
        if (isFlippedX)
        {
            plot.Axes.SetLimitsX(plot.Axes.Bottom.Max, plot.Axes.Bottom.Min);
        }

        if (plot.Legend.GetItems().Length > 0)
        {
            plot.ShowLegend(Edge.Top).Padding = new(4);
            plot.Legend.Orientation = Orientation.Horizontal;

            // In columns, long names take more rows than the library makes room for, and the last are lost.
            plot.Legend.TightHorizontalWrapping = true;
        }

        return new(Encoding.UTF8.GetBytes(PlotSvg.Tidied(plot.GetSvgXml(width, height))), title, caption);
    }

    public void Dispose() => plot.Dispose();

    private static void SetLogarithmicTicks(IAxis axis, AxisScale scale)
    {
        if (!scale.IsLogarithmic)
        {
            return;
        }

        double middle = axis.Range.Center;
        double half = Math.Max(LeastDecades, axis.Range.Span) / 2;
        axis.Min = middle - half;
        axis.Max = middle + half;
        double[] ticks = scale.Ticks(middle - half, middle + half);
        axis.TickGenerator = new NumericManual(Array.ConvertAll(ticks, scale.Place), Array.ConvertAll(ticks, TickText));
    }

    private static string TickText(double value) =>
        value.ToString(value == 0 || Math.Abs(value) is >= 1e-3 and < 1e7 ? "#,0.###" : "0e0", CultureInfo.InvariantCulture);

    private Coordinates[] Placed(IEnumerable<(double X, double Y)> points) =>
        [.. points.Select(point => new Coordinates(XScale.Place(point.X), yScale.Place(point.Y)))];
}
