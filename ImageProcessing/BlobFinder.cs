using Vbn.Core;

namespace Vbn.ImageProcessing;

/// <summary>Bright pixels that touch, corners included.</summary>
internal readonly record struct Blob(Box Box, int Pixels);

/// <summary>One instance serves one thread.</summary>
internal sealed class BlobFinder
{
    private readonly List<int> claimedPixels = [];
    private bool[] isClaimed = [];

    public List<Blob> Above(Frame frame, double threshold)
    {
        List<Blob> blobs = [];
        if (threshold >= ushort.MaxValue)
        {
            return blobs;
        }

        if (isClaimed.Length < frame.Pixels.Length)
        {
            isClaimed = new bool[frame.Pixels.Length];
        }

        ushort lowestBright = (ushort)(Math.Max(0, threshold) + 1);
        int pixel = 0;
        while (frame.Pixels.AsSpan(pixel).IndexOfAnyInRange(lowestBright, ushort.MaxValue) is >= 0 and int skipped)
        {
            pixel += skipped;
            if (!isClaimed[pixel])
            {
                blobs.Add(Claim(frame, pixel, lowestBright));
            }

            pixel++;
        }

        claimedPixels.ForEach(claimed => isClaimed[claimed] = false);
        claimedPixels.Clear();
        return blobs;
    }

    private Blob Claim(Frame frame, int start, ushort lowestBright)
    {
        var box = Box.At(start, frame.Width);
        int first = claimedPixels.Count;
        isClaimed[start] = true;
        claimedPixels.Add(start);
        for (int next = first; next < claimedPixels.Count; next++)
        {
            var here = Box.At(claimedPixels[next], frame.Width);
            box = box.Including(here);
            Box around = here.Grown(1, frame);
            for (int y = around.Top; y <= around.Bottom; y++)
            {
                for (int pixel = y * frame.Width + around.Left; pixel <= y * frame.Width + around.Right; pixel++)
                {
                    if (frame.Pixels[pixel] >= lowestBright && !isClaimed[pixel])
                    {
                        isClaimed[pixel] = true;
                        claimedPixels.Add(pixel);
                    }
                }
            }
        }

        return new(box, claimedPixels.Count - first);
    }
}
