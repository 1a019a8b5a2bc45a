using Vbn.Core;
using Vbn.ImageProcessing.Blobs;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing.Clutter;

/// <summary>
/// Finds stars that are wide discs, rings or trails, which a filter for points cuts into pieces. Each is the region around a peak of the
/// smoothed frame that stays above a share of that peak, and its position is the middle of that region.
/// </summary>
internal sealed class BroadSpots
{
    // Lengths are in binned pixels.
    private const double BlurSigmaPx = 1.8;
    private const int SkyTilePx = 64;

    private const float OutlineShare = 0.4f;

    /// <summary>Above this share of the peak all pixels count alike, so that twinkling along a trail does not move its middle.</summary>
    private const float FlatShare = 0.75f;

    /// <summary>The brightest spots show a star's usual area. A region this many times larger is something else.</summary>
    private const int TypicalSpots = 20, ExtendedFactor = 4;
    private const float MedianSizeSigmas = 0.6745f;

    private readonly Frame frame;
    private readonly int binning, width, height;
    private readonly float[] light;

    /// <summary>Which region has each pixel, counted from 1.</summary>
    private readonly int[] owner;

    private BroadSpots(Frame frame, float[] values, int binning)
    {
        this.frame = frame;
        this.binning = binning;
        width = frame.Width / binning;
        height = frame.Height / binning;
        light = Binned(values);
        owner = new int[light.Length];
        LocalContrast.FillGaps(light, width);
        int radius = (int)Math.Ceiling(2.5 * BlurSigmaPx);
        float[] kernel = [.. Enumerable.Range(-radius, 2 * radius + 1).Select(at => (float)Math.Exp(-Math.Pow(at / BlurSigmaPx, 2) / 2))];
        SeparableBlur.ApplyInPlace(light, width, kernel);
        SubtractSky();
    }

    /// <summary>The likeliest stars first.</summary>
    /// <param name="values">The frame's, perhaps cleaned.</param>
    /// <param name="binning">Pixels are first joined in squares of this side, to suit wider spots.</param>
    public static List<Centroid> Find(Frame frame, float[] values, int binning, double thresholdSigmas, double saturationDn) =>
        Math.Min(frame.Width, frame.Height) / binning < Frame.MinSidePx
            ? []
            : new BroadSpots(frame, values, binning).Above(thresholdSigmas, saturationDn);

    private static float Median(List<float> samples)
    {
        samples.Sort();
        return samples[samples.Count / 2];
    }

    private float[] Binned(float[] values)
    {
        float[] sums = new float[width * height];
        for (int y = 0; y < height * binning; y++)
        {
            for (int x = 0; x < width * binning; x++)
            {
                sums[y / binning * width + x / binning] += values[y * frame.Width + x];
            }
        }

        return sums;
    }

    /// <summary>The sky is the median of each tile, joined by straight lines that run on to the frame's edges.</summary>
    private void SubtractSky()
    {
        const int SampleStep = 3;
        int columns = Math.Max(2, width / SkyTilePx);
        int rows = Math.Max(2, height / SkyTilePx);
        List<float>[] samples = [.. Enumerable.Range(0, columns * rows).Select(_ => new List<float>())];
        for (int y = 0; y < height; y += SampleStep)
        {
            for (int x = 0; x < width; x += SampleStep)
            {
                samples[y * rows / height * columns + x * columns / width].Add(light[y * width + x]);
            }
        }

        static (int Before, float Share) Between(int pixel, int size, int tiles)
        {
            float place = (pixel + 0.5f) * tiles / size - 0.5f;
            int before = Math.Clamp((int)place, 0, tiles - 2);
            return (before, place - before);
        }

        float[] skies = Array.ConvertAll(samples, Median);
        for (int y = 0; y < height; y++)
        {
            (int row, float down) = Between(y, height, rows);
            for (int x = 0; x < width; x++)
            {
                (int column, float across) = Between(x, width, columns);
                int tile = row * columns + column;
                float above = float.Lerp(skies[tile], skies[tile + 1], across);
                float below = float.Lerp(skies[tile + columns], skies[tile + columns + 1], across);
                light[y * width + x] -= float.Lerp(above, below, down);
            }
        }
    }

    private List<Centroid> Above(double thresholdSigmas, double saturationDn)
    {
        const int NoiseSamples = 20_000;
        int step = light.Length / NoiseSamples | 1;
        float medianSize = Median([.. Enumerable.Range(0, light.Length / step).Select(sample => Math.Abs(light[sample * step]))]);
        float sigma = medianSize / MedianSizeSigmas;
        List<int> peaks = [];
        for (int pixel = width; pixel < light.Length - width; pixel++)
        {
            float value = light[pixel];
            if (value > thresholdSigmas * sigma && value >= Math.Max(light[pixel - 1], light[pixel + 1])
                && value >= Math.Max(light[pixel - width], light[pixel + width]))
            {
                peaks.Add(pixel);
            }
        }

        List<(Centroid Centroid, int Area)> spots = [];
        foreach (int peak in peaks.OrderByDescending(peak => light[peak]))
        {
            if (owner[peak] == 0 && Claim(peak) is { } region)
            {
                spots.Add((Measure(region, saturationDn), region.Count));
            }
        }

        int[] areas = [.. spots.Take(TypicalSpots).Select(spot => spot.Area).Order()];
        return Centroider.Ranked(
            spots.Select(spot => spot.Centroid with { IsExtended = spot.Area > ExtendedFactor * areas[areas.Length / 2] }));
    }

    /// <summary>The pixels of a peak's region, with the peak first. Null if it runs into a brighter one.</summary>
    private List<int>? Claim(int peak)
    {
        float outline = OutlineShare * light[peak];
        int label = peak + 1;
        bool isBlended = false;
        List<int> region = [peak];
        owner[peak] = label;
        for (int next = 0; next < region.Count; next++)
        {
            int pixel = region[next];
            int x = pixel % width;
            ReadOnlySpan<int> neighbours = [x > 0 ? pixel - 1 : -1, x < width - 1 ? pixel + 1 : -1, pixel - width, pixel + width];
            foreach (int neighbour in neighbours)
            {
                if (neighbour < 0 || neighbour >= light.Length || light[neighbour] <= outline)
                {
                    continue;
                }

                if (owner[neighbour] == 0)
                {
                    owner[neighbour] = label;
                    region.Add(neighbour);
                }

                isBlended |= owner[neighbour] != label;
            }
        }

        return isBlended ? null : region;
    }

    private Centroid Measure(List<int> region, double saturationDn)
    {
        float peak = light[region[0]];
        double flux = 0, mass = 0;
        Pixel moment = default;
        bool isCut = false, isSaturated = false;
        foreach (int pixel in region)
        {
            (int y, int x) = Math.DivRem(pixel, width);
            double weight = Math.Min(light[pixel], FlatShare * peak) - OutlineShare * peak;
            flux += light[pixel];
            mass += weight;
            moment += weight * new Pixel(x, y);
            double value = frame.Value(x * binning, y * binning);
            isCut |= x == 0 || y == 0 || x == width - 1 || y == height - 1 || double.IsNaN(value);
            isSaturated |= value >= saturationDn;
        }

        double middleOfBinPx = (binning - 1) / 2.0;
        return new(binning / mass * moment + new Pixel(middleOfBinPx, middleOfBinPx), flux, isSaturated, IsCut: isCut);
    }
}
