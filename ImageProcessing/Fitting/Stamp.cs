using Vbn.Core;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing.Fitting;

/// <summary>The pixels around a bright spike, kept so that it can be fitted once it is known what it is.</summary>
/// <param name="Spike">Where its centroid is.</param>
/// <param name="Values">Row by row. NaN where a pixel is saturated or masked.</param>
internal sealed record Stamp(Pixel Spike, int Left, int Top, int Width, float[] Values)
{
    /// <summary>Beyond its saturated core a stamp reaches the larger of these, so that it holds the wings and some sky.</summary>
    private const int MarginPx = 9, MarginSigmas = 6;

    /// <summary>A larger spot is a disc, and too costly to fit as a point.</summary>
    private const int MaxRadiusPx = 40;

    public int Height => Values.Length / Width;

    /// <summary>From its middle to its corners.</summary>
    public double ReachPx => Width / Math.Sqrt(2);

    public static Stamp Around(Pixel spike, Frame frame, double saturationDn, SpotShape shape)
    {
        int column = Math.Clamp((int)Math.Round(spike.X), 0, frame.Width - 1);
        int row = Math.Clamp((int)Math.Round(spike.Y), 0, frame.Height - 1);
        Box Square(int radiusPx) => new Box(column, row, column, row).Grown(radiusPx, frame);
        bool IsSaturatedOutTo(Box box) => Math.Max(frame.Value(box.Left, row), frame.Value(box.Right, row)) >= saturationDn
            && Math.Max(frame.Value(column, box.Top), frame.Value(column, box.Bottom)) >= saturationDn;

        int coreRadiusPx = 0;
        while (coreRadiusPx < MaxRadiusPx && IsSaturatedOutTo(Square(coreRadiusPx + 1)))
        {
            coreRadiusPx++;
        }

        int marginPx = Math.Max(MarginPx, (int)(MarginSigmas * shape.SigmaPx));
        (int left, int top, int right, int bottom) = Square(Math.Min(MaxRadiusPx, coreRadiusPx + marginPx));
        int width = right - left + 1;
        float[] values = new float[width * (bottom - top + 1)];
        for (int index = 0; index < values.Length; index++)
        {
            double value = frame.Value(left + index % width, top + index / width);
            values[index] = value >= saturationDn ? float.NaN : (float)value;
        }

        return new(spike, left, top, width, values);
    }

    public Pixel PlaceOf(int index) => new(Left + index % Width, Top + index / Width);
}
