using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Light;

namespace Vbn.Navigation.Beacons;

/// <summary>Where a planet lies with a chance of 99.73%: Andreis et al. (2024), equation 21.</summary>
internal readonly record struct SearchEllipse(Pixel Centre, PixelCovariance Covariance)
{
    /// <summary>χ² with two degrees of freedom at 0.9973.</summary>
    private const double ChiSquared = 11.8292;

    public double SemiMajorPx => Math.Sqrt(ChiSquared * (MeanVariance + HalfSpread));

    public double SemiMinorPx => Math.Sqrt(ChiSquared * Math.Max(0, MeanVariance - HalfSpread));

    /// <summary>Of the major axis, from x towards y.</summary>
    public Angle Orientation => Angle.FromRadians(Math.Atan2(2 * Covariance.XY, Covariance.XX - Covariance.YY) / 2);

    private double MeanVariance => (Covariance.XX + Covariance.YY) / 2;

    private double HalfSpread => double.Hypot((Covariance.XX - Covariance.YY) / 2, Covariance.XY);

    public static SearchEllipse WithAxes(Pixel centre, double semiMajorPx, double semiMinorPx, Angle orientation)
    {
        (double sin, double cos) = Math.SinCos(orientation.Radians);
        double along = semiMajorPx * semiMajorPx / ChiSquared;
        double across = semiMinorPx * semiMinorPx / ChiSquared;
        return new(
            centre, new(along * cos * cos + across * sin * sin, (along - across) * sin * cos, along * sin * sin + across * cos * cos));
    }

    /// <summary>Points around the edge, the last on the first.</summary>
    public Pixel[] Outline(int segments = 72)
    {
        (double sin, double cos) = Math.SinCos(Orientation.Radians);
        var points = new Pixel[segments + 1];
        for (int index = 0; index <= segments; index++)
        {
            double along = SemiMajorPx * Math.Cos(Math.Tau * index / segments),
                across = SemiMinorPx * Math.Sin(Math.Tau * index / segments);
            points[index] = Centre + new Pixel(along * cos - across * sin, along * sin + across * cos);
        }

        return points;
    }

    /// <summary>The chance of lying in an image, with the two axes taken as independent.</summary>
    public double ChanceWithin(int width, int height)
    {
        static double Within(double centre, double variance, int size) =>
            (ErrorFunction.At((size - 0.5 - centre) / Math.Sqrt(2 * variance))
                + ErrorFunction.At((centre + 0.5) / Math.Sqrt(2 * variance))) / 2;
        return Within(Centre.X, Covariance.XX, width) * Within(Centre.Y, Covariance.YY, height);
    }

    /// <summary>Whether any part of it lies in an image.</summary>
    public bool Reaches(int width, int height)
    {
        (Pixel centre, PixelCovariance spread) = this;
        (double left, double right, double top, double bottom) = (-0.5, width - 0.5, -0.5, height - 0.5);

        // The likeliest point of a line is the mean given that line. If the centre is in the image, so is the likeliest of its column.
        Pixel InColumn(double x) => new(x, Math.Clamp(centre.Y + spread.XY / spread.XX * (x - centre.X), top, bottom));
        Pixel InRow(double y) => new(Math.Clamp(centre.X + spread.XY / spread.YY * (y - centre.Y), left, right), y);
        return Contains(InColumn(Math.Clamp(centre.X, left, right))) || Contains(InRow(Math.Clamp(centre.Y, top, bottom)));
    }

    public bool Contains(Pixel pixel) => Covariance.MahalanobisSquared(pixel - Centre) <= ChiSquared;
}
