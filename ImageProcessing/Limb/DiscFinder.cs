using Vbn.Core;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing.Limb;

/// <summary>Finds the regions of a frame that are large enough to be a resolved body, knowing nothing of what they are.</summary>
internal sealed class DiscFinder
{
    private const int Side = PixelTiles.SidePx;
    private const int MaxDiscs = 4, MaxThumbnailCells = 48, MaxSampledTiles = 400;

    /// <summary>A cell of the thumbnail is the mean of about this many rows and columns, however many it covers.</summary>
    private const int RowsInCell = 4;

    /// <summary>A half-lit disc of 3 px radius lights about this many pixels, and a star fewer.</summary>
    private const int FewestLitPixels = 20;

    /// <summary>The brightest pixels may be a cosmic ray's, so this many, or this share, are passed over.</summary>
    private const int BrightestIgnored = 8;
    private const double BrightestIgnoredShare = 0.01;

    /// <summary>Where the camera does not say, this many pixels at the very highest count show that it is the limit.</summary>
    private const int PlateauPixels = 12;

    private readonly Frame frame;
    private readonly DarkSky sky;
    private readonly TileGrid grid;

    /// <summary>The least that can count as lit, whatever the region's own brightness.</summary>
    private readonly double faintestDn;

    private DiscFinder(Frame frame)
    {
        this.frame = frame;
        sky = DarkSky.Of(frame);
        grid = new(frame);
        faintestDn = DiscImage.ThresholdOf(sky.LevelDn, sky.NoiseDn, 0);
    }

    /// <summary>The largest first.</summary>
    public static List<DiscImage> Find(ScannedFrame scanned, int? saturationDn)
    {
        var finder = new DiscFinder(scanned.Frame);
        return
        [
            .. finder.Regions(scanned.Counts).Select(finder.Measure).Where(region => region.LitPixels >= FewestLitPixels)
                .OrderByDescending(region => region.LitPixels).Take(MaxDiscs).Select(region => finder.Keep(region, saturationDn)),
        ];
    }

    /// <summary>
    /// Groups of touching tiles in which enough pixels rise above the sky. A gap of missing lines does not part a group.
    /// </summary>
    private IEnumerable<List<int>> Regions(CountSummary counts)
    {
        byte[] waitingPixels = PixelsAboveSky(counts);
        List<int> tiles = [];
        int pixels = 0;
        void Take(int tile)
        {
            if (waitingPixels[tile] > 0)
            {
                tiles.Add(tile);
                pixels += waitingPixels[tile];
                waitingPixels[tile] = 0;
            }
        }

        int seed = 0;
        while (waitingPixels.AsSpan(seed).IndexOfAnyExcept((byte)0) is >= 0 and int skipped)
        {
            seed += skipped;
            tiles.Clear();
            pixels = 0;
            Take(seed);
            for (int next = 0; next < tiles.Count; next++)
            {
                foreach (int neighbour in grid.Around(tiles[next]))
                {
                    Take(neighbour);
                }

                Take(AcrossGapBelow(tiles[next]));
            }

            if (pixels >= FewestLitPixels)
            {
                yield return [.. tiles];
            }
        }
    }

    /// <summary>How many there are in each tile.</summary>
    private byte[] PixelsAboveSky(CountSummary counts)
    {
        byte[] pixels = new byte[grid.Count];
        if (faintestDn >= ushort.MaxValue)
        {
            return pixels;
        }

        ushort lowestLit = (ushort)(faintestDn + 1);
        int pixel = counts.NextAtLeast(lowestLit, 0);
        while (pixel >= 0)
        {
            // A disc lights whole stretches of a row, which need no search.
            (int y, int x) = Math.DivRem(pixel, frame.Width);
            for (; x < frame.Width && frame[x, y] >= lowestLit; x++)
            {
                pixels[grid.At(x, y)]++;
            }

            pixel = counts.NextAtLeast(lowestLit, y * frame.Width + x);
        }

        return pixels;
    }

    private int AcrossGapBelow(int tile)
    {
        Box box = grid.BoxOf(tile);
        int y = box.Bottom + 1;
        while (y < frame.Height && sky.IsMissing(box.Left, y))
        {
            y++;
        }

        return y < frame.Height ? grid.At(box.Left, y) : tile;
    }

    /// <summary>The brightness of a large region is judged from a sample of its tiles.</summary>
    private Region Measure(List<int> tiles)
    {
        int stride = (tiles.Count - 1) / MaxSampledTiles + 1;
        List<ushort> counts = [];
        for (int index = 0; index < tiles.Count; index += stride)
        {
            Box box = grid.BoxOf(tiles[index]);
            for (int y = box.Top; y <= box.Bottom; y++)
            {
                foreach (ushort count in frame.Row(y)[box.Left..(box.Right + 1)])
                {
                    if (count > faintestDn)
                    {
                        counts.Add(count);
                    }
                }
            }
        }

        if (counts.Count < FewestLitPixels)
        {
            return new(tiles, 0, 0, 0);
        }

        counts.Sort();
        double brightDn = counts[^Math.Max(BrightestIgnored, (int)(BrightestIgnoredShare * counts.Count))] - sky.LevelDn;
        double thresholdDn = DiscImage.ThresholdOf(sky.LevelDn, sky.NoiseDn, brightDn);
        int plateauDn = counts[^PlateauPixels] == counts[^1] ? counts[^1] : ushort.MaxValue;
        return new(tiles, brightDn, stride * counts.Count(count => count > thresholdDn), plateauDn);
    }

    private DiscImage Keep(Region region, int? saturationDn)
    {
        double thresholdDn = DiscImage.ThresholdOf(sky.LevelDn, sky.NoiseDn, region.BrightDn);
        Dictionary<int, int> litPixels = region.Tiles.ToDictionary(tile => tile, tile => CountAbove(tile, thresholdDn));
        bool IsLit(int tile) => litPixels.GetValueOrDefault(tile) > 0;
        bool IsAtEdge(int tile) => grid.Around(tile).Exists(other => litPixels.GetValueOrDefault(other) < Side * Side);
        List<int> lit = region.Tiles.FindAll(IsLit);
        int[] nearEdge = [.. lit.Where(IsAtEdge).SelectMany(grid.Around).Distinct()];

        // A halo puts the threshold outside the limb, so one more tile is kept on the bright side.
        int[] kept = [.. nearEdge.SelectMany(grid.Around).Where(IsLit).Union(nearEdge).Order()];
        return new(sky.LevelDn, sky.NoiseDn, region.BrightDn, saturationDn ?? region.PlateauDn, Copied(kept), Binned(lit, region.BrightDn));
    }

    private PixelTiles Copied(int[] tiles)
    {
        ushort[] counts = new ushort[tiles.Length * Side * Side];
        for (int index = 0; index < tiles.Length; index++)
        {
            Box box = grid.BoxOf(tiles[index]);
            for (int y = box.Top; y <= box.Bottom; y++)
            {
                Span<ushort> row = counts.AsSpan((index * Side + y - box.Top) * Side, Side);
                for (int x = box.Left; x <= box.Right; x++)
                {
                    row[x - box.Left] = sky.IsMissing(x, y) ? (ushort)0 : Math.Max((ushort)1, frame[x, y]);
                }
            }
        }

        return new(Array.ConvertAll(tiles, grid.PlaceOf), counts);
    }

    private int CountAbove(int tile, double thresholdDn)
    {
        int above = 0;
        Box box = grid.BoxOf(tile);
        for (int y = box.Top; y <= box.Bottom; y++)
        {
            foreach (ushort count in frame.Row(y)[box.Left..(box.Right + 1)])
            {
                above += count > thresholdDn ? 1 : 0;
            }
        }

        return above;
    }

    private Thumbnail Binned(List<int> tiles, double brightDn)
    {
        (int left, int top, int right, int bottom) = tiles.Select(grid.BoxOf).Aggregate((all, next) => all.Including(next));
        int width = right - left + 1, height = bottom - top + 1;
        int cellPx = (Math.Max(width, height) - 1) / MaxThumbnailCells + 1;
        int across = (width - 1) / cellPx + 1;
        var sums = new (double LightDn, int Pixels)[across * ((height - 1) / cellPx + 1)];
        int stride = Math.Max(1, cellPx / RowsInCell);
        for (int y = stride / 2; y < height; y += stride)
        {
            for (int x = stride / 2; x < width; x += stride)
            {
                if (!sky.IsMissing(left + x, top + y))
                {
                    ref (double LightDn, int Pixels) sum = ref sums[y / cellPx * across + x / cellPx];
                    sum.LightDn += frame[left + x, top + y] - sky.LevelDn;
                    sum.Pixels++;
                }
            }
        }

        byte[] cells = Array.ConvertAll(sums, sum => sum.Pixels == 0
            ? Thumbnail.Missing
            : (byte)(Thumbnail.Brightest * Math.Sqrt(Math.Clamp(sum.LightDn / sum.Pixels / brightDn, 0, 1))));
        return new(left, top, cellPx, across, cells);
    }

    private sealed record Region(List<int> Tiles, double BrightDn, int LitPixels, int PlateauDn);
}
