using Vbn.Core.Light;

namespace Vbn.Render.Bodies;

internal static class ReflectanceLaws
{
    /// <summary>Near Mars's in red light.</summary>
    private const double MinnaertExponent = 0.7;

    /// <summary>Minnaert's law is infinite on the limb itself, which no rough surface is.</summary>
    private const double LeastEmission = 0.02;

    /// <summary>From the cosines of incidence and emission. Each law is 1 where both are.</summary>
    public static double Brightness(this Reflectance law, double incidence, double emission) => law switch
    {
        Reflectance.Lambert => incidence,
        Reflectance.LommelSeeliger => 2 * (incidence / (incidence + emission)),
        Reflectance.LunarLambert => incidence / 2 + incidence / (incidence + emission),
        _ => Math.Pow(incidence, MinnaertExponent) * Math.Pow(Math.Max(emission, LeastEmission), MinnaertExponent - 1),
    };
}
