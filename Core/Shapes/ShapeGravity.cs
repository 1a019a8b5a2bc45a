using System.Numerics;
using Vbn.Core.Bodies;
using Vbn.Core.Geometry;

namespace Vbn.Core.Shapes;

/// <summary>
/// The field of a mesh that is evenly filled, with its centroid at the body's place. Far out it is a series of harmonics. That diverges
/// near the body, where it is the polyhedron's own pull (Werner and Scheeres 1997).
/// </summary>
internal sealed class ShapeGravity : IGravityField
{
    /// <summary>Beyond this many bounding radii the series is used. It then errs by under 1e-4 of the pull.</summary>
    private const double SeriesRadii = 1.3;
    private const int SeriesDegree = 16;

    /// <summary>
    /// The harmonics are summed over from a quarter of this many facets to all of them. The pull of each takes far longer.
    /// </summary>
    private const int SeriesFacets = 20_000, PolyhedronFacets = 5000;

    private readonly Mesh polyhedron;
    private readonly double volumeKm3, radiusKm;
    private readonly Complex[][] harmonics;
    private readonly HarmonicField series;

    public ShapeGravity(Mesh mesh)
    {
        polyhedron = Centred(mesh.Coarsened(PolyhedronFacets));
        volumeKm3 = MassProperties.Of(polyhedron).VolumeKm3;
        Mesh summed = Centred(mesh.Coarsened(SeriesFacets));
        while (4 * summed.Facets.Length <= SeriesFacets)
        {
            summed = summed.Subdivided();
        }

        radiusKm = summed.BoundingRadiusKm;
        harmonics = HarmonicsOf(summed, radiusKm);
        series = new(radiusKm, harmonics);
    }

    public double ReachKm => series.ReachKm;

    public int Degree => SeriesDegree;

    public HarmonicField CutAt(int degree) => new(radiusKm, harmonics[..(degree + 1)]);

    /// <summary>The RMS of the normalised coefficients of one degree, for a reference radius.</summary>
    public double RmsOf(int degree, double referenceRadiusKm)
    {
        double squares = harmonics[degree].Sum(term => term.Magnitude * term.Magnitude);
        return Math.Sqrt(squares / (2 * degree + 1)) * Math.Pow(radiusKm / referenceRadiusKm, degree);
    }

    public Vec3 AccelerationKmS2(double gmKm3S2, Vec3 fromBodyKm, Spin? spin, Epoch epoch)
    {
        if (fromBodyKm.Length > SeriesRadii * radiusKm)
        {
            return series.AccelerationKmS2(gmKm3S2, fromBodyKm, spin, epoch);
        }

        Rotation toBody = spin?.ToBodyFixed(epoch) ?? Rotation.Identity;
        return gmKm3S2 / volumeKm3 * (toBody.Inverse() * PullOfPolyhedronKm(toBody * fromBodyKm));
    }

    /// <summary>The gradient is that of the point mass and J₂.</summary>
    public Vec3 AccelerationKmS2(double gmKm3S2, Vec3 fromBodyKm, Spin? spin, Epoch epoch, ref Matrix3 gradientPerS2)
    {
        series.AccelerationKmS2(gmKm3S2, fromBodyKm, spin, epoch, ref gradientPerS2);
        return AccelerationKmS2(gmKm3S2, fromBodyKm, spin, epoch);
    }

    private static Mesh Centred(Mesh mesh)
    {
        Vec3 centroidKm = MassProperties.Of(mesh).CentroidKm;
        return mesh.Moved(pointKm => pointKm - centroidKm);
    }

    /// <summary>
    /// C + iS is the mean of (r / R)ⁿ Yₙₘ over the volume, over 2n + 1. That is homogeneous in r, so its mean over the cone under a facet
    /// is 3 / (n + 3) of its mean over the facet. The middles of the edges give that.
    /// </summary>
    private static Complex[][] HarmonicsOf(Mesh mesh, double radiusKm)
    {
        Complex[][] sums = [.. Enumerable.Range(0, SeriesDegree + 1).Select(degree => new Complex[degree + 1])];
        var solid = new SolidHarmonics(SeriesDegree);
        double volumeKm3 = MassProperties.Of(mesh).VolumeKm3;
        foreach (Facet facet in mesh.Facets)
        {
            (Vec3 a, Vec3 b, Vec3 c) = mesh.CornersKm(facet);
            double share = a.Dot(b.Cross(c)) / 6 / volumeKm3;
            foreach (Vec3 twiceMiddleKm in (ReadOnlySpan<Vec3>)[a + b, b + c, c + a])
            {
                solid.AddTo(sums, twiceMiddleKm / (2 * radiusKm), share);
            }
        }

        return [.. sums.Select((ofDegree, n) => Array.ConvertAll(ofDegree, sum => sum / ((n + 3) * (2 * n + 1))))];
    }

    /// <summary>Over G ρ. Each facet pulls against its normal, by the integral of 1 / r over it.</summary>
    private Vec3 PullOfPolyhedronKm(Vec3 pointKm)
    {
        Vec3 pullKm = default;
        foreach (Facet facet in polyhedron.Facets)
        {
            (Vec3 a, Vec3 b, Vec3 c) = polyhedron.CornersKm(facet);
            (a, b, c) = (a - pointKm, b - pointKm, c - pointKm);
            Vec3 area = (b - a).Cross(c - a);
            if (area.LengthSquared == 0)
            {
                continue;
            }

            Vec3 normal = area.Normalized();
            double cosine = a.Length * b.Length * c.Length + a.Length * b.Dot(c) + b.Length * c.Dot(a) + c.Length * a.Dot(b);
            double solidAngle = 2 * Math.Atan2(a.Dot(b.Cross(c)), cosine);
            double integralKm = OfEdgeKm(a, b, normal) + OfEdgeKm(b, c, normal) + OfEdgeKm(c, a, normal) - normal.Dot(a) * solidAngle;
            pullKm -= integralKm * normal;
        }

        return pullKm;
    }

    private static double OfEdgeKm(Vec3 from, Vec3 to, Vec3 normal)
    {
        double lengthKm = (to - from).Length, endsKm = from.Length + to.Length;
        double besideKm = (to - from).Cross(normal).Dot(from) / lengthKm;
        return endsKm > lengthKm ? besideKm * Math.Log((endsKm + lengthKm) / (endsKm - lengthKm)) : 0;
    }

    /// <summary>
    /// rⁿ times the fully normalised spherical harmonics, by the recursion that <see cref="HarmonicField"/> sums them with.
    /// </summary>
    private sealed class SolidHarmonics(int lastDegree)
    {
        private readonly (double OfLast, double OfLastButOne)[][] factors =
        [
            .. Enumerable.Range(0, lastDegree + 1)
                .Select(degree => Enumerable.Range(0, degree + 1).Select(order => HarmonicField.RecursionOf(degree, order)).ToArray()),
        ];

        public void AddTo(Complex[][] sums, Vec3 point, double weight)
        {
            Complex diagonal = weight;
            for (int order = 0; order <= lastDegree; order++)
            {
                double value = 1, before = 0;
                sums[order][order] += diagonal;
                for (int degree = order + 1; degree <= lastDegree; degree++)
                {
                    (double ofLast, double ofLastButOne) = factors[degree][order];
                    (before, value) = (value, ofLast * point.Z * value - ofLastButOne * point.LengthSquared * before);
                    sums[degree][order] += value * diagonal;
                }

                diagonal *= HarmonicField.DiagonalStep(order) * new Complex(point.X, point.Y);
            }
        }
    }
}
