using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Bodies;
using Vbn.Core.Geometry;
using Vbn.Core.Random;

namespace Vbn.Core.Shapes;

/// <summary>
/// A plausible asteroid from a seed: a Gaussian random sphere, whose logarithm of the radius has a power-law spectrum (Muinonen and
/// Lagerros 1998). Its origin is its centroid, and it spins about its shortest axis.
/// </summary>
internal static class GeneratedShape
{
    /// <summary>Of the logarithm of the radius; and the power by which each degree's variance falls. Both are their fits.</summary>
    private const double Deviation = 0.245, SpectralPower = 4;

    private const int LastDegree = 16, WavesPerDegree = 12;

    /// <summary>They make 8,192 facets of an octahedron.</summary>
    private const int Subdivisions = 5;

    /// <param name="figure">A sphere gives only the volume, and leaves the elongation to the seed.</param>
    public static Mesh Of(long seed, Ellipsoid figure)
    {
        RandomStream random = new RandomKey(seed).Stream(RandomPurpose.Surface);
        List<(int Degree, Vec3 Axis, double Amplitude)> waves = [];
        double spectrum = Enumerable.Range(2, LastDegree - 1).Sum(degree => Math.Pow(degree, -SpectralPower));
        for (int degree = 2; degree <= LastDegree; degree++)
        {
            // A Legendre polynomial's mean square over the sphere is 1 / (2l + 1).
            double variance = Deviation * Deviation * Math.Pow(degree, -SpectralPower) / spectrum * (2 * degree + 1) / WavesPerDegree;
            for (int wave = 0; wave < WavesPerDegree; wave++)
            {
                waves.Add((degree, random.NextGaussianVector().Normalized(), Math.Sqrt(variance) * random.NextGaussian()));
            }
        }

        double Radius(Vec3 direction) => Math.Exp(waves.Sum(wave => wave.Amplitude * Legendre(wave.Degree, wave.Axis.Dot(direction))));
        Mesh mesh = OnPrincipalAxes(UnitSphere(Subdivisions).Moved(direction => Radius(direction) * direction));

        Ellipsoid own = MassProperties.Of(mesh).Ellipsoid;
        Matrix3 stretch = figure.RadiiKm.X == figure.RadiiKm.Z
            ? figure.MeanRadiusKm / own.MeanRadiusKm * Matrix3.Identity
            : Matrix3.OfDiagonal(figure.RadiiKm) * Matrix3.OfDiagonal(own.RadiiKm).Inverse();
        return mesh.Moved(pointKm => stretch * pointKm);
    }

    /// <summary>It has 8 × 4ⁿ facets after n subdivisions.</summary>
    public static Mesh UnitSphere(int subdivisions)
    {
        var mesh = new Mesh(
            [Vector3.UnitX, Vector3.UnitY, -Vector3.UnitX, -Vector3.UnitY, Vector3.UnitZ, -Vector3.UnitZ],
            [new(0, 1, 4), new(1, 2, 4), new(2, 3, 4), new(3, 0, 4), new(1, 0, 5), new(2, 1, 5), new(3, 2, 5), new(0, 3, 5)]);
        for (int level = 0; level < subdivisions; level++)
        {
            mesh = mesh.Subdivided().Moved(point => point.Normalized());
        }

        return mesh;
    }

    private static Mesh OnPrincipalAxes(Mesh mesh)
    {
        MassProperties mass = MassProperties.Of(mesh);
        Matrix<double> spread = Matrix<double>.Build.Dense(3, 3, (row, column) => mass.SpreadKm2[row, column]);
        Matrix<double> ascending = spread.Evd(Symmetricity.Symmetric).EigenVectors;
        Vec3 longest = Vec3.From(ascending.Column(2).AsArray()), shortest = Vec3.From(ascending.Column(0).AsArray());
        var toAxes = new Matrix3(longest, shortest.Cross(longest), shortest);
        return mesh.Moved(pointKm => toAxes * (pointKm - mass.CentroidKm));
    }

    private static double Legendre(int degree, double cosine)
    {
        double before = 1, value = cosine;
        for (int n = 1; n < degree; n++)
        {
            (before, value) = (value, ((2 * n + 1) * cosine * value - n * before) / (n + 1));
        }

        return value;
    }
}
