using Vbn.Core;
using Vbn.ImageProcessing.Blobs;

namespace Vbn.ImageProcessing.Clutter;

/// <summary>
/// Puts last the objects that cluster as stars seldom do: the letters of a caption, the leaves of a tree, and the pieces of a
/// broken column. None is dropped, so a cluster's stars are still identified once the others have given the attitude.
/// </summary>
internal static class ClutterRanking
{
    /// <summary>An object with this share of another's significance is its like.</summary>
    private const double LikeShare = 0.25;

    /// <summary>Neighbours are counted within this share of the frame's side, but no less than some pixels.</summary>
    private const double NeighbourhoodShare = 0.03, SmallestNeighbourhoodPx = 20;
    private const int FewestNeighbours = 2, FewestInLine = 4;
    private const double InLinePx = 0.6;

    /// <summary>The Milky Way may be this many times as rich as the rest of a frame.</summary>
    private const double RichFactor = 3;

    /// <summary>The frame is cut into this many cells a side. Trees may fill most, so the sky's density is that of a sparse one.</summary>
    private const int CellsPerSide = 4, SparseCellRank = 3;

    /// <param name="objects">Each with how far it stands above the noise around it.</param>
    public static List<Centroid> Ordered(IEnumerable<(Centroid Centroid, double Significance)> objects, Frame frame)
    {
        (Centroid Centroid, double Significance)[] ranked =
            [.. objects.OrderByDescending(one => one.Significance).Take(Centroider.MaxCentroids)];
        Centroid[] centroids = Array.ConvertAll(ranked, one => one.Centroid);
        bool[] isSuspect = new bool[ranked.Length];
        int[] inCell = new int[CellsPerSide * CellsPerSide];
        int alike = 0;
        for (int rank = 0; rank < ranked.Length; rank++)
        {
            for (; alike < ranked.Length && ranked[alike].Significance >= LikeShare * ranked[rank].Significance; alike++)
            {
                inCell[CellOf(centroids[alike].Position, frame)] += centroids[alike].IsSharp ? 0 : 1;
            }

            int starsAlike = inCell.Length * inCell.Order().ElementAt(SparseCellRank);
            isSuspect[rank] = Centroider.IsSuspect(centroids[rank]) || IsClustered(rank, centroids.AsSpan(0, alike), starsAlike, frame);
        }

        return [.. Enumerable.Range(0, ranked.Length).OrderBy(rank => isSuspect[rank]).Select(rank => centroids[rank])];
    }

    private static int CellOf(Pixel place, Frame frame)
    {
        int column = Math.Clamp((int)(CellsPerSide * place.X / frame.Width), 0, CellsPerSide - 1);
        int row = Math.Clamp((int)(CellsPerSide * place.Y / frame.Height), 0, CellsPerSide - 1);
        return row * CellsPerSide + column;
    }

    /// <param name="alike">The objects that are like it or stronger, itself among them.</param>
    /// <param name="starsAlike">How many of those a frame of nothing but sky would hold.</param>
    private static bool IsClustered(int rank, ReadOnlySpan<Centroid> alike, int starsAlike, Frame frame)
    {
        double areaPx2 = (double)frame.Width * frame.Height;
        double radiusPx = Math.Max(SmallestNeighbourhoodPx, NeighbourhoodShare * Math.Sqrt(areaPx2));
        int neighbours = 0, inColumn = 0, inRow = 0;
        for (int other = 0; other < alike.Length; other++)
        {
            if (other != rank && !alike[other].IsSharp)
            {
                Pixel offset = alike[other].Position - alike[rank].Position;
                neighbours += offset.LengthSquared < radiusPx * radiusPx ? 1 : 0;
                inColumn += Math.Abs(offset.X) < InLinePx ? 1 : 0;
                inRow += Math.Abs(offset.Y) < InLinePx ? 1 : 0;
            }
        }

        bool Exceeds(int count, int fewest, double shareOfFrame) => count >= fewest + Math.Round(RichFactor * starsAlike * shareOfFrame);
        return Exceeds(neighbours, FewestNeighbours, Math.PI * radiusPx * radiusPx / areaPx2)
            || Exceeds(inColumn, FewestInLine, 2 * InLinePx / frame.Width)
            || Exceeds(inRow, FewestInLine, 2 * InLinePx / frame.Height);
    }
}
