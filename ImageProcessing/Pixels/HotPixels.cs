using Vbn.Core;

namespace Vbn.ImageProcessing.Pixels;

internal static class HotPixels
{
    /// <summary>The sharpest star that is worth keeping, a Gaussian of 0.4 px, is 7.5 times its brightest neighbour.</summary>
    private const float MostTimesNeighbour = 8;

    /// <summary>A copy in which each pixel that stands far above all four of its neighbours is levelled to them.</summary>
    public static Frame Removed(Frame frame) => Frame.FromValues(frame.Width, frame.Height, Removed(frame.Values(), frame.Width));

    /// <param name="values">Row by row.</param>
    public static float[] Removed(float[] values, int width)
    {
        float[] levelled = [.. values];
        for (int y = 1; y < values.Length / width - 1; y++)
        {
            for (int pixel = y * width + 1; pixel < (y + 1) * width - 1; pixel++)
            {
                // The darker of each diagonal's ends is sky, even beside another hot pixel.
                float sky = (Math.Min(values[pixel - width - 1], values[pixel + width + 1])
                    + Math.Min(values[pixel - width + 1], values[pixel + width - 1])) / 2;
                float brightest = Math.Max(
                    Math.Max(values[pixel - 1], values[pixel + 1]), Math.Max(values[pixel - width], values[pixel + width]));
                if (values[pixel] > brightest && values[pixel] - sky > MostTimesNeighbour * (brightest - sky))
                {
                    levelled[pixel] = brightest;
                }
            }
        }

        return levelled;
    }
}
