using System.Runtime.InteropServices;
using SkiaSharp;
using Vbn.Core;

namespace Vbn.Reports.Frames;

/// <summary>Counts to grey, by an inverse hyperbolic sine, so that faint stars and a saturated planet show together.</summary>
internal sealed class Stretch
{
    private readonly Frame frame;
    private readonly byte[] greys = new byte[ushort.MaxValue + 1];

    /// <param name="keepsShading">For a resolved body, whose surface the usual stretch would burn out.</param>
    public Stretch(Frame frame, bool keepsShading = false)
    {
        this.frame = frame;

        // An odd stride, so that the sample is not one column.
        int stride = frame.Pixels.Length / 20_000 | 1;
        ushort[] sample = [.. Enumerable.Range(0, frame.Pixels.Length / stride).Select(index => frame.Pixels[index * stride]).Order()];
        if (keepsShading)
        {
            double skyDn = sample[sample.Length / 50], topDn = Math.Max(skyDn + 1, frame.Pixels.Max());
            for (int count = 0; count < greys.Length; count++)
            {
                greys[count] = (byte)(255 * Math.Pow(Math.Clamp((count - skyDn) / (topDn - skyDn), 0, 1), 0.6));
            }

            return;
        }

        double median = sample[sample.Length / 2], noise = Math.Max(0.5, median - sample[(int)(0.16 * sample.Length)]);
        double black = median - noise, softening = 6 * noise;
        double white = Math.Asinh(Math.Clamp(frame.Pixels.Max() - black, softening, 30 * softening) / softening);
        for (int count = 0; count < greys.Length; count++)
        {
            greys[count] = (byte)Math.Clamp(255 * Math.Asinh((count - black) / softening) / white, 0, 255);
        }
    }

    /// <summary>
    /// A part of the frame. Each pixel of the result is the brightest of <paramref name="binning"/>², so no star is lost.
    /// </summary>
    public SKImage Image(SKRectI part, int binning)
    {
        int width = (part.Width + binning - 1) / binning, height = (part.Height + binning - 1) / binning;
        byte[] pixels = new byte[width * height];
        for (int y = Math.Max(0, part.Top); y < Math.Min(frame.Height, part.Bottom); y++)
        {
            for (int x = Math.Max(0, part.Left); x < Math.Min(frame.Width, part.Right); x++)
            {
                ref byte grey = ref pixels[(y - part.Top) / binning * width + (x - part.Left) / binning];
                grey = Math.Max(grey, greys[frame[x, y]]);
            }
        }

        return SKImage.FromPixelCopy(new(width, height, SKColorType.Gray8, SKAlphaType.Opaque), MemoryMarshal.AsBytes(pixels.AsSpan()));
    }
}
