namespace Vbn.Formats.Images.Samples;

/// <summary>From stored numbers to true values: zero + factor × stored.</summary>
/// <param name="Blank">The stored number that marks a pixel with no value.</param>
internal sealed record SampleScale(double Zero, double Factor, double? Blank)
{
    public static SampleScale Identity { get; } = new(0, 1, null);

    public void Apply(Span<double> samples)
    {
        double blank = Blank ?? double.NaN;
        foreach (ref double sample in samples)
        {
            sample = sample == blank ? double.NaN : Zero + Factor * sample;
        }
    }
}
