using System.Runtime.InteropServices;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing.Mosaic;

/// <summary>The level and the scatter of some values, whatever their outliers.</summary>
/// <param name="Centre">The mean of the middle half.</param>
/// <param name="Sigma">From the interquartile range.</param>
internal readonly record struct SampleSpread(double Centre, double Sigma)
{
    private const double InterquartileRangeSigmas = 1.349;

    /// <summary>NaN is left out, and is the answer if nothing else is there.</summary>
    public static SampleSpread Of(List<float> values)
    {
        ReadOnlySpan<float> finite = CollectionsMarshal.AsSpan(values.FindAll(float.IsFinite));
        if (finite.IsEmpty)
        {
            return new(double.NaN, double.NaN);
        }

        (double lowerQuartile, double upperQuartile, double mean) = Ranks.MiddleHalf(finite);
        return new(mean, (upperQuartile - lowerQuartile) / InterquartileRangeSigmas);
    }
}
