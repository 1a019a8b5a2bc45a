using ScottPlot;
using SkiaSharp;

namespace Vbn.Reports.Plots;

/// <summary>A dashed line's key in a legend. The library's own loses its dashes in SVG, and then complains on the terminal.</summary>
internal sealed class DashedKey(Color colour, float width) : IMarker
{
    private const float DashPx = 4, PitchPx = 7;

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
