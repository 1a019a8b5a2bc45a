using Vbn.Core.Settings;

namespace Vbn.Core.Ephemerides;

/// <summary>An osculating ellipse about the Sun, on the J2000 ecliptic, as JPL publishes it.</summary>
internal sealed record OrbitalElements
{
    /// <summary>Ample for Newton's method, even at the highest eccentricity that is allowed.</summary>
    private const int KeplerIterations = 50;

    public required Epoch Epoch { get; init; }

    [Within(0.1, 1000)]
    public required double AAu { get; init; }

    [Within(0, 0.999)]
    public required double E { get; init; }

    [Within(0, 180)]
    public required double IDeg { get; init; }

    public required double NodeDeg { get; init; }

    public required double PeriapsisDeg { get; init; }

    public required double MeanAnomalyDeg { get; init; }

    public StateVector IcrfState()
    {
        // Newton's method on Kepler's equation converges from π for every ellipse.
        double meanAnomaly = Angle.FromDegrees(MeanAnomalyDeg).Wrapped().Radians;
        double eccentricAnomaly = Math.PI;
        for (int iteration = 0; iteration < KeplerIterations; iteration++)
        {
            eccentricAnomaly -= (eccentricAnomaly - E * Math.Sin(eccentricAnomaly) - meanAnomaly) / (1 - E * Math.Cos(eccentricAnomaly));
        }

        (double sin, double cos) = Math.SinCos(eccentricAnomaly);
        double axisKm = AAu * Constants.AstronomicalUnitKm;
        double axisRatio = Math.Sqrt(1 - E * E);
        var inPlane = new StateVector(
            axisKm * new Vec3(cos - E, axisRatio * sin, 0),
            Math.Sqrt(Body.Sun.GmKm3S2 / axisKm) / (1 - E * cos) * new Vec3(-sin, axisRatio * cos, 0));
        return Rotation.EclipticToIcrf * FromPerifocal(NodeDeg, IDeg, PeriapsisDeg) * inPlane;
    }

    /// <summary>From axes with x to the periapsis and z normal to the orbit, to those that the angles are measured on.</summary>
    public static Rotation FromPerifocal(double nodeDeg, double inclinationDeg, double periapsisDeg)
    {
        static Rotation Turn(double degrees, Vec3 axis) => Rotation.FromVector(double.DegreesToRadians(degrees) * axis);
        return Turn(nodeDeg, Vec3.UnitZ) * Turn(inclinationDeg, Vec3.UnitX) * Turn(periapsisDeg, Vec3.UnitZ);
    }
}
