using Vbn.Core.Light;
using Vbn.Render.Settings;

namespace Vbn.Render.Bodies;

/// <summary>How bright sunlit ground looks. Each law is 1 for ground that faces both the Sun and the camera.</summary>
internal sealed class ReflectanceLaw(Reflectance kind, HapkeSettings? hapke = null)
{
    /// <summary>Near Mars's in red light.</summary>
    private const double MinnaertExponent = 0.7;

    /// <summary>Minnaert's law is infinite on the limb itself, which no rough surface is.</summary>
    private const double LeastEmission = 0.02;

    private readonly HapkeLaw? regolith = kind == Reflectance.Hapke ? new(hapke ?? new()) : null;

    /// <summary>From the cosines of incidence, emission and phase.</summary>
    public double Brightness(double incidence, double emission, double phase) => kind switch
    {
        Reflectance.Lambert => incidence,
        Reflectance.LommelSeeliger => 2 * (incidence / (incidence + emission)),
        Reflectance.LunarLambert => incidence / 2 + incidence / (incidence + emission),
        Reflectance.Minnaert => Math.Pow(incidence, MinnaertExponent) * Math.Pow(Math.Max(emission, LeastEmission), MinnaertExponent - 1),
        _ => regolith!.Brightness(incidence, emission, phase),
    };
}
