using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Light;
using Vbn.Core.Stars;
using Vbn.Render;
using Vbn.Render.Bodies;
using Vbn.Render.Sensor;
using Vbn.Render.Settings;

namespace Vbn.Tests;

public class HardSkyTests
{
    [Theory]
    [InlineData(20)]
    [InlineData(90)]
    [InlineData(150)]
    public void ALambertDiscsLightIsCentredWhereLindegrenHasIt(double phaseDeg)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(phaseDeg));
        List<(Pixel Offset, double Share)> points = LitDisc.Points(
            Vec3.UnitZ, new(-sin, 0, cos), new(2 * Vec3.UnitX, 2 * Vec3.UnitY), new(Reflectance.Lambert), _ => 1);
        Assert.Equal(1, points.Sum(point => point.Share), 1e-12);
        Near.Equal(
            new Pixel(2 * LitSphere.PhotocentreRadii(Angle.FromDegrees(phaseDeg)), 0),
            points.Aggregate(default(Pixel), (sum, point) => sum + point.Share * point.Offset), 1e-6);
    }

    [Fact]
    public void AHalfLitSpheresLightIsCentredThreeSixteenthsOfPiOut() =>
        Assert.Equal(0.58905, LitSphere.PhotocentreRadii(Angle.FromDegrees(90)), 1e-5);

    [Fact]
    public void WingsHoldTheirShareAndFollowMoffat()
    {
        LightMap light = Drawn(new() { WingShare = 0.2, WingScalePx = 2, WingPower = 3 });
        Near.Share(1e7, light.LitPixels.Sum(pixel => light[pixel]), 1e-3);
        Near.Share(2e6 * 2 / (Math.PI * 4) * Math.Pow(1 + 100 / 4.0, -3), light[500 * 1024 + 510], 0.02);
    }

    [Fact]
    public void AnElongatedSpotHasItsVariances()
    {
        LightMap light = Drawn(new() { DefocusPx = 1, Elongation = 1.5, ElongationAngleDeg = 90 });
        Near.Share(1 + 1 / 12.0, light.LitPixels.Sum(pixel => light[pixel] * Math.Pow(pixel % 1024 - 500, 2)) / 1e7, 1e-3);
        Near.Share(2.25 + 1 / 12.0, light.LitPixels.Sum(pixel => light[pixel] * Math.Pow(pixel / 1024 - 500, 2)) / 1e7, 1e-3);
    }

    /// <summary>Hipparcos gives Sirius a parallax of 0.379″.</summary>
    [Fact]
    public void SiriusShiftsByItsParallax()
    {
        Vec3 sirius = StarCatalog.All[0].DirectionAt(Paper.Start), across = Sky.EastAndNorth(sirius).East;
        var scene = new SkyScene(new() { StarMagnitudeLimit = -1, Aberration = false, Parallax = true }, Ephemeris.Bundled);
        var attitude = Rotation.LookingAt(sirius, default);
        Vec3 From(double au) => attitude.Inverse() * Paper.Camera.Direction(
            scene.Stars(Paper.Camera, new(Paper.Start, new(au * 149_597_870.7 * across, default), attitude)).Single().Position);
        Assert.Equal(-2 * 0.379, Angle.FromRadians((From(1) - From(-1)).Dot(across)).Arcseconds, 0.004);
    }

    private static LightMap Drawn(OpticsSettings optics)
    {
        var light = new LightMap(1024, 1024);
        new PointSpread(optics, Paper.Camera).Draw(light, new(500, 500), 1e7);
        return light;
    }
}
