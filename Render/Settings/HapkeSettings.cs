using Vbn.Core.Settings;

namespace Vbn.Render.Settings;

/// <summary>The <c>[sky.hapke]</c> table. The defaults are those of an average stony asteroid (Helfenstein and Veverka 1989).</summary>
internal sealed record HapkeSettings
{
    /// <summary>Of single scattering, w. It shapes the shading only, as the body's magnitude sets its brightness.</summary>
    [Within(0.001, 1)]
    public double Albedo { get; init; } = 0.23;

    /// <summary>The g of a Henyey–Greenstein phase function. Below zero, grains scatter backwards.</summary>
    [Within(-0.95, 0.95)]
    public double Asymmetry { get; init; } = -0.27;

    /// <summary>B₀.</summary>
    [Within(0, 10)]
    public double SurgeAmplitude { get; init; } = 1.6;

    /// <summary>h.</summary>
    [Within(1e-4, 1)]
    public double SurgeWidth { get; init; } = 0.08;

    /// <summary>The mean slope of ground that is not resolved.</summary>
    [Within(0, 60)]
    public double RoughnessDeg { get; init; } = 20;
}
