using Vbn.Core;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing.Clutter;

/// <summary>
/// What a camera's frames have in common while the stars move: hot pixels, pattern noise, captions and a fixed foreground. It stands in
/// for a dark frame. Safe to share between threads.
/// </summary>
internal sealed class FixedPattern
{
    private const int MostFrames = 9, FewestWanted = 3;

    /// <summary>The frames are held at once, so fewer large ones are used.</summary>
    private const long MaxHeldPixels = 100_000_000;

    private readonly float[] pattern;

    /// <param name="frames">Two or more, of one size.</param>
    public FixedPattern(IReadOnlyList<Frame> frames)
    {
        float[] skies = [.. frames.Select(frame => (float)SkyNoise.Median(frame))];
        int width = frames[0].Width;
        pattern = new float[frames[0].Pixels.Length];
        float[] values = new float[frames.Count];
        for (int pixel = 0; pixel < pattern.Length; pixel++)
        {
            (int y, int x) = Math.DivRem(pixel, width);
            for (int frame = 0; frame < values.Length; frame++)
            {
                values[frame] = (float)frames[frame].Value(x, y) - skies[frame];
            }

            // Stars only add light, so of two middle values the lower is taken.
            Array.Sort(values);
            float median = values[(values.Length - 1) / 2];
            pattern[pixel] = float.IsNaN(median) ? 0 : median;
        }
    }

    public static int FramesWanted(int width, int height) => (int)Math.Clamp(MaxHeldPixels / width / height, FewestWanted, MostFrames);

    /// <summary>A pixel that a star has saturated stays so.</summary>
    public Frame RemovedFrom(Frame frame, double saturationDn)
    {
        float[] values = frame.Values();
        for (int pixel = 0; pixel < values.Length; pixel++)
        {
            bool isSaturatedByLight = values[pixel] >= saturationDn && pattern[pixel] < saturationDn / 2;
            values[pixel] -= isSaturatedByLight ? 0 : pattern[pixel];
        }

        return Frame.FromValues(frame.Width, frame.Height, values);
    }
}
