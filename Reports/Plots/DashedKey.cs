using ScottPlot;
using SkiaSharp;

namespace Vbn.Reports.Plots;

/// <summary>
/// Follows a dashed line, and is its key in the legend. Skia dashes only paths in SVG, and complains on the terminal of anything else
/// that is drawn with a dashed paint: the library's own key, or the next dot.
/// </summary>
internal sealed class DashedKey(string legend, Color colour, float width) : IPlottable, IMarker
{
    private const float DashPx = 4, PitchPx = 7;

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems =>
        [new() { LabelText = legend, Plottable = this, MarkerStyle = new(MarkerShape.FilledCircle, DashPx) { CustomRenderer = this } }];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp) => rp.Paint.SKPathEffect = null!;

    public void Render(SKCanvas canvas, Paint paint, Pixel center, float size, MarkerStyle markerStyle)
    {
        using var ink = new SKPaint { Color = colour.ToSKColor(), StrokeWidth = width, IsStroke = true };
        for (int dash = -1; dash <= 1; dash++)
        {
            float middle = center.X + dash * PitchPx;
            canvas.DrawLine(middle - DashPx / 2, center.Y, middle + DashPx / 2, center.Y, ink);
        }
    }
}
