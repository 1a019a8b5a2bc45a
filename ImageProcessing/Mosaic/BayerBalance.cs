using Vbn.Core;

namespace Vbn.ImageProcessing.Mosaic;

/// <summary>
/// Makes the raw pixels of a colour sensor look as a grey one's would: each filter's sky is brought to the green filter's level, and its
/// response to the average star to green's. No pixel is mixed with another, so stars stay as sharp as they were and where they were.
/// </summary>
internal static class BayerBalance
{
    public const string Note = "The image is a Bayer mosaic, so its colours were balanced on its sky and its stars.";

    /// <summary>A fainter pattern, in units of the noise, does not hide stars.</summary>
    private const double MinPatternToNoise = 0.5;

    /// <summary>The green sites must agree this much better than the colours, which a grey sensor's odd and even rows do not.</summary>
    private const double MaxGreenMismatch = 0.25;

    private const int ProbesPerSide = 24;

    /// <returns>The same frame, unless its colours needed balancing.</returns>
    /// <param name="isDeclared">The file says that it is a mosaic. Otherwise its sky must show the pattern.</param>
    public static Frame Apply(Frame frame, bool isDeclared, double? saturationLevel)
    {
        if (Math.Min(frame.Width, frame.Height) < Frame.MinSidePx)
        {
            return frame;
        }

        SampleSpread[] pattern = SkyPattern(frame);
        bool skyShowsColour = ShowsColour(pattern);
        if (!isDeclared && !skyShowsColour)
        {
            return frame;
        }

        float[] values = frame.Values();
        double ceiling = saturationLevel ?? values.Max();
        double noise = pattern.Max(site => site.Sigma);
        var sky = new MosaicSky(frame, noise);
        var response = new MosaicResponse(frame, sky, noise, ceiling);
        int greenSite = BayerSite.Green(skyShowsColour ? [.. pattern.Select(site => site.Centre)] : response.Shares);
        double[] gains = response.GainsTo(greenSite);
        if (!skyShowsColour && gains.All(gain => gain == 1))
        {
            return frame;
        }

        for (int y = 0; y < frame.Height; y++)
        {
            for (int x = 0; x < frame.Width; x++)
            {
                // A saturated pixel must still show it, and none may pass it.
                int site = BayerSite.At(x, y);
                ref float value = ref values[y * frame.Width + x];
                if (value < ceiling)
                {
                    double balanced = Math.Min(sky.Level(greenSite, x, y) + gains[site] * (value - sky.Level(site, x, y)), ceiling);
                    value = (float)(frame.Exact is null ? Math.Max(Math.Round(balanced), 0) : balanced);
                }
            }
        }

        return Frame.FromValues(frame.Width, frame.Height, values);
    }

    /// <summary>How far each site stands above its surroundings, over a grid of probes. A slope of the sky adds nothing.</summary>
    private static SampleSpread[] SkyPattern(Frame frame)
    {
        List<float>[] excesses = [[], [], [], []];
        for (int probe = 0; probe < ProbesPerSide * ProbesPerSide; probe++)
        {
            int left = 1 + probe % ProbesPerSide * (frame.Width - 3) / ProbesPerSide;
            int top = 1 + probe / ProbesPerSide * (frame.Height - 3) / ProbesPerSide;
            for (int corner = 0; corner < BayerSite.Count; corner++)
            {
                int x = left + corner % 2, y = top + corner / 2;
                excesses[BayerSite.At(x, y)].Add((float)(frame.Value(x, y) - BayerSite.Grey(frame, x, y)));
            }
        }

        // Counts are never finer than their rounding.
        double minSigma = frame.Exact is null ? 0.5 : 0;
        return [.. excesses.Select(SampleSpread.Of).Select(spread => spread with { Sigma = Math.Max(spread.Sigma, minSigma) })];
    }

    private static bool ShowsColour(SampleSpread[] pattern)
    {
        double[] levels = [.. pattern.Select(site => site.Centre)];
        int green = BayerSite.Green(levels);
        double contrast = levels.Max() - levels.Min();
        return contrast > MinPatternToNoise * pattern.Max(site => site.Sigma)
            && Math.Abs(levels[green] - levels[BayerSite.Opposite(green)]) < MaxGreenMismatch * contrast;
    }
}
