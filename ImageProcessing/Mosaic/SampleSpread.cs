namespace Vbn.ImageProcessing;

/// <summary>The level and the scatter of some values, whatever their outliers.</summary>
/// <param name="Centre">The mean of the middle half, which unlike the median is not tied to whole counts.</param>
/// <param name="Sigma">From the interquartile range.</param>
internal readonly record struct SampleSpread(double Centre, double Sigma)
{
    private const double InterquartileRangeSigmas = 1.349;

    /// <summary>NaN is left out, and is the answer if nothing else is there.</summary>
    public static SampleSpread Of(List<double> values)
    {
        List<double> sorted = values.FindAll(double.IsFinite);
        if (sorted.Count == 0)
        {
            return new(double.NaN, double.NaN);
        }

        sorted.Sort();
        List<double> middle = sorted[(sorted.Count / 4)..^(sorted.Count / 4)];
        return new(middle.Average(), (middle[^1] - middle[0]) / InterquartileRangeSigmas);
    }
}
