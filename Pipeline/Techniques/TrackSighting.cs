using Vbn.Core;
using Vbn.Navigation.Surfaces;
using Vbn.Pipeline.Instruments;

namespace Vbn.Pipeline.Techniques;

/// <summary>One feature in a frame.</summary>
/// <param name="From">Where it would be if the body had not turned since the frame before.</param>
internal readonly record struct FeatureTrack(Pixel From, Pixel To, bool IsUsed);

/// <summary>The features of one body that were followed from the frame before.</summary>
/// <param name="GapS">Since that frame.</param>
/// <param name="RmsPx">Of each against the others, on one axis.</param>
internal sealed record FeatureTracks(IReadOnlyList<FeatureTrack> Features, double GapS, double RmsPx)
{
    /// <summary>The gate stopped them.</summary>
    public bool IsRejected { get; init; }
}

/// <summary>Those features, and what they have for the filter.</summary>
/// <param name="Offer">Null once it has been judged.</param>
internal sealed record TrackSighting(FeatureTracks Shown, TrackObservation Observation, Offer? Offer);
