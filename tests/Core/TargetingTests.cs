using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Targeting;

namespace Vbn.Tests;

public sealed class TargetingTests
{
    private const double EarthGm = 398_600;

    /// <summary>Curtis (2005), example 5.2.</summary>
    [Fact]
    public void LambertGivesTheTextbooksVelocities()
    {
        (Vec3 departure, Vec3 arrival) = Assert.NotNull(
            LambertProblem.Solve(new(5000, 10_000, 2100), new(-14_600, 2500, 7000), 3600, EarthGm, Vec3.UnitZ));

        Near.Equal(new Vec3(-5.9925, 1.9254, 3.2456), departure, 1e-4);
        Near.Equal(new Vec3(-3.3125, -4.1966, -0.38529), arrival, 1e-4);
    }

    [Theory]
    [InlineData(100, 20)]
    [InlineData(100, 300)]
    [InlineData(250, 400)]
    public void ALambertArcArrivesWhenItIsIntegrated(double angleDeg, double days)
    {
        Vec3 from = Constants.AstronomicalUnitKm * Vec3.UnitX;
        Vec3 to = 1.5 * Constants.AstronomicalUnitKm * Sky.Direction(Angle.FromDegrees(angleDeg), Angle.FromDegrees(2));
        double flightS = days * Constants.SecondsPerDay;
        Vec3 departure = Assert.NotNull(LambertProblem.Solve(from, to, flightS, Body.Sun.GmKm3S2, Vec3.UnitZ)).DepartureKmS;
        StateVector end = new Forces(Ephemeris.Bundled, new([], 0)).Coast(new(from, departure), default, Epoch.FromTdbSeconds(flightS));

        Near.Equal(to, end.PositionKm, 1);
        Assert.True(from.Cross(departure).Z > 0);
    }

    [Fact]
    public void PlacesInLineWithTheCentreHaveNoArc() =>
        Assert.Null(LambertProblem.Solve(new(7000, 0, 0), new(-9000, 0, 0), 3600, EarthGm, Vec3.UnitZ));

    /// <summary>Far out, the path is the asymptote itself. The Sun stands for any point mass.</summary>
    [Fact]
    public void TheBPlaneIsTheSameAllAlongAHyperbola()
    {
        double gm = Body.Sun.GmKm3S2;
        var far = new StateVector(new(-2e12, 3e7, -4e7), new(100, 0, 0));
        var forces = new Forces(Ephemeris.Bundled, new([], 0));
        BPlane first = Assert.NotNull(BPlane.Of(far, gm, Vec3.UnitZ));

        // S is +x, so T = S × z is −y and R is −z.
        Assert.Equal(-3e7, first.TKm, 1e3);
        Assert.Equal(4e7, first.RKm, 1e3);

        var near = new StateVector(new(-3e8, 3e7, -4e7), new(100, 0, 0));
        BPlane before = Assert.NotNull(BPlane.Of(near, gm, Vec3.UnitZ));
        StateVector periapsis = forces.Coast(near, default, Epoch.FromTdbSeconds(before.ToPeriapsisS));
        BPlane after = Assert.NotNull(BPlane.Of(periapsis, gm, Vec3.UnitZ));

        Assert.Equal(0, periapsis.PositionKm.Normalized().Dot(periapsis.VelocityKmS), 1e-6);
        Assert.Equal(periapsis.PositionKm.Length, before.PeriapsisKm(gm), 0.1);
        Assert.Equal(before.LengthKm, BPlane.LengthFor(periapsis.PositionKm.Length, before.ExcessSpeedKmS, gm), 0.1);
        Assert.Equal(before.TKm, after.TKm, 0.1);
        Assert.Equal(before.RKm, after.RKm, 0.1);
    }
}
