namespace Vbn.Core.Camera;

/// <summary>
/// OpenCV's fisheye model, after Kannala and Brandt (2006). A ray at θ from the boresight lands θ (1 + k1 θ² + k2 θ⁴ + k3 θ⁶ + k4 θ⁸)
/// focal lengths from the principal point.
/// </summary>
internal readonly record struct FisheyeDistortion(double K1, double K2, double K3, double K4)
{
    private const int MaxIterations = 30;

    /// <summary>In focal lengths: a little above the rounding of a double.</summary>
    private const double Tolerance = 1e-14;

    /// <summary>Closer to the boresight than this, the lens is a pinhole to the last bit.</summary>
    private const double OnAxisRad = 1e-9;

    /// <summary>From the first four places of a list of coefficients.</summary>
    public static FisheyeDistortion FromList(Distortion list) => new(list.K1, list.K2, list.P1, list.P2);

    public Distortion ToList() => new(K1, K2, K3, K4);

    /// <summary>In focal lengths from the principal point.</summary>
    public (double X, double Y) Project(Vec3 direction)
    {
        double across = Math.Sqrt(direction.X * direction.X + direction.Y * direction.Y);
        double scale = across == 0 ? 0 : Radius(Math.Atan2(across, direction.Z)) / across;
        return (scale * direction.X, scale * direction.Y);
    }

    /// <summary>The derivative of <see cref="Project"/>.</summary>
    public PixelJacobian Derivative(Vec3 direction)
    {
        double across = Math.Sqrt(direction.X * direction.X + direction.Y * direction.Y);
        double angle = Math.Atan2(across, direction.Z);
        if (angle < OnAxisRad)
        {
            return new(Vec3.UnitX / direction.Z, Vec3.UnitY / direction.Z);
        }

        var outwards = new Vec3(direction.X / across, direction.Y / across, 0);
        var around = new Vec3(-outwards.Y, outwards.X, 0);
        Vec3 ofRadius = Slope(angle) / direction.LengthSquared * (direction.Z * outwards - across * Vec3.UnitZ);
        Vec3 ofArc = Radius(angle) / across * around;
        return new(outwards.X * ofRadius + around.X * ofArc, outwards.Y * ofRadius + around.Y * ofArc);
    }

    /// <summary>Inverts <see cref="Project"/> by Newton's method. NaN where the model folds over, or looks backwards.</summary>
    public Vec3 Direction(double x, double y)
    {
        double radius = Math.Sqrt(x * x + y * y);
        if (radius == 0)
        {
            return Vec3.UnitZ;
        }

        double angle = Math.Min(radius, Math.PI / 2);
        for (int iteration = 0; iteration < MaxIterations && angle > 0 && Slope(angle) > 0; iteration++)
        {
            double error = Radius(angle) - radius;
            if (Math.Abs(error) < Tolerance && angle < Math.PI / 2)
            {
                double scale = Math.Sin(angle) / radius;
                return new(scale * x, scale * y, Math.Cos(angle));
            }

            angle -= error / Slope(angle);
        }

        return new(double.NaN, double.NaN, double.NaN);
    }

    private double Radius(double angle)
    {
        double square = angle * angle;
        return angle * (1 + square * (K1 + square * (K2 + square * (K3 + square * K4))));
    }

    private double Slope(double angle)
    {
        double square = angle * angle;
        return 1 + square * (3 * K1 + square * (5 * K2 + square * (7 * K3 + square * 9 * K4)));
    }
}
