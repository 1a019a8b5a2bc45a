using Vbn.Core;
using Vbn.ImageProcessing.Fitting;

namespace Vbn.Pipeline.Stars;

/// <summary>What is kept of a frame's pixels for the stages that come after the star tracker.</summary>
internal sealed record FrameDetail(SpotShape Shape, IReadOnlyList<Stamp> Stamps)
{
    /// <summary>Null where the stars do not show it.</summary>
    public ComaEstimate? Coma { get; init; }

    public SpotShape ShapeAt(Stamp stamp, CameraModel camera) => Shape.At(FieldAxes.Of(camera).PlaceOf(stamp.Spike));

    public Stamp? StampOf(Centroid spike) => Stamps.FirstOrDefault(stamp => stamp.Spike == spike.Position);
}
