using Vbn.Core;

namespace Vbn.ImageProcessing;

internal enum ThresholdKind
{
    Niblack,
    Raised,
    Local,

    /// <summary>Local, after hot pixels are levelled.</summary>
    Levelled,
    Sliding,
    Deep,

    /// <summary>Local, after stripes are taken off, and with the objects last that crowd together as text or leaves do.</summary>
    Cleaned,

    /// <summary>By a filter for stars that are wide discs or trails.</summary>
    Broad,

    /// <summary>By a user's own detector.</summary>
    Own,
}

/// <param name="Threshold">In DN for a threshold of the whole frame, and in deviations for the others.</param>
internal sealed record Detection(ThresholdKind Kind, double Threshold, IReadOnlyList<Centroid> Centroids)
{
    /// <summary>Why a user's detector gave no centroids. Null if it did.</summary>
    public string? Failure { get; init; }

    /// <summary>The objects that are neither hot pixels nor cosmic rays, by their look.</summary>
    public int StarLike => Centroids.Count(centroid => !centroid.IsSharp);

    /// <summary>The light of the faintest of those that is whole. Null if there is none.</summary>
    public double? FaintestStarLikeDn => Centroids.Where(one => !one.IsSharp && !one.IsCut).Min(one => (double?)one.FluxDn);
}
