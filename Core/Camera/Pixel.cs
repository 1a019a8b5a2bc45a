namespace Vbn.Core;

/// <summary>A place or an offset in an image: x is the column, y the row, and (0, 0) the centre of the first pixel.</summary>
public readonly record struct Pixel(double X, double Y)
{
    internal double LengthSquared => X * X + Y * Y;

    /// <summary>The distance from (0, 0).</summary>
    public double Length => Math.Sqrt(LengthSquared);

    /// <summary>The sum.</summary>
    public static Pixel operator +(Pixel left, Pixel right) => new(left.X + right.X, left.Y + right.Y);

    /// <summary>The offset scaled.</summary>
    public static Pixel operator *(double scale, Pixel pixel) => new(scale * pixel.X, scale * pixel.Y);

    /// <summary>The difference.</summary>
    public static Pixel operator -(Pixel left, Pixel right) => new(left.X - right.X, left.Y - right.Y);
}
