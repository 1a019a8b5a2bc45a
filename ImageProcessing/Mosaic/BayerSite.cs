using Vbn.Core;

namespace Vbn.ImageProcessing.Mosaic;

/// <summary>The four places in a mosaic's cell of 2 x 2 pixels, numbered along its rows.</summary>
internal static class BayerSite
{
    public const int Count = 4;

    public static int At(int x, int y) => 2 * (y & 1) + (x & 1);

    public static int Opposite(int site) => Count - 1 - site;

    /// <summary>
    /// One of the two green sites, which lie on the diagonal whose levels agree better. Headers cannot be trusted for this, as flipping or
    /// cropping a frame changes its pattern.
    /// </summary>
    public static int Green(IReadOnlyList<double> levels) => Math.Abs(levels[0] - levels[3]) < Math.Abs(levels[1] - levels[2]) ? 0 : 1;

    /// <summary>(R + 2G + B) / 4 about an inner pixel: the kernel [1 2 1] / 4 along each axis weighs the four sites alike.</summary>
    public static double Grey(Frame frame, int x, int y)
    {
        double Row(int row) => frame.Value(x - 1, row) + 2 * frame.Value(x, row) + frame.Value(x + 1, row);
        return (Row(y - 1) + 2 * Row(y) + Row(y + 1)) / 16;
    }
}
