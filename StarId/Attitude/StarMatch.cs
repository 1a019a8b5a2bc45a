using Vbn.Core;

namespace Vbn.StarId.Attitude;

/// <summary>A centroid taken for a star.</summary>
/// <param name="Centroid">Its index in the frame's list.</param>
/// <param name="Star">Its index in the onboard catalogue, or −1 in a candidate.</param>
/// <param name="Direction">The star's catalogue direction, ICRF.</param>
internal readonly record struct StarMatch(int Centroid, Pixel Position, int Star, Vec3 Direction)
{
    public VectorPair Through(CameraModel camera) => new(camera.Direction(Position), Direction);
}

/// <summary>A star's centroid and its catalogue direction.</summary>
internal readonly record struct StarSighting(Pixel Position, Vec3 Direction)
{
    public VectorPair Through(CameraModel camera) => new(camera.Direction(Position), Direction);
}

/// <summary>One unit direction, as measured in the camera frame and as known in ICRF.</summary>
/// <param name="Weight">Relative to the other pairs: the inverse of its variance.</param>
internal readonly record struct VectorPair(Vec3 Measured, Vec3 Reference, double Weight = 1, double ParallaxRad = 0)
{
    /// <summary>The squared angle between the two, in rad², under an attitude.</summary>
    public double ResidualSquared(in Rotation attitude) => (attitude * Reference - Measured).LengthSquared;
}
