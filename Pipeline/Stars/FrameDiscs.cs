using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.ImageProcessing.Limb;
using Vbn.ImageProcessing.Pixels;
using Vbn.ImageProcessing.Surfaces;
using Vbn.StarId.Attitude;

namespace Vbn.Pipeline.Stars;

/// <summary>The bright regions of one frame that may be resolved bodies, the largest first.</summary>
internal sealed record FrameDiscs(int Width, int Height, IReadOnlyList<DiscImage> Discs)
{
    /// <summary>A region up to this wide that holds an identified star is that star.</summary>
    private const int WidestStarPx = 32;

    /// <summary>How long before or after this frame its attitude was measured. Zero for the frame's own.</summary>
    public double AttitudeAgeS { get; init; }

    /// <summary>The frame is the long one of a pair, and its bodies are measured with the short one.</summary>
    public bool IsLeftToShortFrame { get; init; }

    /// <summary>Null unless the flight has a body with a shape.</summary>
    public Picture? Picture { get; init; }

    /// <param name="field">Its stars, if they were identified.</param>
    /// <returns>Null for a frame with no such region. One with no stars may be all ground, and keeps its picture anyway.</returns>
    public static FrameDiscs? Of(ScannedFrame scanned, int? saturationDn, IdentifiedField? field, bool keepsPicture = false)
    {
        List<DiscImage> discs = DiscFinder.Find(scanned, saturationDn).FindAll(disc => field is null || !IsStar(disc, field));
        bool mayBeGround = keepsPicture && field is not { Stars.Count: > 0 };
        if (discs.Count == 0 && !mayBeGround)
        {
            return null;
        }

        Picture? picture = keepsPicture ? Picture.Of(scanned.Frame, saturationDn) : null;
        return new(scanned.Frame.Width, scanned.Frame.Height, discs) { Picture = picture };
    }

    private static bool IsStar(DiscImage disc, IdentifiedField field)
    {
        if (Math.Max(disc.Thumbnail.WidthPx, disc.Thumbnail.HeightPx) > WidestStarPx)
        {
            return false;
        }

        Pixel centre = disc.Photocentre();
        ReadOnlySpan<Centroid> centroids = Spans.Of(field.Centroids);
        foreach (ref readonly IdentifiedStar star in Spans.Of(field.Stars))
        {
            if ((centroids[star.Centroid].Position - centre).LengthSquared < 1)
            {
                return true;
            }
        }

        return false;
    }
}
