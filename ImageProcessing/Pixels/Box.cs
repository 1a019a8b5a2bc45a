using Vbn.Core;

namespace Vbn.ImageProcessing.Pixels;

/// <summary>A rectangle of pixels, edges included.</summary>
internal readonly record struct Box(int Left, int Top, int Right, int Bottom)
{
    public int LongerSide => Math.Max(Right - Left, Bottom - Top) + 1;

    public int ShorterSide => Math.Min(Right - Left, Bottom - Top) + 1;

    public static Box At(int pixel, int width)
    {
        (int y, int x) = Math.DivRem(pixel, width);
        return new(x, y, x, y);
    }

    public bool IsWithin(double marginPx, Pixel place) =>
        place.X >= Left - marginPx && place.X <= Right + marginPx && place.Y >= Top - marginPx && place.Y <= Bottom + marginPx;

    /// <summary>Of a frame's counts.</summary>
    public double SumOf(Frame frame)
    {
        double sum = 0;
        for (int y = Top; y <= Bottom; y++)
        {
            for (int x = Left; x <= Right; x++)
            {
                sum += frame[x, y];
            }
        }

        return sum;
    }

    public Box Including(Box other) =>
        new(Math.Min(Left, other.Left), Math.Min(Top, other.Top), Math.Max(Right, other.Right), Math.Max(Bottom, other.Bottom));

    public Box Grown(int margin, Frame frame) => new(
        Math.Max(0, Left - margin), Math.Max(0, Top - margin), Math.Min(frame.Width - 1, Right + margin),
        Math.Min(frame.Height - 1, Bottom + margin));
}
