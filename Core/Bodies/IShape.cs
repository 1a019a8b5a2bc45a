namespace Vbn.Core.Bodies;

/// <summary>A body's surface, on its own axes and from its centre of mass. Safe to share between threads.</summary>
internal interface IShape
{
    /// <summary>Of the sphere with the same volume.</summary>
    double MeanRadiusKm { get; }

    /// <summary>No part of it is farther from the centre.</summary>
    double BoundingRadiusKm { get; }

    Ellipsoid BestEllipsoid { get; }

    /// <summary>The whole field that it has if it is evenly filled. Null where that says nothing of the body's.</summary>
    IGravityField? Field => null;

    /// <summary>Where a ray from outside first meets it. Null for a miss.</summary>
    /// <param name="direction">A unit vector.</param>
    SurfaceHit? Hit(Vec3 fromKm, Vec3 direction);

    /// <summary>The same shape, stretched by a factor along each axis.</summary>
    IShape Stretched(Vec3 factors);
}

/// <param name="Normal">A unit vector, outwards.</param>
internal readonly record struct SurfaceHit(Vec3 PointKm, Vec3 Normal);
