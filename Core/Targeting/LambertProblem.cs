namespace Vbn.Core.Targeting;

/// <summary>The two-body arc between two places in a given time, by universal variables (Bate, Mueller and White 1971).</summary>
internal static class LambertProblem
{
    /// <summary>The variable z is the square of the change in eccentric anomaly. Below this bound the arc is a straight dash.</summary>
    private const double LeastZ = -4000;
    private const int Bisections = 200;

    /// <summary>Nearer to 0° or 180° than this, in radians, the two places do not fix the arc's plane.</summary>
    private const double InLineRad = 1e-6;

    /// <summary>The velocities at both ends of the arc of less than one revolution.</summary>
    /// <param name="north">The arc goes anticlockwise as seen from this side.</param>
    /// <returns>Null where the places are in line with the centre.</returns>
    public static (Vec3 DepartureKmS, Vec3 ArrivalKmS)? Solve(Vec3 fromKm, Vec3 toKm, double flightS, double gmKm3S2, Vec3 north)
    {
        double angleRad = fromKm.AngleTo(toKm).Radians;
        if (Math.Sin(angleRad) < InLineRad)
        {
            return null;
        }

        double shortWay = fromKm.Cross(toKm).Dot(north) >= 0 ? 1 : -1;
        double a = shortWay * Math.Sqrt(fromKm.Length * toKm.Length * (1 + Math.Cos(angleRad)));
        double Y(double z) => fromKm.Length + toKm.Length + a * (z * StumpffS(z) - 1) / Math.Sqrt(StumpffC(z));

        // The time of flight grows with z. Where y is negative there is no arc, and z must grow too.
        double low = LeastZ, high = Math.Tau * Math.Tau;
        for (int step = 0; step < Bisections; step++)
        {
            double z = (low + high) / 2;
            double timeS = (Math.Pow(Y(z) / StumpffC(z), 1.5) * StumpffS(z) + a * Math.Sqrt(Y(z))) / Math.Sqrt(gmKm3S2);
            if (timeS > flightS)
            {
                high = z;
            }
            else
            {
                low = z;
            }
        }

        double y = Y(high);
        double f = 1 - y / fromKm.Length, g = a * Math.Sqrt(y / gmKm3S2), gRate = 1 - y / toKm.Length;
        return ((toKm - f * fromKm) / g, (gRate * toKm - fromKm) / g);
    }

    private static double StumpffC(double z) => z switch
    {
        > 1e-4 => (1 - Math.Cos(Math.Sqrt(z))) / z,
        < -1e-4 => (1 - Math.Cosh(Math.Sqrt(-z))) / z,
        _ => 1 / 2.0 - z / 24,
    };

    private static double StumpffS(double z) => z switch
    {
        > 1e-4 => (Math.Sqrt(z) - Math.Sin(Math.Sqrt(z))) / Math.Pow(z, 1.5),
        < -1e-4 => (Math.Sinh(Math.Sqrt(-z)) - Math.Sqrt(-z)) / Math.Pow(-z, 1.5),
        _ => 1 / 6.0 - z / 120,
    };
}
