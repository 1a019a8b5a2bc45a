using MathNet.Numerics.Distributions;

namespace Vbn.Reports;

/// <summary>A figure, and where the true one lies with 95% confidence. Without an interval its ends are NaN.</summary>
internal readonly record struct Interval(double Value, double Low = double.NaN, double High = double.NaN)
{
    private const double UpperQuantile = 0.975;

    public bool HasEnds => double.IsFinite(Low) && double.IsFinite(High);

    public static Interval operator *(double factor, Interval interval) =>
        new(factor * interval.Value, factor * interval.Low, factor * interval.High);

    /// <summary>Wilson (1927), which holds at 0 and 1 too.</summary>
    /// <param name="independent">How many independent trials they are worth, if that is fewer than there are.</param>
    public static Interval OfShare(double part, double whole, double? independent = null)
    {
        double share = part / whole;
        double spread = Math.Pow(Normal.InvCDF(0, 1, UpperQuantile), 2) / (independent ?? whole);
        double middle = (share + spread / 2) / (1 + spread);
        double half = Math.Sqrt(spread * share * (1 - share) + spread * spread / 4) / (1 + spread);
        return new(share, share == 0 ? 0 : middle - half, share == 1 ? 1 : middle + half);
    }

    /// <summary>For the σ of a Gaussian error, from the RMS of so many samples.</summary>
    public static Interval OfSigma(double rms, int samples)
    {
        double SigmaAt(double quantile) => rms * Math.Sqrt(samples / ChiSquared.InvCDF(samples, quantile));
        return new(rms, SigmaAt(UpperQuantile), SigmaAt(1 - UpperQuantile));
    }

    /// <summary>By the jackknife (Tukey 1958), from the figure as it is without each part of its samples in turn.</summary>
    public static Interval OfJackknife(double value, IReadOnlyList<double> withoutEach)
    {
        int parts = withoutEach.Count;
        if (parts < 2)
        {
            return new(value);
        }

        double mean = withoutEach.Average();
        double standardError = Math.Sqrt((parts - 1) * withoutEach.Average(one => (one - mean) * (one - mean)));
        double half = StudentT.InvCDF(0, 1, parts - 1, UpperQuantile) * standardError;
        return new(value, value - half, value + half);
    }

    /// <summary>
    /// For a share of trials that come in samples. Those of one sample tend to fail together, so they count for as many independent
    /// ones as their scatter from sample to sample shows.
    /// </summary>
    public static Interval OfShare(double share, double trials, IReadOnlyList<double> withoutEach)
    {
        Interval scatter = OfJackknife(share, withoutEach);
        double worth = share * (1 - share) * Math.Pow(Normal.InvCDF(0, 1, UpperQuantile) / (scatter.High - share), 2);
        return OfShare(share * trials, trials, double.MinNumber(trials, worth));
    }

    public Interval Map(Func<double, double> rising) => new(rising(Value), rising(Low), rising(High));

    /// <summary>Such as "3.1 (2.7 to 3.6)".</summary>
    public string Text(Func<double, string>? format = null) =>
        !double.IsFinite(Value) ? Words.Blank : (format ?? Plain)(Value) + (HasEnds ? $" ({Ends(format)})" : "");

    public string Ends(Func<double, string>? format = null) => HasEnds
        ? $"{(format ?? Plain)(Low)} to {(format ?? Plain)(High)}"
        : Words.Blank;

    private static string Plain(double value) => Words.Number(value);
}
