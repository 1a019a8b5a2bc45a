namespace Vbn.Reports.Plots;

/// <summary>How values are spaced along an axis. Errors span decades on both sides of zero, which the signed form shows.</summary>
/// <param name="LinearBelow">For the signed form, the size under which the spacing is even.</param>
internal readonly record struct AxisScale(bool IsLogarithmic, double LinearBelow = 0)
{
    /// <summary>The powers of ten that can be shown. Anything smaller, and zero, is drawn at the least.</summary>
    private const int LeastPower = -18, MostPower = 15;

    /// <summary>The signed form needs a linear part, even for errors that are all zero.</summary>
    private const double LeastTypical = 1e-12;

    /// <summary>A short axis also has ticks at 2 and 5, and a long one only at every second power of ten.</summary>
    private const double ShortDecades = 2.5, LongDecades = 11;

    /// <summary>Keeps the tick at <see cref="LinearBelow"/> itself, however it was rounded.</summary>
    private const double RoundingShare = 0.99;

    public static AxisScale Logarithmic => new(true);

    private bool IsSigned => LinearBelow > 0;

    /// <param name="typical">The size of value that should be well clear of zero.</param>
    public static AxisScale SignedLogarithmic(double typical)
    {
        double power = Math.Floor(Math.Log10(Math.Max(typical, LeastTypical)));
        return new(true, Math.Pow(10, power));
    }

    /// <summary>Logarithmic for values that span more than a factor of ten.</summary>
    /// <param name="linearBelow">Lets them reach zero or pass it. Without it, such values are spaced evenly.</param>
    public static AxisScale For(IReadOnlyCollection<double> values, double linearBelow = 0)
    {
        const double WideFactor = 10;
        (double least, double most) = (values.Min(), values.Max());
        return least > linearBelow && most > WideFactor * least ? Logarithmic
            : least <= linearBelow && linearBelow > 0 && most > WideFactor * linearBelow ? new(true, linearBelow)
            : default;
    }

    /// <summary>Where a value lies along the axis. A logarithmic one counts decades.</summary>
    public double Place(double value)
    {
        if (!IsLogarithmic)
        {
            return value;
        }

        return IsSigned ? Math.Asinh(2 * value / LinearBelow) / Math.Log(10) : Math.Max(Math.Log10(Math.Max(value, 0)), LeastPower);
    }

    /// <summary>Round values between two places, few enough to label.</summary>
    public double[] Ticks(double low, double high)
    {
        double decades = high - low;
        double[] mantissas = !IsSigned && decades < ShortDecades ? [1, 2, 5] : [1];
        double leastSize = LinearBelow * RoundingShare;
        IEnumerable<double> sizes =
            from power in Enumerable.Range(LeastPower, MostPower - LeastPower + 1)
            where decades < LongDecades || power % 2 == 0
            from mantissa in mantissas
            let size = mantissa * Math.Pow(10, power)
            where size >= leastSize
            select size;
        IEnumerable<double> values = IsSigned ? sizes.SelectMany(size => new[] { -size, size }).Append(0) : sizes;
        Func<double, double> placeOf = Place;
        return [.. values.Where(value => placeOf(value) >= low && placeOf(value) <= high)];
    }
}
