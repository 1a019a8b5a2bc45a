namespace Vbn.Core;

/// <summary>One bright object of a frame.</summary>
/// <param name="Position">Of the centre of its light.</param>
/// <param name="FluxDn">The sum over its window, less the background. A lower bound if it is saturated.</param>
/// <param name="IsSaturated">Some pixel of it is.</param>
/// <param name="IsSharp">It has no skirt, as a hot pixel or a cosmic ray has none.</param>
/// <param name="IsCut">Its core touches the frame's edge or a masked pixel, so its position is biased.</param>
/// <param name="IsExtended">It is a streak or a large patch, such as a track, a branch or a limb.</param>
/// <param name="SigmaPx">The deviation of a fitted position on each axis, or 0 for a plain centroid.</param>
public readonly record struct Centroid(
    Pixel Position, double FluxDn, bool IsSaturated = false, bool IsSharp = false, bool IsCut = false,
    bool IsExtended = false, double SigmaPx = 0);
