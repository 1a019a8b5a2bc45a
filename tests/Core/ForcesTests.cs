using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;

namespace Vbn.Tests;

public class ForcesTests
{
    [Theory]
    [InlineData(4e5)]
    [InlineData(3e3)]
    public void TheGradientMatchesFiniteDifferencesNearAPlanet(double scaleKm)
    {
        var forces = new Forces(Ephemeris.Bundled, new([Body.Mars, Body.Jupiter], 3e6, Oblateness: true));
        StateVector mars = Ephemeris.Bundled.Heliocentric(Body.Mars, Paper.Start);
        StateVector state = mars + new StateVector(scaleKm * new Vec3(1, -0.75, 0.5), default);
        Matrix3 gradient = forces.At(forces.PointAt(Paper.Start, Body.Sun, state)).GradientPerS2;
        Vec3 At(Vec3 step) => forces.At(forces.PointAt(Paper.Start, Body.Sun, state + new StateVector(step, default))).AccelerationKmS2;

        Assert.All([Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ],
            axis => Near.Equal(At(axis) - At(-axis), gradient * (2 * axis), 1e-6 * (gradient * axis).Length));
    }

    /// <summary>A circular orbit 800 km up and inclined by 98.6° is Sun-synchronous: its node turns by 0.9856° a day.</summary>
    [Theory]
    [InlineData(true, 0.9856)]
    [InlineData(false, 0)]
    public void TheEarthsBulgeTurnsASunSynchronousOrbit(bool isOblate, double expectedDeg)
    {
        const double RadiusKm = 7178.1;
        Rotation toIcrf = Body.Earth.Properties.Spin!.ToBodyFixed(Paper.Start).Inverse();
        Vec3 heading = Rotation.FromVector(double.DegreesToRadians(98.6) * Vec3.UnitX) * Vec3.UnitY;
        var aboutEarth = new StateVector(RadiusKm * Vec3.UnitX, Math.Sqrt(398_600.4 / RadiusKm) * heading);
        StateVector start = toIcrf * aboutEarth + Ephemeris.Bundled.Heliocentric(Body.Earth, Paper.Start);
        Epoch end = Paper.Start.PlusSeconds(86_400);

        var forces = new Forces(Ephemeris.Bundled, new([Body.Earth, Body.Moon], 0, Oblateness: isOblate));

        StateVector last = forces.Coast(start, Paper.Start, end);

        (Vec3 positionKm, Vec3 velocityKmS) = toIcrf.Inverse() * (last - Ephemeris.Bundled.Heliocentric(Body.Earth, end));
        Near.Angles(expectedDeg, Sky.RightAscension(Vec3.UnitZ.Cross(positionKm.Cross(velocityKmS))).Degrees, 0.015);
    }
}
