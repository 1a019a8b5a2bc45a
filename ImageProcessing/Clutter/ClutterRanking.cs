using Vbn.Core;

namespace Vbn.ImageProcessing;

/// <summary>
/// Puts last the objects that keep company as stars seldom do: the letters of a caption, the leaves of a tree, and the pieces of a
/// broken column. None is dropped, so a cluster's stars are still identified once the others have given the attitude.
/// </summary>
internal static class ClutterRanking
{
    /// <summary>An object with this share of another's significance is its like.</summary>
    private const double LikeShare = 0.25;

    /// <summary>Company is counted within this share of the frame's side, but no less than some pixels.</summary>
    private const double NeighbourhoodShare = 0.03, SmallestNeighbourhoodPx = 20;
    private const int FewestNeighbours = 2, FewestInLine = 4;
    private const double InLinePx = 0.6;

    /// <summary>The Milky Way may be this many times as rich as the rest of a frame.</summary>
    private const double RichFactor = 3;

    /// <param name="objects">Each with how far it stands above the noise around it.</param>
    public static List<Centroid> Ordered(IEnumerable<(Centroid Centroid, double Significance)> objects, Frame frame)
    {
        (Centroid Centroid, double Significance)[] ranked =
            [.. objects.OrderByDescending(one => one.Significance).Take(Centroider.MaxCentroids)];
        double radiusPx = Math.Max(SmallestNeighbourhoodPx, NeighbourhoodShare * Math.Sqrt(frame.Pixels.Length));

        bool IsClutter(int rank)
        {
            int alike = 0, neighbours = 0, inColumn = 0, inRow = 0;
            for (int other = 0; other < ranked.Length && ranked[other].Significance >= LikeShare * ranked[rank].Significance; other++)
            {
                if (other != rank && !ranked[other].Centroid.IsSharp)
                {
                    Pixel offset = ranked[other].Centroid.Position - ranked[rank].Centroid.Position;
                    alike++;
                    neighbours += offset.LengthSquared < radiusPx * radiusPx ? 1 : 0;
                    inColumn += Math.Abs(offset.X) < InLinePx ? 1 : 0;
                    inRow += Math.Abs(offset.Y) < InLinePx ? 1 : 0;
                }
            }

            bool Exceeds(int count, int fewest, double shareOfFrame) => count >= fewest + Math.Round(RichFactor * alike * shareOfFrame);
            return Exceeds(neighbours, FewestNeighbours, Math.PI * radiusPx * radiusPx / frame.Pixels.Length)
                || Exceeds(inColumn, FewestInLine, 2 * InLinePx / frame.Width)
                || Exceeds(inRow, FewestInLine, 2 * InLinePx / frame.Height);
        }

        return [.. Enumerable.Range(0, ranked.Length)
            .OrderBy(rank => Centroider.IsOdd(ranked[rank].Centroid) || IsClutter(rank))
            .Select(rank => ranked[rank].Centroid)];
    }
}
