using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Vbn.Core;

namespace Vbn.ImageProcessing;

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
    private readonly int columns, rows;

    private DiscFinder(Frame frame)
    {
        this.frame = frame;
        sky = DarkSky.Of(frame);
        columns = (frame.Width + Side - 1) / Side;
        rows = (frame.Height + Side - 1) / Side;
    }

    /// <summary>The largest first.</summary>
    public static List<DiscImage> Find(Frame frame, int? saturationDn)
    {
        var finder = new DiscFinder(frame);
        return
        [
            .. finder.Regions().Select(finder.Measure).Where(region => region.LitPixels >= FewestLitPixels)
                .OrderByDescending(region => region.LitPixels).Take(MaxDiscs).Select(region => finder.Keep(region, saturationDn)),
        ];
    }

    /// <summary>Groups of touching tiles that rise above the sky. A gap of missing lines does not part a group.</summary>
    private IEnumerable<List<int>> Regions()
    {
        bool[] isWaiting = TilesAbove(DiscImage.ThresholdOf(sky.LevelDn, sky.NoiseDn, 0));
        for (int seed = Array.IndexOf(isWaiting, true); seed >= 0; seed = Array.IndexOf(isWaiting, true, seed))
        {
            List<int> tiles = [seed];
            isWaiting[seed] = false;
            for (int next = 0; next < tiles.Count; next++)
            {
                foreach (int neighbour in Around(tiles[next]).Append(AcrossGapBelow(tiles[next])))
                {
                    if (isWaiting[neighbour])
                    {
                        isWaiting[neighbour] = false;
                        tiles.Add(neighbour);
                    }
                }
            }

            yield return tiles;
        }
    }

    private bool[] TilesAbove(double thresholdDn)
    {
        bool[] isAbove = new bool[columns * rows];
        ushort limit = (ushort)Math.Min(thresholdDn, ushort.MaxValue);
        var limits = Vector128.Create(limit);
        for (int y = 0; y < frame.Height; y++)
        {
            ReadOnlySpan<ushort> row = frame.Row(y);
            ReadOnlySpan<Vector128<ushort>> whole = MemoryMarshal.Cast<ushort, Vector128<ushort>>(row);
            Span<bool> marks = isAbove.AsSpan(y / Side * columns, columns);
            for (int column = 0; column < whole.Length; column++)
            {
                marks[column] |= Vector128.GreaterThanAny(whole[column], limits);
            }

            marks[^1] |= row[(whole.Length * Side)..].ContainsAnyExceptInRange((ushort)0, limit);
        }

        return isAbove;
    }

    private IEnumerable<int> Around(int tile)
    {
        for (int row = Math.Max(0, tile / columns - 1); row <= Math.Min(rows - 1, tile / columns + 1); row++)
        {
            for (int column = Math.Max(0, tile % columns - 1); column <= Math.Min(columns - 1, tile % columns + 1); column++)
            {
                yield return row * columns + column;
            }
        }
    }

    private int AcrossGapBelow(int tile)
    {
        int x = tile % columns * Side;
        int y = (tile / columns + 1) * Side;
        while (y < frame.Height && sky.IsMissing(x, y))
        {
            y++;
        }

        return y < frame.Height ? y / Side * columns + tile % columns : tile;
    }

    /// <summary>The brightness of a large region is judged from a sample of its tiles.</summary>
    private Region Measure(List<int> tiles)
    {
        double faintestDn = DiscImage.ThresholdOf(sky.LevelDn, sky.NoiseDn, 0);
        int stride = (tiles.Count - 1) / MaxSampledTiles + 1;
        List<ushort> counts = [];
        for (int index = 0; index < tiles.Count; index += stride)
        {
            int left = tiles[index] % columns * Side, top = tiles[index] / columns * Side;
            for (int y = top; y < Math.Min(frame.Height, top + Side); y++)
            {
                foreach (ushort count in frame.Row(y)[left..Math.Min(frame.Width, left + Side)])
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
        int[] litPixels = new int[columns * rows];
        region.Tiles.ForEach(tile => litPixels[tile] = CountAbove(tile, thresholdDn));
        int[] lit = [.. region.Tiles.Where(tile => litPixels[tile] > 0)];
        bool IsAtEdge(int tile) => Around(tile).Any(other => litPixels[other] < Side * Side);
        int[] nearEdge = [.. lit.Where(IsAtEdge).SelectMany(Around).Distinct()];

        // A halo puts the threshold outside the limb, so one more tile is kept on the bright side.
        int[] kept = [.. nearEdge.SelectMany(Around).Where(tile => litPixels[tile] > 0).Union(nearEdge).Order()];

        ushort[] counts = new ushort[kept.Length * Side * Side];
        for (int pixel = 0; pixel < counts.Length; pixel++)
        {
            int tile = kept[pixel / (Side * Side)];
            int x = tile % columns * Side + pixel % Side;
            int y = tile / columns * Side + pixel / Side % Side;
            bool hasValue = x < frame.Width && y < frame.Height && !sky.IsMissing(x, y);
            counts[pixel] = hasValue ? Math.Max((ushort)1, frame[x, y]) : (ushort)0;
        }

        int[] places = Array.ConvertAll(kept, tile => tile / columns * PixelTiles.PlacesInRow + tile % columns);
        return new(
            sky.LevelDn, sky.NoiseDn, region.BrightDn, saturationDn ?? region.PlateauDn, new(places, counts), Binned(lit, region.BrightDn));
    }

    private int CountAbove(int tile, double thresholdDn)
    {
        int above = 0;
        int left = tile % columns * Side;
        for (int y = tile / columns * Side; y < Math.Min(frame.Height, (tile / columns + 1) * Side); y++)
        {
            foreach (ushort count in frame.Row(y)[left..Math.Min(frame.Width, left + Side)])
            {
                above += count > thresholdDn ? 1 : 0;
            }
        }

        return above;
    }

    private Thumbnail Binned(int[] tiles, double brightDn)
    {
        int left = Side * tiles.Min(tile => tile % columns);
        int top = Side * tiles.Min(tile => tile / columns);
        int width = Math.Min(frame.Width, Side * (tiles.Max(tile => tile % columns) + 1)) - left;
        int height = Math.Min(frame.Height, Side * (tiles.Max(tile => tile / columns) + 1)) - top;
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
