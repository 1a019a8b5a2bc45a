namespace Vbn.Core.Camera;

/// <summary>The Brown–Conrady model in OpenCV's order. It acts on the plane z = 1.</summary>
internal readonly record struct Distortion(double K1, double K2 = 0, double P1 = 0, double P2 = 0, double K3 = 0)
{
    private const int MaxIterations = 30;

    /// <summary>In focal lengths: a little above the rounding of a double.</summary>
    private const double Tolerance = 1e-14;

    public (double X, double Y) Apply(double x, double y)
    {
        double r2 = x * x + y * y, radial = Radial(r2);
        return (x * radial + 2 * P1 * x * y + P2 * (r2 + 2 * x * x), y * radial + P1 * (r2 + 2 * y * y) + 2 * P2 * x * y);
    }

    /// <summary>The derivative of <see cref="Apply"/>, which is symmetric.</summary>
    public (double XX, double XY, double YY) Derivative(double x, double y)
    {
        double r2 = x * x + y * y, radial = Radial(r2), slope = 2 * (K1 + r2 * (2 * K2 + 3 * K3 * r2));
        return (
            radial + slope * x * x + 2 * P1 * y + 6 * P2 * x,
            slope * x * y + 2 * P1 * x + 2 * P2 * y,
            radial + slope * y * y + 6 * P1 * y + 2 * P2 * x);
    }

    /// <summary>Inverts <see cref="Apply"/> by Newton's method. NaN where the model folds over and has no inverse.</summary>
    public (double X, double Y) Remove(double distortedX, double distortedY)
    {
        (double x, double y) = (distortedX, distortedY);
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            (double atX, double atY) = Apply(x, y);
            (double errorX, double errorY) = (atX - distortedX, atY - distortedY);
            (double xx, double xy, double yy) = Derivative(x, y);
            double determinant = xx * yy - xy * xy;
            if (determinant <= 0 || xx <= 0)
            {
                break;
            }

            if (Math.Abs(errorX) + Math.Abs(errorY) < Tolerance)
            {
                return (x, y);
            }

            x -= (yy * errorX - xy * errorY) / determinant;
            y -= (xx * errorY - xy * errorX) / determinant;
        }

        return (double.NaN, double.NaN);
    }

    private double Radial(double r2) => 1 + r2 * (K1 + r2 * (K2 + r2 * K3));
}
