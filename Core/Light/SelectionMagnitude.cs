using MathNet.Numerics;
using Vbn.Core.Bodies;

namespace Vbn.Core.Light;

/// <summary>The phase laws by which a planet may be judged bright enough to track.</summary>
internal enum MagnitudeLaw
{
    /// <summary>Mallama and Hilton (2018), by which planets are also drawn.</summary>
    Mallama,

    /// <summary>Andreis et al. (2022), equations 10 and 11. It makes a full planet 0.44 mag too faint.</summary>
    Andreis,

    /// <summary>Franzese et al. (2021), Table 4.</summary>
    Franzese,
}

internal static class SelectionMagnitude
{
    /// <summary>Null for a body that the law does not list. Both positions are from the Sun.</summary>
    public static double? Apparent(MagnitudeLaw law, Body planet, Vec3 planetKm, Vec3 observerKm)
    {
        Angle phase = planetKm.AngleTo(planetKm - observerKm);
        return PhaseLaws.OfDistances(planetKm, observerKm) + law switch
        {
            MagnitudeLaw.Andreis => AndreisAbsolute(planet) - 2.5 * Math.Log10(2 / (3 * Math.PI) * PhaseLaws.Lambert(phase.Degrees)),
            MagnitudeLaw.Franzese => Franzese(planet, phase.Degrees / 100),
            _ => null,
        };
    }

    private static double? AndreisAbsolute(Body planet) => planet.NaifId switch
    {
        199 => -0.613,
        299 => -4.384,
        399 => -3.99,
        499 => -1.601,
        599 => -9.395,
        699 => -8.914,
        799 => -7.110,
        899 => -7,
        _ => null,
    };

    /// <param name="phase">In hundreds of degrees.</param>
    private static double? Franzese(Body planet, double phase) => planet.NaifId switch
    {
        199 => Polynomial.Evaluate(phase, -0.36, 3.8, -2.73, 2.00),
        299 => Polynomial.Evaluate(phase, -4.29, 0.09, 2.39, -0.65),
        399 => -3.86 + 1.6 * phase,
        499 => -1.52 + 1.6 * phase,
        599 => -9.25 + 0.5 * phase,
        699 => -8.90 + 4.4 * phase,
        _ => null,
    };
}
