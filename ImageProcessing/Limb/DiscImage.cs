using Vbn.Core;

namespace Vbn.ImageProcessing.Limb;

/// <summary>
/// What is kept of one large bright region of a frame: the pixels near its edge, and a coarse picture of the rest. That is all a limb
/// fit needs, so the fit can wait until the body and its lighting are known.
/// </summary>
/// <param name="BrightDn">The level of its brightest parts, above the sky.</param>
/// <param name="SaturationDn">Counts at or above this are clipped.</param>
internal sealed record DiscImage(double SkyDn, double NoiseDn, double BrightDn, int SaturationDn, PixelTiles Edge, Thumbnail Thumbnail)
{
    /// <summary>Low enough for the Earth's oceans beside its clouds, and above the halo of most lenses.</summary>
    private const double LitShare = 0.08;
    private const double LitSigmas = 6;

    /// <summary>The centre of the light counts what is this far above the sky, out to this far from the lit tiles.</summary>
    private const double PhotocentreSigmas = 4, PhotocentreMarginPx = 3;

    /// <summary>Above this a pixel counts as part of the body.</summary>
    public double ThresholdDn => ThresholdOf(SkyDn, NoiseDn, BrightDn);

    public static double ThresholdOf(double skyDn, double noiseDn, double brightDn) =>
        skyDn + Math.Max(LitSigmas * noiseDn, LitShare * brightDn);

    public bool IsSaturated => Edge.Counts.Max() >= SaturationDn;

    /// <summary>Whether light at a place counts in <see cref="Photocentre"/>.</summary>
    public bool Holds(Pixel place) => Thumbnail.Contains(place, PhotocentreMarginPx);

    /// <summary>The centre of the light. It holds for a region small enough that all its pixels were kept.</summary>
    public Pixel Photocentre()
    {
        double faintestDn = SkyDn + PhotocentreSigmas * NoiseDn, total = 0;
        Pixel moment = default;
        for (int pixel = 0; pixel < Edge.Counts.Length; pixel++)
        {
            ushort count = Edge.Counts[pixel];
            if (count > faintestDn && Edge.PlaceOf(pixel) is var (x, y) && Holds(new(x, y)))
            {
                moment += (count - faintestDn) * new Pixel(x, y);
                total += count - faintestDn;
            }
        }

        return 1 / total * moment;
    }
}

/// <summary>Some square tiles of a frame.</summary>
/// <param name="Places">Each tile's row × <see cref="PlacesInRow"/> + column, in ascending order.</param>
/// <param name="Counts">Tile after tile, row by row. 0 marks a pixel with no value.</param>
internal sealed record PixelTiles(int[] Places, ushort[] Counts)
{
    public const int SidePx = 8, PlacesInRow = 1 << 15;

    /// <summary>NaN for a pixel that is not held, or has no value.</summary>
    public double At(int x, int y)
    {
        int tile = x < 0 || y < 0 ? -1 : Array.BinarySearch(Places, y / SidePx * PlacesInRow + x / SidePx);
        if (tile < 0)
        {
            return double.NaN;
        }

        ushort count = Counts[(tile * SidePx + y % SidePx) * SidePx + x % SidePx];
        return count == 0 ? double.NaN : count;
    }

    /// <param name="pixel">An index of <see cref="Counts"/>.</param>
    public (int X, int Y) PlaceOf(int pixel)
    {
        int place = Places[pixel / (SidePx * SidePx)];
        return (place % PlacesInRow * SidePx + pixel % SidePx, place / PlacesInRow * SidePx + pixel / SidePx % SidePx);
    }

    /// <summary>The pixels above a level that touch one below it.</summary>
    public IEnumerable<(int X, int Y)> Contour(double levelDn)
    {
        for (int pixel = 0; pixel < Counts.Length; pixel++)
        {
            (int x, int y) = PlaceOf(pixel);
            bool IsBelow(int right, int down)
            {
                bool isInTile = (uint)(x % SidePx + right) < SidePx && (uint)(y % SidePx + down) < SidePx;
                double count = isInTile ? Counts[pixel + down * SidePx + right] : At(x + right, y + down);
                return count > 0 && count <= levelDn;
            }

            if (Counts[pixel] > levelDn && (IsBelow(-1, 0) || IsBelow(1, 0) || IsBelow(0, -1) || IsBelow(0, 1)))
            {
                yield return (x, y);
            }
        }
    }
}

/// <summary>A region binned into square cells.</summary>
/// <param name="Cells">Row by row: the square root of the brightness, from 0 to <see cref="Brightest"/>, or <see cref="Missing"/>.</param>
internal sealed record Thumbnail(int Left, int Top, int CellPx, int Columns, byte[] Cells)
{
    public const byte Brightest = 254, Missing = 255;

    public int WidthPx => CellPx * Columns;

    public int HeightPx => CellPx * (Cells.Length / Columns);

    public Pixel CentreOf(int cell) => new(Left + (cell % Columns + 0.5) * CellPx - 0.5, Top + (cell / Columns + 0.5) * CellPx - 0.5);

    public bool Contains(Pixel pixel, double marginPx) =>
        pixel.X >= Left - marginPx && pixel.X < Left + WidthPx + marginPx
        && pixel.Y >= Top - marginPx && pixel.Y < Top + HeightPx + marginPx;
}
