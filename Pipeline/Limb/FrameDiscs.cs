using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.StarId;

namespace Vbn.Pipeline;

/// <summary>The bright regions of one frame that may be resolved bodies, the largest first.</summary>
internal sealed record FrameDiscs(int Width, int Height, IReadOnlyList<DiscImage> Discs)
{
    /// <summary>A region up to this wide that holds an identified star is that star.</summary>
    private const int WidestStarPx = 32;

    /// <summary>How long before or after this frame its attitude was measured. Zero for the frame's own.</summary>
    public double AttitudeAgeS { get; init; }

    /// <summary>The frame is the long one of a pair, and its bodies are measured with the short one.</summary>
    public bool IsLeftToShortFrame { get; init; }

    /// <param name="field">Its stars, if they were identified.</param>
    /// <returns>Null for a frame with no such region.</returns>
    public static FrameDiscs? Of(Frame frame, int? saturationDn, IdentifiedField? field)
    {
        bool IsStar(DiscImage disc) => field is not null
            && Math.Max(disc.Thumbnail.WidthPx, disc.Thumbnail.HeightPx) <= WidestStarPx
            && field.Stars.Any(star => (field.Centroids[star.Centroid].Position - disc.Photocentre()).Length < 1);
        List<DiscImage> discs = DiscFinder.Find(frame, saturationDn).FindAll(disc => !IsStar(disc));
        return discs.Count == 0 ? null : new(frame.Width, frame.Height, discs);
    }
}
