using MathNet.Numerics;
using Vbn.Core.Geometry;

namespace Vbn.Core.Bodies;

/// <summary>A body's V magnitude at 1 au from the Sun and from the observer.</summary>
internal delegate double PhaseLaw(Illumination illumination);

/// <summary>How a body is lit and seen. Both vectors end at the body.</summary>
internal readonly record struct Illumination(Vec3 FromSunKm, Vec3 FromObserverKm, double PhaseDeg)
{
    /// <summary>Both positions are from the Sun.</summary>
    public static Illumination Of(Vec3 bodyKm, Vec3 observerKm) =>
        new(bodyKm, bodyKm - observerKm, bodyKm.AngleTo(bodyKm - observerKm).Degrees);
}

/// <summary>
/// The planets' laws of Mallama and Hilton (2018), and the Moon's of Allen (1973). The rotation and seasons of Mars and the latitude
/// term of Uranus, each under 0.1 mag, are left out. Past its measured phases, a law continues as a Lambert sphere.
/// </summary>
internal static class PhaseLaws
{
    /// <summary>The G of the H–G law for a body whose own is not known.</summary>
    public const double UsualSlope = 0.15;

    private static readonly Vec3 SaturnPole = Sky.Direction(Angle.FromDegrees(40.589), Angle.FromDegrees(83.537));

    public static double Mercury(Illumination lit) =>
        Polynomial.Evaluate(lit.PhaseDeg, -0.613, 6.3280e-2, -1.6336e-3, 3.3644e-5, -3.4265e-7, 1.6893e-9, -3.0334e-12);

    public static double Venus(Illumination lit) => lit.PhaseDeg < 163.7
        ? Polynomial.Evaluate(lit.PhaseDeg, -4.384, -1.044e-3, 3.687e-4, -2.814e-6, 8.938e-9)
        : Polynomial.Evaluate(lit.PhaseDeg, 236.05828, -2.81914, 8.39034e-3);

    public static double Earth(Illumination lit) => Polynomial.Evaluate(lit.PhaseDeg, -3.99, -1.060e-3, 2.054e-4);

    public static double Moon(Illumination lit) =>
        MeasuredTo(160, lit.PhaseDeg, phase => Polynomial.Evaluate(phase, 0.21, 0.026, 0, 0, 4e-9));

    public static double Mars(Illumination lit) => lit.PhaseDeg <= 50
        ? Polynomial.Evaluate(lit.PhaseDeg, -1.601, 2.267e-2, -1.302e-4)
        : MeasuredTo(120, lit.PhaseDeg, phase => Polynomial.Evaluate(phase, -0.367, -2.573e-2, 3.445e-4));

    public static double Jupiter(Illumination lit) => lit.PhaseDeg <= 12
        ? Polynomial.Evaluate(lit.PhaseDeg, -9.395, -3.7e-4, 6.16e-4)
        : MeasuredTo(150, lit.PhaseDeg, JupiterAtLargePhase);

    /// <summary>The law with rings holds to 6.5°. Beyond that, the globe's law carries on from it.</summary>
    public static double Saturn(Illumination lit)
    {
        static double Globe(double phase) => Polynomial.Evaluate(phase, -8.94, 2.446e-4, 2.672e-4, -1.505e-6, 4.767e-9);

        double sunLatitude = Math.Asin(lit.FromSunKm.Normalized().Dot(SaturnPole));
        double observerLatitude = Math.Asin(lit.FromObserverKm.Normalized().Dot(SaturnPole));
        double sinTilt = Math.Sin(Math.Sqrt(Math.Max(0, sunLatitude * observerLatitude)));
        double ringPhaseDeg = Math.Min(lit.PhaseDeg, 6.5);
        double withRings = -8.914 - 1.825 * sinTilt + 0.026 * ringPhaseDeg - 0.378 * sinTilt * Math.Exp(-2.25 * ringPhaseDeg);
        return withRings + MeasuredTo(150, lit.PhaseDeg, Globe) - Globe(ringPhaseDeg);
    }

    public static double Uranus(Illumination lit) =>
        MeasuredTo(162, lit.PhaseDeg, phase => Polynomial.Evaluate(phase, -7.110, 6.587e-3, 1.045e-4));

    public static double Neptune(Illumination lit) =>
        MeasuredTo(133, lit.PhaseDeg, phase => Polynomial.Evaluate(phase, -7.00, 7.944e-3, 9.617e-5));

    /// <summary>The IAU's H–G law for bodies without air (Bowell et al. 1989).</summary>
    public static PhaseLaw Bowell(double absoluteMagnitude, double slope = UsualSlope) => lit =>
    {
        double tanHalfPhase = Math.Tan(double.DegreesToRadians(lit.PhaseDeg) / 2);
        double scatteredOnce = Math.Exp(-3.33 * Math.Pow(tanHalfPhase, 0.63));
        double scatteredOften = Math.Exp(-1.87 * Math.Pow(tanHalfPhase, 1.22));
        double reflected = (1 - slope) * scatteredOnce + slope * scatteredOften;
        return absoluteMagnitude - 2.5 * Math.Log10(Math.Max(reflected, 1e-12));
    };

    /// <summary>What a body loses by being other than 1 au from the Sun and from the observer.</summary>
    public static double OfDistances(Vec3 bodyKm, Vec3 observerKm) =>
        5 * Math.Log10(bodyKm.Length * (bodyKm - observerKm).Length / (Constants.AstronomicalUnitKm * Constants.AstronomicalUnitKm));

    /// <summary>The light of a Lambert sphere, which is π when it is full.</summary>
    public static double Lambert(double phaseDeg)
    {
        double phase = double.DegreesToRadians(phaseDeg);
        return Math.Max(1e-12, Math.Sin(phase) + (Math.PI - phase) * Math.Cos(phase));
    }

    private static double JupiterAtLargePhase(double phaseDeg) =>
        -9.428 - 2.5 * Math.Log10(Polynomial.Evaluate(phaseDeg / 180, 1, -1.507, -0.363, -0.062, 2.809, -1.876));

    private static double MeasuredTo(double limitDeg, double phaseDeg, Func<double, double> law) =>
        phaseDeg <= limitDeg ? law(phaseDeg) : law(limitDeg) - 2.5 * Math.Log10(Lambert(phaseDeg) / Lambert(limitDeg));
}
