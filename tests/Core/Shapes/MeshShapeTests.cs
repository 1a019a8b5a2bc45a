using Vbn.Core.Bodies;
using Vbn.Core.Random;
using Vbn.Core.Shapes;

namespace Vbn.Tests;

public sealed class MeshShapeTests
{
    [Fact]
    public void ABoxHasItsVolumeItsCentroidAndItsMoments()
    {
        var mass = MassProperties.Of(Meshes.Box(new(3, 2, 1)).Moved(point => point + new Vec3(1, 0, -2)));

        Assert.Equal(48, mass.VolumeKm3, 1e-9);
        Near.Equal(new Vec3(1, 0, -2), mass.CentroidKm, 1e-9);
        Near.Equal(new Vec3(9, 4, 1) / 3, mass.SpreadKm2.Diagonal, 1e-9);
    }

    /// <summary>Against every facet in turn, by the signs of three volumes.</summary>
    [Fact]
    public void ARayMeetsTheNearestFacetThatItCrosses()
    {
        Mesh mesh = GeneratedShape.Of(4, Ellipsoid.Triaxial(3, 2, 1.5)).Coarsened(2000);
        var shape = new MeshShape(mesh);
        ErrorSource random = new RandomKey(1).Errors(RandomPurpose.Ransac);
        int hits = 0;
        for (int ray = 0; ray < 200; ray++)
        {
            Vec3 fromKm = 8 * random.NextVector().Normalized(), direction = (1.5 * random.NextVector() - fromKm).Normalized();
            double? RangeKm(Facet facet)
            {
                (Vec3 a, Vec3 b, Vec3 c) = mesh.CornersKm(facet);
                (a, b, c) = (a - fromKm, b - fromKm, c - fromKm);
                bool isInside = direction.Dot(a.Cross(b)) < 0 && direction.Dot(b.Cross(c)) < 0 && direction.Dot(c.Cross(a)) < 0;
                return isInside ? a.Dot(b.Cross(c)) / direction.Dot((b - a).Cross(c - a)) : null;
            }

            double? expectedKm = mesh.Facets.Min(RangeKm);
            hits += expectedKm is null ? 0 : 1;
            Assert.Equal(expectedKm ?? -1, (shape.Hit(fromKm, direction)?.PointKm - fromKm)?.Length ?? -1, 1e-4);
        }

        Assert.InRange(hits, 60, 190);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void AGeneratedShapeIsClosedCentredAndOfItsSize(int seed)
    {
        Mesh mesh = GeneratedShape.Of(seed, Ellipsoid.Triaxial(3, 2, 1.5));
        var mass = MassProperties.Of(mesh);

        Assert.Empty(new MeshEdges(mesh).Unmatched());
        Near.Share(Math.Cbrt(9), mass.MeanRadiusKm, 0.01);
        Assert.InRange(mass.CentroidKm.Length, 0, 1e-3);
        Assert.Equal(mesh.VerticesKm, GeneratedShape.Of(seed, Ellipsoid.Triaxial(3, 2, 1.5)).VerticesKm);
        Assert.NotEqual(mesh.VerticesKm[0], GeneratedShape.Of(seed + 1, Ellipsoid.Triaxial(3, 2, 1.5)).VerticesKm[0]);
    }

    /// <summary>
    /// The box is cut into small cubes, each a point mass. The first place is within the series' reach, and the others beyond.
    /// </summary>
    [Theory]
    [InlineData(1, 0.5, 1.8)]
    [InlineData(4, 3, 1)]
    [InlineData(-9, 2, 6)]
    public void ABoxPullsAsTheSumOfItsParts(double x, double y, double z)
    {
        Vec3 placeKm = new(x, y, z), sum = default;
        for (int cube = 0; cube < 60 * 40 * 20; cube++)
        {
            Vec3 toCubeKm = new Vec3(cube % 60 - 29.5, cube / 60 % 40 - 19.5, cube / 2400 - 9.5) / 10 - placeKm;
            sum += toCubeKm / Math.Pow(toCubeKm.Length, 3) / 48_000;
        }

        Vec3 pull = new ShapeGravity(Meshes.Box(new(3, 2, 1))).AccelerationKmS2(1, placeKm, spin: null, default);
        Near.Equal(sum, pull, 3e-4 * sum.Length);
    }
}
