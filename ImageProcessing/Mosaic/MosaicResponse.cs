using Vbn.Core;

namespace Vbn.ImageProcessing.Mosaic;

/// <summary>
/// How a mosaic's four sites share the light of the average star. One sharp star favours whichever site it falls on, so every star counts
/// alike however bright, and a difference is believed only if it stands out from their scatter.
/// </summary>
internal sealed class MosaicResponse
{
    private const int WindowRadiusPx = 3, MinStars = 5;
    private const double MinPeakToNoise = 5, MinSignificance = 3;

    /// <summary>A spot with more of its light in one site is a hot pixel.</summary>
    private const double MaxSiteShare = 0.9;

    /// <summary>Beyond this, a site saw too little to be worth its noise.</summary>
    private const double MaxGain = 8;

    private readonly Frame frame;
    private readonly MosaicSky sky;
    private readonly List<double[]> starShares = [];

    public MosaicResponse(Frame frame, MosaicSky sky, double noise, double saturationLevel)
    {
        this.frame = frame;
        this.sky = sky;
        for (int y = WindowRadiusPx; y < frame.Height - WindowRadiusPx; y++)
        {
            for (int x = WindowRadiusPx; x < frame.Width - WindowRadiusPx; x++)
            {
                if (IsPeak(x, y, MinPeakToNoise * noise) && SharesAbout(x, y, saturationLevel) is { } shares)
                {
                    starShares.Add(shares);
                }
            }
        }

        Shares = [.. Enumerable.Range(0, BayerSite.Count).Select(site => starShares.Sum(star => star[site] / starShares.Count))];
    }

    /// <summary>By site, summing to 1. Zeros if there is no star.</summary>
    public IReadOnlyList<double> Shares { get; }

    /// <summary>By site, the factor that brings its response to green's.</summary>
    public double[] GainsTo(int greenSite)
    {
        int otherGreen = BayerSite.Opposite(greenSite);
        double[] gains = [1, 1, 1, 1];
        if (starShares.Count < MinStars)
        {
            return gains;
        }

        foreach (int site in Enumerable.Range(0, BayerSite.Count).Except([greenSite, otherGreen]))
        {
            double[] shortfalls = [.. starShares.Select(star => (star[greenSite] + star[otherGreen]) / 2 - star[site])];
            double mean = shortfalls.Average();
            double variance = shortfalls.Sum(shortfall => Math.Pow(shortfall - mean, 2)) / (shortfalls.Length - 1);
            if (Math.Abs(mean) > MinSignificance * Math.Sqrt(variance / shortfalls.Length))
            {
                double greenShare = Shares[site] + mean;
                gains[site] = 1 / Math.Clamp(Shares[site] / greenShare, 1 / MaxGain, MaxGain);
            }
        }

        return gains;
    }

    private bool IsPeak(int x, int y, double minHeight)
    {
        // The pixel alone is a quick test, which most fail. Under a dim filter it may be well below the peak.
        if (!(frame.Value(x, y) - sky.Level(BayerSite.At(x, y), x, y) > minHeight / 4))
        {
            return false;
        }

        double grey = BayerSite.Grey(frame, x, y);
        double skyGrey = (sky.Level(0, x, y) + sky.Level(1, x, y) + sky.Level(2, x, y) + sky.Level(3, x, y)) / BayerSite.Count;
        if (!(grey - skyGrey > minHeight))
        {
            return false;
        }

        for (int neighbour = 0; neighbour < 9; neighbour++)
        {
            if (BayerSite.Grey(frame, x - 1 + neighbour % 3, y - 1 + neighbour / 3) > grey)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Null for a spot that is saturated, masked or one pixel.</summary>
    private double[]? SharesAbout(int centreX, int centreY, double saturationLevel)
    {
        // Half weight on the window's edges gives each site the same area.
        static double Weight(int offset) => Math.Abs(offset) == WindowRadiusPx ? 0.5 : 1;

        double[] light = new double[BayerSite.Count];
        for (int y = centreY - WindowRadiusPx; y <= centreY + WindowRadiusPx; y++)
        {
            for (int x = centreX - WindowRadiusPx; x <= centreX + WindowRadiusPx; x++)
            {
                if (!(frame.Value(x, y) < saturationLevel))
                {
                    return null;
                }

                int site = BayerSite.At(x, y);
                light[site] += Weight(x - centreX) * Weight(y - centreY) * (frame.Value(x, y) - sky.Level(site, x, y));
            }
        }

        double total = light.Sum();
        return total > 0 && light.Max() < MaxSiteShare * total ? [.. light.Select(part => part / total)] : null;
    }
}
