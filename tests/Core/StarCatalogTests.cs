using Vbn.Core.Geometry;
using Vbn.Core.Random;
using Vbn.Core.Stars;

namespace Vbn.Tests;

public class StarCatalogTests
{
    [Fact]
    public void ItHoldsTheSourcesStarsBrightestFirst()
    {
        Assert.Equal(2851, StarCatalog.To(5.5).Length);
        Assert.InRange(StarCatalog.To(8).Length, 41_300, 41_560);
        Assert.Equal((32349, -1.44), (StarCatalog.All[0].Hip, StarCatalog.All[0].Magnitude));
        Assert.All(StarCatalog.All.ToArray(),
            star => Assert.True(star.ProperMotionRadPerYear.Length < StarCatalog.MaxProperMotionPerYear.Radians));
    }

    [Fact]
    public void ArcturusMovesAsErfaSays()
    {
        Vec3 in2027 = StarCatalog.All.ToArray().First(star => star.Hip == 69673).DirectionAt(Epoch.FromTdbSeconds(27 * 365.25 * 86_400));
        Assert.InRange(
            in2027.AngleTo(Sky.Direction(Angle.FromDegrees(213.90660908368488), Angle.FromDegrees(19.167420965124965))).Arcseconds,
            0, 0.001);
    }

    [Fact]
    public void TheGridFindsWhatBruteForceFinds()
    {
        Star[] stars = StarCatalog.To(6.5).ToArray();
        var grid = new SkyGrid(stars, default);
        var random = new RandomStream(1);
        List<int> found = [];
        for (int trial = 0; trial < 300; trial++)
        {
            Vec3 axis = trial switch { 0 => Vec3.UnitZ, 1 => -Vec3.UnitZ, 2 => Vec3.UnitX, _ => random.NextGaussianVector().Normalized() };
            var radius = Angle.FromDegrees(Math.Pow(10, random.NextUniform(0, 2)));
            grid.FindWithin(axis, radius, found);
            Assert.Equal(Enumerable.Range(0, stars.Length)
                .Where(star => stars[star].DirectionJ2000.AngleTo(axis).Radians <= radius.Radians), found.Order());
        }
    }
}
