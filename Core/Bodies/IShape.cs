using Vbn.Core.Geometry;

namespace Vbn.Core.Bodies;

/// <summary>A body's surface, on its own axes and from its centre of mass. Safe to share between threads.</summary>
internal interface IShape
{
    /// <summary>Of the sphere with the same volume.</summary>
    double MeanRadiusKm { get; }

    /// <summary>No part of it is farther from the centre.</summary>
    double BoundingRadiusKm { get; }

    Ellipsoid BestEllipsoid { get; }

    /// <summary>Where a ray from outside first meets it. Null for a miss.</summary>
    /// <param name="direction">A unit vector.</param>
    SurfaceHit? Hit(Vec3 fromKm, Vec3 direction);

    /// <summary>The same shape, stretched by a factor along each axis.</summary>
    IShape Stretched(Vec3 factors) => new StretchedShape(this, factors);
}

/// <param name="Normal">A unit vector, outwards.</param>
internal readonly record struct SurfaceHit(Vec3 PointKm, Vec3 Normal);

internal sealed class StretchedShape(IShape shape, Vec3 factors) : IShape
{
    private readonly Matrix3 stretch = Matrix3.OfDiagonal(factors), shrink = Matrix3.OfDiagonal(factors.Map(factor => 1 / factor));

    public double MeanRadiusKm => shape.MeanRadiusKm * Math.Cbrt(stretch.Determinant);

    public double BoundingRadiusKm => shape.BoundingRadiusKm * Math.Max(factors.X, Math.Max(factors.Y, factors.Z));

    public Ellipsoid BestEllipsoid { get; } = shape.BestEllipsoid.Stretched(factors).BestEllipsoid;

    public SurfaceHit? Hit(Vec3 fromKm, Vec3 direction) => shape.Hit(shrink * fromKm, (shrink * direction).Normalized()) is { } hit
        ? new(stretch * hit.PointKm, (shrink * hit.Normal).Normalized())
        : null;
}
