namespace Vbn.Navigation.Integrity;

/// <summary>One Gaussian of a mixture over a fault's size.</summary>
/// <param name="Sigma">Of each component, as a share of the largest plausible size.</param>
internal readonly record struct SizeRung(double Sigma, double Weight);

/// <summary>
/// The prior on a fault's size. A fault is as likely to be small as large, so Gaussians that are each three times wider than the last
/// have equal weights, up to the largest plausible size. Beyond it their weights fall, but data can still bring them back.
/// </summary>
internal static class SizeLadder
{
    private const double Step = 3;

    /// <summary>The largest plausible size is two deviations of the widest plausible rung.</summary>
    private const double WidestPlausibleSigma = 0.5;

    private const int PlausibleRungs = 5, WiderRungs = 10;

    /// <summary>Each rung beyond has 3⁻³ of the last one's weight.</summary>
    private const double FallingPower = 3;

    /// <summary>The widest first.</summary>
    public static IReadOnlyList<SizeRung> Rungs { get; } =
    [
        .. from steps in Enumerable.Range(1 - PlausibleRungs, PlausibleRungs + WiderRungs).Reverse()
           let widening = Math.Pow(Step, steps)
           select new SizeRung(WidestPlausibleSigma * widening, Math.Min(1, Math.Pow(widening, -FallingPower)) / PlausibleRungs),
    ];

    /// <summary>What it costs an explanation, in χ², to need a fault of so many times the largest plausible size.</summary>
    public static double Implausibility(double size) => 2 * FallingPower * Math.Log(Math.Max(1, size));
}
