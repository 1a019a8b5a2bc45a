using MathNet.Numerics.Statistics;
using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.ImageProcessing;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.Pipeline.Outcomes;

/// <summary>How a frame looks, whether it was solved or not. It tells a failed frame from the solved ones of its run.</summary>
/// <param name="WidthPx">Of its brightest unsaturated objects, at half their height. Null if it has none.</param>
/// <param name="LengthPx">The same along their long axes.</param>
internal sealed record FrameLook(double SkyDn, double NoiseDn, double? WidthPx = null, double? LengthPx = null)
{
    private const int MeasuredObjects = 5;

    /// <summary>An object is followed this far from its centre.</summary>
    private const int ReachPx = 20;

    /// <summary>Half of a fainter peak is lost in the noise.</summary>
    private const double LeastPeakSigmas = 6;

    /// <summary>A disc's width is this many of its deviations.</summary>
    private const double WidthSigmas = 4;

    /// <summary>How many objects were found, and how many of them look like stars.</summary>
    public (int Objects, int Stars)? Found { get; init; }

    public static FrameLook Of(Frame frame, Detection detection)
    {
        IReadOnlyList<Centroid> objects = detection.Centroids;
        var look = new FrameLook(SkyNoise.Median(frame), SkyNoise.Of(frame)) { Found = (objects.Count, detection.StarLike) };
        (double WidthPx, double LengthPx)[] shapes =
            [.. Brightest(objects).Select(one => look.ShapeAt(frame, one.Position)).OfType<(double, double)>()];
        return shapes.Length == 0
            ? look
            : look with { WidthPx = shapes.Select(one => one.WidthPx).Median(), LengthPx = shapes.Select(one => one.LengthPx).Median() };
    }

    private static List<Centroid> Brightest(IReadOnlyList<Centroid> objects)
    {
        List<Centroid> brightest = [];
        foreach (Centroid one in Spans.Of(objects))
        {
            if (!one.IsSharp && !one.IsSaturated && (brightest.Count < MeasuredObjects || one.FluxDn > brightest[^1].FluxDn))
            {
                brightest = [.. brightest.Append(one).OrderByDescending(kept => kept.FluxDn).Take(MeasuredObjects)];
            }
        }

        return brightest;
    }

    /// <summary>From the moments of the pixels that touch an object's peak and are above half of it. Null for a faint one.</summary>
    private (double WidthPx, double LengthPx)? ShapeAt(Frame frame, Pixel centre)
    {
        int column = Math.Clamp((int)Math.Round(centre.X), 0, frame.Width - 1);
        int row = Math.Clamp((int)Math.Round(centre.Y), 0, frame.Height - 1);
        double peakDn = frame.Value(column, row) - SkyDn;
        if (!(peakDn > LeastPeakSigmas * NoiseDn))
        {
            return null;
        }

        Box window = new Box(column, row, column, row).Grown(ReachPx, frame);
        List<Pixel> bright = [new(column, row)];
        HashSet<Pixel> seen = [.. bright];
        for (int next = 0; next < bright.Count; next++)
        {
            (int atX, int atY) = ((int)bright[next].X, (int)bright[next].Y);
            for (int y = Math.Max(window.Top, atY - 1); y <= Math.Min(window.Bottom, atY + 1); y++)
            {
                for (int x = Math.Max(window.Left, atX - 1); x <= Math.Min(window.Right, atX + 1); x++)
                {
                    if (frame.Value(x, y) - SkyDn > peakDn / 2 && seen.Add(new(x, y)))
                    {
                        bright.Add(new(x, y));
                    }
                }
            }
        }

        var middle = new Pixel(bright.Average(pixel => pixel.X), bright.Average(pixel => pixel.Y));
        double xx = bright.Average(pixel => (pixel.X - middle.X) * (pixel.X - middle.X));
        double xy = bright.Average(pixel => (pixel.X - middle.X) * (pixel.Y - middle.Y));
        double yy = bright.Average(pixel => (pixel.Y - middle.Y) * (pixel.Y - middle.Y));

        // A pixel's own width adds the variance of a uniform distribution.
        double meanPx2 = (xx + yy) / 2 + 1 / 12.0;
        double spreadPx2 = double.Hypot((xx - yy) / 2, xy);
        return (WidthSigmas * Math.Sqrt(meanPx2 - spreadPx2), WidthSigmas * Math.Sqrt(meanPx2 + spreadPx2));
    }
}
