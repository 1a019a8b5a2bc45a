using Vbn.Core.Geometry;

namespace Vbn.Core.Bodies;

/// <param name="RadiiKm">Towards the prime meridian, 90° east of it, and along the pole.</param>
internal sealed record Ellipsoid(Vec3 RadiiKm, double MeanRadiusKm) : IShape
{
    /// <summary>For a body whose size is not known.</summary>
    public static Ellipsoid Point { get; } = Sphere(0);

    public double EquatorialRadiusKm => RadiiKm.X;

    public double BoundingRadiusKm => Math.Max(RadiiKm.X, Math.Max(RadiiKm.Y, RadiiKm.Z));

    Ellipsoid IShape.BestEllipsoid => this;

    public static Ellipsoid Sphere(double radiusKm) => new(new(radiusKm, radiusKm, radiusKm), radiusKm);

    public static Ellipsoid Spheroid(double equatorialKm, double polarKm, double meanKm) =>
        new(new(equatorialKm, equatorialKm, polarKm), meanKm);

    public static Ellipsoid Triaxial(double longKm, double middleKm, double polarKm) =>
        new(new(longKm, middleKm, polarKm), Math.Cbrt(longKm * middleKm * polarKm));

    public SurfaceHit? Hit(Vec3 fromKm, Vec3 direction)
    {
        var toSphere = Matrix3.OfDiagonal(RadiiKm.Map(radiusKm => 1 / radiusKm));
        Vec3 eye = toSphere * fromKm, along = (toSphere * direction).Normalized();
        double ahead = -eye.Dot(along);
        Vec3 nearest = eye + ahead * along;
        if (!(ahead > 0 && nearest.LengthSquared <= 1))
        {
            return null;
        }

        Vec3 place = nearest - Math.Sqrt(1 - nearest.LengthSquared) * along;
        return new(Matrix3.OfDiagonal(RadiiKm) * place, (toSphere * place).Normalized());
    }

    public IShape Stretched(Vec3 factors) =>
        new Ellipsoid(Matrix3.OfDiagonal(factors) * RadiiKm, MeanRadiusKm * Math.Cbrt(factors.X * factors.Y * factors.Z));
}
