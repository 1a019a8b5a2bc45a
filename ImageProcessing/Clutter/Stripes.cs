using Vbn.Core;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing.Clutter;

/// <summary>Takes off what whole rows and columns have in common: banding, and hot or dead columns.</summary>
internal static class Stripes
{
    private const int MaxSamples = 384;

    /// <summary>A copy without them, in which saturated pixels stay so.</summary>
    public static Frame Removed(Frame frame, double saturationDn)
    {
        float[] before = frame.Values();
        float[] values = [.. before];
        Remove(values, frame.Width);
        for (int pixel = 0; pixel < values.Length; pixel++)
        {
            values[pixel] = before[pixel] >= saturationDn ? before[pixel] : values[pixel];
        }

        return Frame.FromValues(frame.Width, frame.Height, values);
    }

    /// <param name="values">Row by row, and changed in place. NaN marks a pixel with none.</param>
    public static void Remove(float[] values, int width)
    {
        int height = values.Length / width;
        Level(values, lines: height, lineStride: width, length: width, pixelStride: 1);
        Level(values, lines: width, lineStride: 1, length: height, pixelStride: width);
    }

    /// <summary>
    /// Brings each line to the level of the one before, by the middle half of their differences. Unlike a line's own median, that
    /// does not depend on the scene.
    /// </summary>
    private static void Level(float[] values, int lines, int lineStride, int length, int pixelStride)
    {
        int step = (length + MaxSamples - 1) / MaxSamples;
        float[] differences = new float[MaxSamples];
        for (int line = 1; line < lines; line++)
        {
            int count = 0;
            for (int place = 0; place < length; place += step)
            {
                int pixel = line * lineStride + place * pixelStride;
                differences[count] = values[pixel] - values[pixel - lineStride];
                count += float.IsNaN(differences[count]) ? 0 : 1;
            }

            float offset = count == 0 ? 0 : (float)Ranks.MiddleHalf(differences.AsSpan(0, count)).Mean;
            for (int place = 0; place < length; place++)
            {
                values[line * lineStride + place * pixelStride] -= offset;
            }
        }
    }
}
