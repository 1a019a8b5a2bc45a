using SkiaSharp;
using Vbn.ImageProcessing.Limb;
using Vbn.Pipeline.Techniques;

namespace Vbn.Reports.Frames;

/// <summary>A plot of how far each measured place on a limb is outside the fitted outline, in their order round it.</summary>
internal static class LimbPanel
{
    /// <summary>The plot reaches this many times the RMS to each side. A point beyond that is drawn at the border.</summary>
    private const double ReachInRms = 4;

    public static void Draw(Marks marks, LimbSighting limb, SKRect area)
    {
        double reachPx = ReachInRms * Math.Max(limb.RmsPx, 0.005);
        SKColor faint = Marks.TextColour.WithAlpha(90);
        marks.Path([new(area.Left, area.MidY), new(area.Right, area.MidY)], Marks.Colour(Mark.Outline));
        marks.Path(
            [area.Location, new(area.Right, area.Top), new(area.Right, area.Bottom), new(area.Left, area.Bottom), area.Location], faint);
        marks.Text($"+{reachPx:0.00} px, outside", new(area.Left + 6, area.Top + 12), Marks.TextColour, 12);
        marks.Text($"−{reachPx:0.00} px, inside", new(area.Left + 6, area.Bottom - 12), Marks.TextColour, 12);
        string order = limb.IsOfShape ? "round the body" : "along the lit limb";
        marks.Text(order, new(area.MidX, area.Bottom + 14), Marks.TextColour, 12, SKTextAlign.Center);
        foreach ((int index, LimbResidual point) in limb.Points.Index())
        {
            float x = area.Left + area.Width * (index + 0.5f) / limb.Points.Count;
            float y = area.MidY - area.Height / 2 * (float)Math.Clamp(point.ResidualPx / reachPx, -1, 1);
            marks.Draw(point.IsUsed ? Mark.Limb : Mark.LimbSetAside, new(x, y));
        }
    }
}
