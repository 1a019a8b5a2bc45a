using Vbn.Core;

namespace Vbn.ImageProcessing.Mosaic;

/// <summary>The sky's level under each of a mosaic's four sites, measured in tiles and interpolated between their centres.</summary>
internal sealed class MosaicSky
{
    private const int MinTilePx = 32, MaxTilesPerSide = 24;

    /// <summary>Of a tile, this many cells a side fix its level to a twentieth of the noise.</summary>
    private const int MaxCellsPerSide = 24;

    /// <summary>
    /// A tile shows a planet and not the sky if it is above the median one by this many times the sum of the noise and of the darkest
    /// tile's distance below the median.
    /// </summary>
    private const double BodyContrast = 5;

    private readonly int across, down;
    private readonly double tileWidthPx, tileHeightPx;

    /// <summary>By tile, and then by site.</summary>
    private readonly double[][] levels;

    public MosaicSky(Frame frame, double noise)
    {
        across = Math.Clamp(frame.Width / MinTilePx, 2, MaxTilesPerSide);
        down = Math.Clamp(frame.Height / MinTilePx, 2, MaxTilesPerSide);
        tileWidthPx = (double)frame.Width / across;
        tileHeightPx = (double)frame.Height / down;
        double[][] measured = [.. Enumerable.Range(0, across * down).Select(tile => Measure(frame, tile % across, tile / across))];
        double[][] byBrightness = [.. measured.Where(tile => double.IsFinite(tile.Sum())).OrderBy(tile => tile.Sum())];
        double[] usual = byBrightness.Length > 0 ? byBrightness[(byBrightness.Length - 1) / 2] : new double[BayerSite.Count];
        double spread = usual.Average() - byBrightness.FirstOrDefault(usual).Average();
        double brightestSky = usual.Average() + BodyContrast * (spread + noise);
        levels = [.. measured.Select(tile => tile.Average() <= brightestSky ? tile : usual)];
    }

    /// <summary>Beyond the outer tiles' centres, their slope goes on.</summary>
    public double Level(int site, int x, int y)
    {
        double column = (x + 0.5) / tileWidthPx - 0.5, row = (y + 0.5) / tileHeightPx - 0.5;
        int left = Math.Clamp((int)column, 0, across - 2), top = Math.Clamp((int)row, 0, down - 2);
        int tile = top * across + left;
        double upper = double.Lerp(levels[tile][site], levels[tile + 1][site], column - left);
        double lower = double.Lerp(levels[tile + across][site], levels[tile + across + 1][site], column - left);
        return double.Lerp(upper, lower, row - top);
    }

    private double[] Measure(Frame frame, int column, int row)
    {
        int cellsAcross = Math.Min((int)tileWidthPx / 2, MaxCellsPerSide), cellsDown = Math.Min((int)tileHeightPx / 2, MaxCellsPerSide);
        List<float>[] samples = [[], [], [], []];
        for (int cell = 0; cell < cellsAcross * cellsDown; cell++)
        {
            int left = (int)((column + (double)(cell % cellsAcross) / cellsAcross) * tileWidthPx);
            int top = (int)((row + (double)(cell / cellsAcross) / cellsDown) * tileHeightPx);
            for (int corner = 0; corner < BayerSite.Count; corner++)
            {
                int x = left + corner % 2, y = top + corner / 2;
                samples[BayerSite.At(x, y)].Add((float)frame.Value(x, y));
            }
        }

        return [.. samples.Select(site => SampleSpread.Of(site).Centre)];
    }
}
