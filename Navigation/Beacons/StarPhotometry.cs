using MathNet.Numerics.Statistics;
using Vbn.Core;
using Vbn.Core.Light;

namespace Vbn.Navigation.Beacons;

/// <summary>How far a frame's brightnesses can be believed, as its own stars show.</summary>
/// <param name="ScatterMagnitudes">Of the stars about their catalogue magnitudes.</param>
/// <param name="BrightestFluxDn">Of the brightest star. Nothing shows that the detector is still linear above it.</param>
internal readonly record struct StarPhotometry(double ScatterMagnitudes, double BrightestFluxDn)
{
    /// <summary>For a frame whose stars are not known.</summary>
    public static StarPhotometry Unknown => new(0, double.PositiveInfinity);

    public static StarPhotometry Of(IReadOnlyList<(double Magnitude, double FluxDn)> stars, double zeroPointMagnitude)
    {
        if (stars.Count == 0)
        {
            return Unknown;
        }

        double medianOff = stars.Select(star => Math.Abs(Magnitudes.OfFlux(star.FluxDn, zeroPointMagnitude) - star.Magnitude)).Median();
        return new(double.IsFinite(medianOff) ? Constants.SigmasPerMedianDeviation * medianOff : 0, stars.Max(star => star.FluxDn));
    }
}
