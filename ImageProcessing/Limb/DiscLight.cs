using Vbn.Core;

namespace Vbn.ImageProcessing.Limb;

/// <summary>The light of a region of any outline.</summary>
/// <param name="AreaPx2">Of what is above <see cref="LitShare"/> of its brightest parts.</param>
/// <param name="IsCut">It reaches the border of the image.</param>
internal sealed record DiscLight(Pixel Centre, double AreaPx2, double FluxDn, bool IsSaturated, bool IsCut)
{
    public const double LitShare = 0.25;

    /// <summary>
    /// Cells below this share, or this many deviations of the noise, are sky. Else the centre is drawn to that of their box.
    /// </summary>
    private const double SkyShare = 0.02, SkySigmas = 4;

    public static DiscLight Of(DiscImage disc, int width, int height)
    {
        Thumbnail thumbnail = disc.Thumbnail;
        double faintest = Math.Max(SkyShare, SkySigmas * disc.NoiseDn / thumbnail.CellPx / disc.BrightDn);
        (Pixel Place, double Light)[] cells =
        [
            .. from cell in Enumerable.Range(0, thumbnail.Cells.Length)
               let light = Math.Pow((double)thumbnail.Cells[cell] / Thumbnail.Brightest, 2)
               where thumbnail.Cells[cell] != Thumbnail.Missing && light > faintest
               select (thumbnail.CentreOf(cell), light),
        ];
        double total = cells.Sum(cell => cell.Light);
        double cellPx2 = thumbnail.CellPx * thumbnail.CellPx;
        Pixel[] lit = [.. cells.Where(cell => cell.Light > LitShare).Select(cell => cell.Place)];

        // The thumbnail clips a small region's peak, but all of such a region's own pixels are kept.
        Pixel centre = thumbnail.CellPx == 1
            ? disc.Photocentre()
            : 1 / total * cells.Aggregate(default(Pixel), (sum, cell) => sum + cell.Light * cell.Place);
        bool IsAtBorder(Pixel place) =>
            Math.Min(Math.Min(place.X, width - 1 - place.X), Math.Min(place.Y, height - 1 - place.Y)) < thumbnail.CellPx;
        return new(centre, cellPx2 * lit.Length, cellPx2 * total * disc.BrightDn, disc.IsSaturated, lit.Any(IsAtBorder));
    }
}
