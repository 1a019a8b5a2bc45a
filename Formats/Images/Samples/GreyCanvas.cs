using Vbn.Core;

namespace Vbn.Formats.Images.Samples;

/// <summary>Gathers a file's samples, in any order, into one grey frame.</summary>
/// <param name="bandWeights">Each band's share of the grey value.</param>
internal sealed class GreyCanvas(int width, int height, IReadOnlyList<double> bandWeights)
{
    private readonly float[] values = new float[width * height];

    /// <summary>The weights of red, green and blue in ITU-R BT.709.</summary>
    public static IReadOnlyList<double> Luma { get; } = [0.2126, 0.7152, 0.0722];

    /// <summary>Counts stay whole numbers when colours are mixed, so that grey stored as colour is read exactly.</summary>
    public bool HoldsCounts { get; init; }

    public static IReadOnlyList<double> Mean(int bands) => [.. Enumerable.Repeat(1.0 / bands, bands)];

    /// <summary>Adds a run of one band's samples, from (x, y) along the row.</summary>
    public void Add(int band, int x, int y, ReadOnlySpan<double> samples)
    {
        double weight = bandWeights[band];
        Span<float> run = values.AsSpan(y * width + x, samples.Length);
        for (int index = 0; index < run.Length; index++)
        {
            run[index] = (float)(run[index] + weight * samples[index]);
        }
    }

    public Frame ToFrame()
    {
        if (HoldsCounts && bandWeights.Count > 1)
        {
            foreach (ref float value in values.AsSpan())
            {
                value = MathF.Round(value);
            }
        }

        return Frame.FromValues(width, height, values);
    }
}
