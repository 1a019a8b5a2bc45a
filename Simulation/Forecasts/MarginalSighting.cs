using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Simulation.Events;

namespace Vbn.Simulation.Forecasts;

/// <summary>
/// A body at the detector's limit shows in some frames and not in others. A forecast that hung on one frame's luck could swing tenfold,
/// so it learns the chance from several, and gives the mean of the covariances with and without the sighting (Sinopoli et al. 2004).
/// </summary>
internal static class MarginalSighting
{
    /// <summary>These give a chance to within about an eighth.</summary>
    private const int Frames = 16;

    /// <summary>
    /// No detector finds a body below the first ratio. The paper's fixed threshold, the least keen, needs nearly the second.
    /// </summary>
    private const double LeastSnr = 5, MostSnr = 50;

    /// <summary>A body that is wider than a pixel is faint only because the camera has shortened its exposure to suit it.</summary>
    public static bool IsIn(CaseForecast frame) => frame.Row?.Of(frame.Row.Target) is { Snr: > LeastSnr and < MostSnr, SizePx: not > 1 };

    /// <summary>What each case should make of a frame.</summary>
    /// <param name="first">What each made of one.</param>
    /// <param name="another">Gives the same for one more, with its own noise and pointing error.</param>
    public static CaseForecast[] Forecast(Body target, CaseForecast[] first, Func<CaseForecast[]> another)
    {
        if (!first.Any(IsIn))
        {
            return first;
        }

        CaseForecast[][] frames = [first, .. Enumerable.Range(1, Frames - 1).Select(_ => another())];
        return [.. first.Select((_, place) => Typical(target, [.. frames.Select(ofCases => ofCases[place])]))];
    }

    /// <summary>The same observation, made so noisy that it shrinks a covariance only as much as it does on average.</summary>
    public static ExpectedObservation OnAverage(this ExpectedObservation expected, StateSnapshot state, Ephemeris ephemeris)
    {
        if (expected is not { Chance: < 1, Observation: PixelObservation point })
        {
            return expected;
        }

        // The mean is P − p K S Kᵀ, which an innovation's covariance of S / p gives.
        Measurement measurement = point.Linearised(state.Values, ephemeris);
        Matrix<double> predicted = measurement.Jacobian.Times(state.Covariance.TimesTransposed(measurement.Jacobian));
        Matrix<double> added = (1 / expected.Chance - 1) * (predicted + measurement.Noise);
        return new(point with { Noise = point.Noise + new PixelCovariance(added[0, 0], added[0, 1], added[1, 1]) });
    }

    /// <summary>It counts as a miss if most of its frames do.</summary>
    private static CaseForecast Typical(Body target, CaseForecast[] frames)
    {
        CaseForecast[] seen = [.. frames.Where(frame => frame.Observations.Any(one => one.IsOf(target)))];
        double chance = (double)seen.Length / frames.Length;
        CaseForecast typical = chance >= 0.5 ? seen[0] : frames.First(frame => !seen.Contains(frame));
        IEnumerable<ExpectedObservation> observations = (seen.FirstOrDefault() ?? typical).Observations;
        return typical with { Observations = [.. observations.Select(one => one.IsOf(target) ? one with { Chance = chance } : one)] };
    }
}
