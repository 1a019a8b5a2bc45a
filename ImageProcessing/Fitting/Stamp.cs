using Vbn.Core;

namespace Vbn.ImageProcessing;

/// <summary>The pixels around a bright spike, kept so that it can be fitted once it is known what it is.</summary>
/// <param name="Spike">Where its centroid is.</param>
/// <param name="Values">Row by row. NaN where a pixel is saturated or masked.</param>
internal sealed record Stamp(Pixel Spike, int Left, int Top, int Width, float[] Values)
{
    private const int MarginPx = 9;
    private const int MaxRadiusPx = 40;

    public static Stamp Around(Pixel spike, Frame frame, double saturationDn, SpotShape shape)
    {
        (int column, int row) = (Math.Clamp((int)Math.Round(spike.X), 0, frame.Width - 1),
            Math.Clamp((int)Math.Round(spike.Y), 0, frame.Height - 1));
        Box Square(int radiusPx) => new Box(column, row, column, row).Grown(radiusPx, frame);
        int coreRadiusPx = 0;
        while (coreRadiusPx < MaxRadiusPx && Square(coreRadiusPx + 1) is var box
            && Math.Max(frame.Value(box.Left, row), frame.Value(box.Right, row)) >= saturationDn
            && Math.Max(frame.Value(column, box.Top), frame.Value(column, box.Bottom)) >= saturationDn)
        {
            coreRadiusPx++;
        }

        (int left, int top, int right, int bottom) = Square(
            Math.Min(MaxRadiusPx, coreRadiusPx + Math.Max(MarginPx, (int)(6 * shape.SigmaPx))));
        return new(spike, left, top, right - left + 1,
        [
            .. from y in Enumerable.Range(top, bottom - top + 1)
               from x in Enumerable.Range(left, right - left + 1)
               select frame.Value(x, y) >= saturationDn ? float.NaN : (float)frame.Value(x, y),
        ]);
    }

    public Pixel PlaceOf(int index) => new(Left + index % Width, Top + index / Width);
}
