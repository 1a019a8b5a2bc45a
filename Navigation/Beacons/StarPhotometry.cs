using MathNet.Numerics.Statistics;

namespace Vbn.Navigation;

/// <summary>How far a frame's brightnesses can be believed, as its own stars show.</summary>
/// <param name="ScatterMagnitudes">Of the stars about their catalogue magnitudes.</param>
/// <param name="BrightestFluxDn">Of the brightest star. Nothing shows that the detector is still linear above it.</param>
internal readonly record struct StarPhotometry(double ScatterMagnitudes, double BrightestFluxDn)
{
    private const double SigmasPerMedianDeviation = 1.4826;

    /// <summary>For a frame whose stars are not known.</summary>
    public static StarPhotometry Unknown => new(0, double.PositiveInfinity);

    public static StarPhotometry Of(IReadOnlyList<(double Magnitude, double FluxDn)> stars, double zeroPointMagnitude)
    {
        if (stars.Count == 0)
        {
            return Unknown;
        }

        double medianOff = stars.Select(star => Math.Abs(zeroPointMagnitude - 2.5 * Math.Log10(star.FluxDn) - star.Magnitude)).Median();
        return new(double.IsFinite(medianOff) ? SigmasPerMedianDeviation * medianOff : 0, stars.Max(star => star.FluxDn));
    }
}
