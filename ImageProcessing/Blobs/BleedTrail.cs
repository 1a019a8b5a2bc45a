using Vbn.Core;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing.Blobs;

/// <summary>The charge of a bright source, spilt along a CCD's rows or columns.</summary>
/// <param name="Source">Lies where the trail is thickest, which its middle need not.</param>
internal sealed record BleedTrail(Box Box, Centroid Source)
{
    private const int ShortestPx = 9;
    private const double LeastElongation = 2.5;

    /// <summary>A full well is not the same in every row, so a trail is followed down to this share of saturation.</summary>
    private const double FullShare = 0.92;

    /// <summary>The source's wings reach this far beyond the trail's sides.</summary>
    private const int WingPx = 3;

    /// <summary>
    /// The source must add this many full pixels to the trail's usual thickness. A star's track or a hot column adds none.
    /// </summary>
    private const double LeastBulgePx = 0.7;

    public static List<BleedTrail> FindAll(ScannedFrame scanned, double saturationDn, BlobFinder blobs)
    {
        List<Blob> full = blobs.Above(scanned, scanned.Frame.CountOf(FullShare * saturationDn));
        return [.. full.Select(blob => Of(scanned.Frame, blob.Box)).OfType<BleedTrail>()];
    }

    /// <summary>A threshold cuts a trail into pieces. They give way to its source, which goes first as the brightest do.</summary>
    public static IReadOnlyList<Centroid> Merged(IReadOnlyList<Centroid> centroids, IReadOnlyList<BleedTrail> trails) => trails.Count == 0
        ? centroids
        : [
            .. trails.Select(trail => trail.Source).OrderByDescending(source => source.FluxDn),
            .. centroids.Where(centroid => !trails.Any(trail => trail.Box.IsWithin(WingPx, centroid.Position))),
        ];

    /// <summary>Null unless the box holds a long, thin run with a bulge.</summary>
    private static BleedTrail? Of(Frame frame, Box box)
    {
        bool isAlongRows = box.Right - box.Left > box.Bottom - box.Top;
        if (box.LongerSide < Math.Max(ShortestPx, LeastElongation * box.ShorterSide))
        {
            return null;
        }

        Box around = box.Grown(WingPx, frame);
        (int start, int end) = isAlongRows ? (box.Left, box.Right) : (box.Top, box.Bottom);
        (int near, int far) = isAlongRows ? (around.Top, around.Bottom) : (around.Left, around.Right);
        double Value(int along, int across) => isAlongRows ? frame.Value(along, across) : frame.Value(across, along);

        // Each cut across the trail has its own sky, as the trail may cross a steep glare.
        double[] light = new double[end - start + 1];
        double[] moment = new double[light.Length];
        double fullPixel = 0;
        for (int along = start; along <= end; along++)
        {
            double sky = double.MinNumber(Value(along, near), Value(along, far));
            for (int across = near; across <= far; across++)
            {
                double signal = double.MaxNumber(0, Value(along, across) - sky);
                light[along - start] += signal;
                moment[along - start] += signal * across;
                fullPixel = Math.Max(fullPixel, signal);
            }
        }

        double thickest = light.Max();
        double usual = light.Order().ElementAt(light.Length / 4);
        if (thickest - usual <= LeastBulgePx * fullPixel)
        {
            return null;
        }

        double cut = Math.Max((thickest + usual) / 2, thickest - fullPixel);
        int[] bulge = [.. Enumerable.Range(0, light.Length).Where(place => light[place] > cut)];

        // Bulges far apart are the strokes of a letter, or two sources.
        if (bulge[^1] - bulge[0] + 1 > Math.Min(2 * bulge.Length, light.Length / 2))
        {
            return null;
        }

        double centreAlong = start + bulge.Sum(place => (light[place] - cut) * place) / bulge.Sum(place => light[place] - cut);
        double centreAcross = bulge.Sum(place => moment[place]) / bulge.Sum(place => light[place]);
        Pixel centre = isAlongRows ? new(centreAlong, centreAcross) : new(centreAcross, centreAlong);
        bool isCut = Math.Min(centre.X, frame.Width - 1 - centre.X) < 1 || Math.Min(centre.Y, frame.Height - 1 - centre.Y) < 1;
        return new(box, new(centre, light.Sum(), IsSaturated: true, IsCut: isCut));
    }
}
