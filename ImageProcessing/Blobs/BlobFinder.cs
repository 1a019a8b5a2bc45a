using System.Buffers;
using Vbn.Core;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing.Blobs;

/// <summary>Bright pixels that touch, corners included.</summary>
internal readonly record struct Blob(Box Box, int Pixels);

/// <summary>One instance serves one thread.</summary>
internal sealed class BlobFinder
{
    private const int BitsInWord = 64;

    /// <summary>Of the blob that is being gathered.</summary>
    private readonly List<int> pixels = [];

    public List<Blob> Above(ScannedFrame scanned, double threshold)
    {
        Frame frame = scanned.Frame;
        List<Blob> blobs = [];
        if (threshold >= ushort.MaxValue)
        {
            return blobs;
        }

        // One bit for each pixel, which is set once a blob has it. It is borrowed, as a finder may serve only one frame.
        int words = frame.Pixels.Length / BitsInWord + 1;
        ulong[] claimed = ArrayPool<ulong>.Shared.Rent(words);
        Array.Clear(claimed, 0, words);

        ushort lowestBright = (ushort)(Math.Max(0, threshold) + 1);
        CountSummary counts = scanned.Counts;
        for (int pixel = counts.NextAtLeast(lowestBright, 0); pixel >= 0; pixel = counts.NextAtLeast(lowestBright, pixel + 1))
        {
            if (TryClaim(claimed, pixel))
            {
                blobs.Add(Gather(frame, pixel, lowestBright, claimed));
            }
        }

        ArrayPool<ulong>.Shared.Return(claimed);
        return blobs;
    }

    /// <summary>False if a blob has the pixel already.</summary>
    private static bool TryClaim(ulong[] claimed, int pixel)
    {
        ref ulong word = ref claimed[pixel / BitsInWord];
        ulong bit = 1UL << (pixel % BitsInWord);
        bool isFree = (word & bit) == 0;
        word |= bit;
        return isFree;
    }

    private Blob Gather(Frame frame, int start, ushort lowestBright, ulong[] claimed)
    {
        var box = Box.At(start, frame.Width);
        pixels.Clear();
        pixels.Add(start);
        for (int next = 0; next < pixels.Count; next++)
        {
            var here = Box.At(pixels[next], frame.Width);
            box = box.Including(here);
            Box around = here.Grown(1, frame);
            for (int y = around.Top; y <= around.Bottom; y++)
            {
                for (int pixel = y * frame.Width + around.Left; pixel <= y * frame.Width + around.Right; pixel++)
                {
                    if (frame.Pixels[pixel] >= lowestBright && TryClaim(claimed, pixel))
                    {
                        pixels.Add(pixel);
                    }
                }
            }
        }

        return new(box, pixels.Count);
    }
}
