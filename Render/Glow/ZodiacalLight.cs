using Vbn.Core;

namespace Vbn.Render.Glow;

/// <summary>
/// Sunlight on the dust between the planets. The dust thins as r^−1.3 from the Sun and as exp(−2.7 |sin β|) from the ecliptic, and
/// scatters by two Henyey–Greenstein terms. So the sky has one shape from anywhere in the ecliptic, and dims as r^−2.3. The 2.7 and the
/// terms are fitted to table 17 of Leinert et al. (1998), which they give within 20% from 15° outwards.
/// </summary>
internal static class ZodiacalLight
{
    /// <summary>At the ecliptic's pole, from 1 au.</summary>
    private const double PoleMagArcsec2 = 23.3;

    private const double RadialPower = 1.3, Flattening = 2.7;

    /// <summary>The table's steps in the angle from the Sun and in the angle about it. Nearer than the first, it stays level.</summary>
    private const int ElongationSteps = 90, ClockSteps = 18;

    private static readonly (double Weight, double Asymmetry)[] Scattering = [(0.63, 0.49), (0.37, -0.37)];
    private static readonly Vec3 EclipticPole = Rotation.EclipticToIcrf * Vec3.UnitZ;
    private static readonly Lazy<double[,]> Logarithms = new(Tabulated);

    /// <summary>The light of a steradian along each unit ICRF direction, in stars of V = 0.</summary>
    public static Func<Vec3, double> From(Vec3 fromSunKm)
    {
        Vec3 toSun = -fromSunKm.Normalized();
        Vec3 sideways = toSun.Cross(EclipticPole).Length > 0 ? toSun.Cross(EclipticPole).Normalized() : Vec3.UnitX;
        Vec3 up = sideways.Cross(toSun);
        double dimming = Math.Pow(fromSunKm.Length / Constants.AstronomicalUnitKm, -1 - RadialPower)
            * Math.Exp(-Flattening * Math.Abs(toSun.Dot(EclipticPole)));
        double ofPole = dimming * EvenGlow.Radiance(PoleMagArcsec2);
        return direction => ofPole * Shape(
            Math.Acos(Math.Clamp(direction.Dot(toSun), -1, 1)), Math.Atan2(Math.Abs(direction.Dot(up)), Math.Abs(direction.Dot(sideways))));
    }

    private static double Shape(double elongationRad, double clockRad)
    {
        double[,] table = Logarithms.Value;
        double row = Math.Clamp(elongationRad / Math.PI * ElongationSteps, 1, ElongationSteps - 1.001);
        double column = Math.Min(clockRad / (Math.PI / 2) * ClockSteps, ClockSteps - 1e-3);
        double Along(int at) => double.Lerp(table[at, (int)column], table[at, (int)column + 1], column % 1);
        return Math.Exp(double.Lerp(Along((int)row), Along((int)row + 1), row % 1));
    }

    private static double[,] Tabulated()
    {
        double ofPole = AlongSight(Math.PI / 2, Math.PI / 2);
        double[,] table = new double[ElongationSteps, ClockSteps + 1];
        for (int row = 1; row < ElongationSteps; row++)
        {
            for (int column = 0; column <= ClockSteps; column++)
            {
                table[row, column] = Math.Log(AlongSight(Math.PI * row / ElongationSteps, Math.PI / 2 * column / ClockSteps) / ofPole);
            }
        }

        return table;
    }

    /// <summary>The sum along a line of sight, taken over the angle through which the light is scattered.</summary>
    private static double AlongSight(double elongationRad, double clockRad)
    {
        const int Steps = 48;
        double stepRad = (Math.PI - elongationRad) / Steps;
        double sum = 0;
        for (int step = 0; step < Steps; step++)
        {
            double scatteredRad = elongationRad + (step + 0.5) * stepRad;
            double sinLatitude = Math.Sin(scatteredRad - elongationRad) * Math.Sin(clockRad);
            sum += Math.Pow(Math.Sin(scatteredRad), RadialPower) * Math.Exp(-Flattening * sinLatitude) * Phase(Math.Cos(scatteredRad));
        }

        return sum * stepRad / Math.Pow(Math.Sin(elongationRad), 1 + RadialPower);
    }

    private static double Phase(double cosScattered) => Scattering.Sum(term =>
    {
        double square = term.Asymmetry * term.Asymmetry;
        return term.Weight * (1 - square) / Math.Pow(1 + square - 2 * term.Asymmetry * cosScattered, 1.5);
    });
}

internal static class EvenGlow
{
    /// <summary>The light of a steradian, in stars of V = 0.</summary>
    public static double Radiance(double magArcsec2) => Math.Pow(10, -0.4 * magArcsec2) / Math.Pow(Angle.FromArcseconds(1).Radians, 2);
}
