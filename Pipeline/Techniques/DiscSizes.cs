namespace Vbn.Pipeline.Techniques;

/// <summary>The sizes at which one technique gives way to another. Radii are in px.</summary>
internal static class DiscSizes
{
    /// <summary>From this radius a short exposure shows the body as a region of its own.</summary>
    public const double SmallestPx = 1;

    /// <summary>The limb is tried from this radius.</summary>
    public const double SmallestLimbPx = 4;

    /// <summary>A shape is fitted from the first radius, and features are followed from the second.</summary>
    public const double SmallestShapePx = 8, SmallestTrackedPx = 100;

    /// <summary>Up to this radius, the centre of the light stands in for a limb that cannot be fitted.</summary>
    public const double LargestPhotocentrePx = 10;

    /// <summary>Blur and saturation can make a disc's first outline this much too large.</summary>
    public const double SwellPx = 4;

    /// <summary>A disc is sought this many deviations from its predicted place.</summary>
    public const double SearchSigmas = 5;
}
