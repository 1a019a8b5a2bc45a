using SkiaSharp;

namespace Vbn.Reports.Frames;

internal enum Mark
{
    Star,
    Spike,
    Rejected,
    Predicted,
    Chosen,
    Truth,
    Outline,
    Limb,
    LimbSetAside,
    Track,
    TrackSetAside,
}

/// <summary>Draws an overlay's symbols and text. Marks differ in shape as well as in colour.</summary>
internal sealed class Marks(SKCanvas canvas) : IDisposable
{
    public static readonly SKColor TextColour = new(0xE8, 0xEC, 0xF1);

    private readonly SKPaint pen = new() { IsAntialias = true, Style = SKPaintStyle.Stroke, StrokeWidth = 1.8f };
    private readonly SKPaint ink = new() { IsAntialias = true };
    private readonly SKFont font = new(Assets.Typeface);

    public static SKColor Colour(Mark mark) => SKColor.Parse(mark switch
    {
        Mark.Star or Mark.Limb => "#3ddc84",
        Mark.Spike => "#ffd54a",
        Mark.Track => "#7df9ff",
        Mark.Rejected or Mark.LimbSetAside or Mark.TrackSetAside => "#ff6b5e",
        Mark.Predicted => "#35b8ff",
        Mark.Chosen or Mark.Outline => "#ff9d2e",
        _ => "#ff4fd8",
    });

    public void Draw(Mark mark, SKPoint at)
    {
        pen.Color = Colour(mark);
        switch (mark)
        {
            case Mark.Star or Mark.Chosen:
                canvas.DrawCircle(at, mark == Mark.Star ? 8 : 13, pen);
                break;
            case Mark.Limb:
                canvas.DrawCircle(at, 1.2f, pen);
                break;
            case Mark.LimbSetAside:
                canvas.DrawRect(at.X - 2.5f, at.Y - 2.5f, 5, 5, pen);
                break;
            case Mark.Track or Mark.TrackSetAside:
                canvas.DrawCircle(at, 3.5f, pen);
                break;
            case Mark.Outline:
                Path([at - new SKPoint(10, 0), at + new SKPoint(10, 0)], pen.Color);
                break;
            case Mark.Spike:
                canvas.DrawRect(at.X - 7, at.Y - 7, 14, 14, pen);
                break;
            case Mark.Rejected:
                Path([at + new SKPoint(0, -10), at + new SKPoint(10, 0), at + new SKPoint(0, 10),
                    at + new SKPoint(-10, 0), at + new SKPoint(0, -10)], pen.Color);
                break;
            default:
                SKPoint arm = mark == Mark.Truth ? new(10, 0) : new(7, 7), across = new(-arm.Y, arm.X);
                Path([at - arm, at + arm], pen.Color);
                Path([at - across, at + across], pen.Color);
                break;
        }
    }

    public void Path(SKPoint[] points, SKColor colour)
    {
        pen.Color = colour;
        canvas.DrawPoints(SKPointMode.Polygon, points, pen);
    }

    /// <summary><paramref name="at"/> is level with the middle of the letters.</summary>
    public void Text(string text, SKPoint at, SKColor colour, float size = 16, SKTextAlign align = SKTextAlign.Left)
    {
        (ink.Color, font.Size) = (colour, size);
        canvas.DrawText(text, at.X, at.Y + 0.36f * size, align, font, ink);
    }

    public void Dispose()
    {
        pen.Dispose();
        ink.Dispose();
        font.Dispose();
    }
}
