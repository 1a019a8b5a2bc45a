using Vbn.Core.Bodies;
using Vbn.Core.Geometry;

namespace Vbn.Core.Shapes;

/// <summary>Of a closed mesh that is evenly filled.</summary>
/// <param name="SpreadKm2">The mean of r rᵀ over its volume, about its centroid.</param>
internal sealed record MassProperties(double VolumeKm3, Vec3 CentroidKm, Matrix3 SpreadKm2)
{
    public double MeanRadiusKm => Math.Cbrt(3 * VolumeKm3 / (4 * Math.PI));

    /// <summary>The one with the same volume whose radii are as the spreads along the mesh's own axes.</summary>
    public Ellipsoid Ellipsoid
    {
        get
        {
            Vec3 widthsKm = SpreadKm2.Diagonal.Map(Math.Sqrt);
            return new(MeanRadiusKm / Math.Cbrt(widthsKm.X * widthsKm.Y * widthsKm.Z) * widthsKm, MeanRadiusKm);
        }
    }

    /// <summary>Each facet makes a tetrahedron with the origin, whose volume has a sign.</summary>
    public static MassProperties Of(Mesh mesh)
    {
        double volumeKm3 = 0;
        Vec3 firstKm4 = default;
        Matrix3 secondKm5 = default;
        foreach (Facet facet in mesh.Facets)
        {
            (Vec3 a, Vec3 b, Vec3 c) = mesh.CornersKm(facet);
            double coneKm3 = a.Dot(b.Cross(c)) / 6;
            Vec3 sum = a + b + c;
            volumeKm3 += coneKm3;
            firstKm4 += coneKm3 / 4 * sum;
            secondKm5 += coneKm3 / 20 * (Matrix3.Outer(sum, sum) + Matrix3.Outer(a, a) + Matrix3.Outer(b, b) + Matrix3.Outer(c, c));
        }

        Vec3 centroidKm = firstKm4 / volumeKm3;
        return new(volumeKm3, centroidKm, 1 / volumeKm3 * secondKm5 - Matrix3.Outer(centroidKm, centroidKm));
    }
}
