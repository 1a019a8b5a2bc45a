using MathNet.Numerics.Statistics;
using Vbn.Core;

namespace Vbn.ImageProcessing.Limb;

/// <summary>A place where a bright region meets the dark, to about a pixel. It may be limb, terminator or neither.</summary>
/// <param name="Ray">Its unit direction in the camera frame.</param>
/// <param name="Inward">The change of that direction for one pixel towards the light.</param>
/// <param name="Weight">From 0 to 1 by its steepness, which is high on a limb and low on a terminator.</param>
internal readonly record struct EdgePoint(Pixel Position, Vec3 Ray, Vec3 Inward, double Weight)
{
    /// <summary>The steepest place is looked for this far in from a contour.</summary>
    private const int MaxClimbPx = 6;

    /// <summary>A halo can hold the faintest contour far from the limb, so a second is drawn at this share of the brightness.</summary>
    private const double UpperContourShare = 0.3;

    /// <summary>The share of the points that are less steep than one of full weight.</summary>
    private const double FullWeightQuantile = 0.85;

    public static List<EdgePoint> AllOf(DiscImage disc, CameraModel camera)
    {
        PixelTiles tiles = disc.Edge;
        double[] contoursDn = [disc.ThresholdDn, Math.Max(disc.ThresholdDn, disc.SkyDn + UpperContourShare * disc.BrightDn)];
        List<EdgePoint> points = [];
        foreach ((int x, int y) in contoursDn.SelectMany(tiles.Contour).Select(start => Steepest(tiles, start.X, start.Y)).Distinct())
        {
            Pixel slope = Gradient(tiles, x, y);
            var place = new Pixel(x, y);
            if (slope.Length > 0)
            {
                Vec3 ray = camera.Direction(place);
                points.Add(new(place, ray, camera.Direction(place + 1 / slope.Length * slope) - ray, slope.Length));
            }
        }

        points.RemoveAll(point => !double.IsFinite(point.Inward.X));
        double steep = points.Select(point => point.Weight).Quantile(FullWeightQuantile);
        return points.ConvertAll(point => point with { Weight = Math.Min(1, point.Weight / steep) });
    }

    /// <summary>The first place uphill where the slope stops growing.</summary>
    private static (int X, int Y) Steepest(PixelTiles tiles, int x, int y)
    {
        Pixel first = Gradient(tiles, x, y);
        Pixel uphill = 1 / first.Length * first;
        (int X, int Y) place = (x, y);
        double steepest = first.Length;
        for (int climbed = 1; climbed <= MaxClimbPx && first.Length > 0; climbed++)
        {
            (int X, int Y) next = ((int)Math.Round(x + climbed * uphill.X), (int)Math.Round(y + climbed * uphill.Y));
            Pixel slope = Gradient(tiles, next.X, next.Y);
            double steepness = slope.X * uphill.X + slope.Y * uphill.Y;
            if (!(steepness >= steepest))
            {
                break;
            }

            place = next;
            steepest = steepness;
        }

        return place;
    }

    /// <summary>By Sobel's operator. Where every second line is lost, the lines beyond stand in.</summary>
    private static Pixel Gradient(PixelTiles tiles, int x, int y)
    {
        int step = double.IsNaN(tiles.At(x, y - 1) + tiles.At(x, y + 1)) ? 2 : 1;
        double Across(int row) => tiles.At(x + 1, row) - tiles.At(x - 1, row);
        double Down(int column) => (tiles.At(column, y + step) - tiles.At(column, y - step)) / step;
        return new((Across(y - step) + 2 * Across(y) + Across(y + step)) / 8, (Down(x - 1) + 2 * Down(x) + Down(x + 1)) / 8);
    }
}
