using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Light;
using Vbn.Render;
using Vbn.Render.Sensor;
using Vbn.Render.Settings;

namespace Vbn.Tests;

public sealed class GlobeTests
{
    private const int BiasDn = 64;
    private static readonly DetectorSettings Noiseless =
        new() { CosmicRays = 0, ShotNoise = false, ReadNoiseE = 0, DarkEPerS = 0, ResponseSpread = 0 };
    private static readonly SkySettings Starless = new() { Discs = true, Moon = true, StarMagnitudeLimit = -2 };

    [Theory]
    [InlineData(0.9)]
    [InlineData(1.1)]
    [InlineData(40)]
    public void ALambertSphereHasItsMagnitudeAndLindegrensPhotocentre(double radiusPx)
    {
        var view = Clean(Body.Venus, radiusPx, 70) with
        {
            Camera = CloseUp.Lens with { Fx = 20_000 },
            Optics = new() { ExposureMs = 0.02, WingShare = 0.1 },
        };
        (Frame frame, FrameTruth truth) = view.Render();
        PlanetTruth venus = Assert.Single(truth.Planets);
        (double totalDn, Pixel centre) = Light(frame);

        Assert.True(frame.Pixels.Max() < 4095);
        Assert.Equal(1, 3.5 * totalDn / view.Optics.Electrons(venus.Magnitude), 0.04);

        // 3π/16 sin α (1 + cos α) / (sin α + (π − α) cos α) at 70°. The clouds add 1.2% to the radius.
        Assert.Equal(0.4654 * radiusPx, (centre - venus.Position).Length, 0.02 + 0.008 * radiusPx);
    }

    /// <summary>A symmetric blur cannot move the centre of the light, wherever in a pixel that lies.</summary>
    [Fact]
    public void WideWingsKeepAThinCrescentsPlaceWithinAPixel()
    {
        var view = Clean(Body.Venus, 1.1, 150) with
        {
            Camera = CloseUp.Lens with { Fx = 20_000 },
            Optics = new() { ExposureMs = 4, WingShare = 1, WingScalePx = 2.5, WingPower = 6, AutoExposure = false },
        };
        Assert.All([3.0, 3.3, 3.6, 3.9], aimPx =>
        {
            (Frame frame, FrameTruth truth) = (view with { AimPx = aimPx }).Render();
            Assert.InRange(frame.Pixels.Max(), 500, 4094);

            // Lindegren's formula at 150°, on a radius with its clouds.
            Assert.Equal(0.8477 * 1.113, (Light(frame).Centre - truth.Planets[0].Position).Length, 0.03);
        });
    }

    [Fact]
    public void JupiterIsFlattenedAlongItsPole()
    {
        var view = Clean(Body.Jupiter, 100, 0) with
        {
            Camera = CloseUp.Lens with { Fx = 200_000 },
            Sky = Starless with { Reflectance = Reflectance.LommelSeeliger },
        };
        Pose pose = view.Pose;
        Vec3 pole = Sky.Direction(Angle.FromDegrees(268.057), Angle.FromDegrees(64.495));
        Vec3 down = (Matrix3.Across(pose.Attitude.Boresight) * pole).Normalized();
        (Frame frame, FrameTruth truth) = view.Render(
            pose with { Attitude = new(new(down.Cross(pose.Attitude.Boresight), down, pose.Attitude.Boresight)) });
        Pixel centre = Assert.NotNull(truth.PositionOf(Body.Jupiter));
        double plateauDn = frame[(int)centre.X, (int)centre.Y] - BiasDn;

        Assert.Equal(200, Enumerable.Range(0, 256).Sum(x => frame[x, (int)centre.Y] - BiasDn) / plateauDn, 0.7);
        Assert.Equal(200 * 66_854 / 71_492.0, Enumerable.Range(0, 256).Sum(y => frame[(int)centre.X, y] - BiasDn) / plateauDn, 0.7);
    }

    [Fact]
    public void TheExposureFollowsTheTargetAndALongFrameKeepsTheStars()
    {
        var view = new CloseUp(Body.Mars, 30, 40);
        var renderer = new FrameRenderer(new(view.Camera, view.Optics, view.Detector, view.Sky), new(view.Sky, Ephemeris.Bundled));
        FrameTruth truth = renderer.Render(view.Pose, new(1));
        int BrightInCorner(Frame frame) => Enumerable.Range(0, 80 * 256).Count(pixel => frame.Pixels[pixel] > 150);

        Assert.InRange(Assert.NotNull(truth.ShortExposureMs), 0.001, 1);
        Assert.InRange(renderer.Frame.Pixels.Max(), 0.35 * 4095, 0.9 * 4095);
        Assert.Equal(0, BrightInCorner(renderer.Frame));
        Assert.True(BrightInCorner(renderer.RenderLong().Frame) > 5);
    }

    [Fact]
    public void TheNightSideHidesTheStars()
    {
        var view = new CloseUp(Body.Mars, 600, 170) { AimPx = 0, Detector = Noiseless };

        Assert.Equal(BiasDn, view.Render().Frame.Pixels.Max());
        Assert.True((view with { Sky = view.Sky with { Planets = false } }).Render().Frame.Pixels.Max() > 150);
    }

    [Fact]
    public void TheMoonHidesTheEarthBehindIt()
    {
        StateVector earth = Ephemeris.Bundled.Heliocentric(Body.Earth, CloseUp.Time);
        StateVector moon = Ephemeris.Bundled.Heliocentric(Body.Moon, CloseUp.Time);
        Vec3 outward = (moon - earth).PositionKm.Normalized();
        var view = Clean(Body.Moon, 1, 0);
        IEnumerable<Body> Seen(double beyondKm) => view.Render(
            new(CloseUp.Time, moon + new StateVector(beyondKm * outward, default), Rotation.LookingAt(-outward, default)))
            .Truth.Planets.Select(planet => planet.Body);

        Assert.Equal([Body.Moon], Seen(50_000));
        Assert.Equal([Body.Earth, Body.Moon], Seen(600_000));
    }

    [Fact]
    public void ReliefAndAirMoveTheLimbByTheirHeights()
    {
        var view = Clean(Body.Earth, 2000, 20) with { AimPx = 2000 };
        double LitPixels(SkySettings sky)
        {
            Frame frame = (view with { Sky = sky }).Render().Frame;
            return frame.Pixels.Count(count => count > BiasDn + 0.2 * (frame.Pixels.Max() - BiasDn));
        }

        // The limb is some 300 px long, and 25 km is 8 px.
        Assert.InRange((LitPixels(Starless with { AtmosphereScale = 1 }) - LitPixels(Starless)) / 300, 3, 18);
        Assert.InRange(Math.Abs(LitPixels(Starless with { ReliefScale = 1 }) - LitPixels(Starless)) / 300, 0.02, 3);
    }

    [Fact]
    public void AMapHasNorthUpAndThePrimeMeridianInTheMiddle()
    {
        var image = new Frame(36, 18);
        image.Row(4)[26..28].Fill(1000);
        var map = new AlbedoMap(image);

        Assert.True(map.At(Sky.Direction(Angle.FromDegrees(90), Angle.FromDegrees(45))) > 100);
        Assert.Equal(0, map.At(Sky.Direction(Angle.FromDegrees(-90), Angle.FromDegrees(45))));
        Assert.Equal(0, map.At(Sky.Direction(Angle.FromDegrees(90), Angle.FromDegrees(-45))));
    }

    [Fact]
    public void BleedingKeepsTheChargeAndRunsOneWay()
    {
        var light = new LightMap(20, 20);
        light.Add(10 * 20 + 7, 650);
        ChargeBleed.Spill(light, 20, 20, BleedDirection.Columns, 100);

        double[] column = [.. Enumerable.Range(6, 9).Select(y => Math.Round(light[y * 20 + 7]))];
        Assert.Equal([0, 75, 100, 100, 100, 100, 100, 75, 0], column);
        Assert.All(light.LitPixels, pixel => Assert.Equal(7, pixel % 20));
    }

    private static CloseUp Clean(Body body, double radiusPx, double phaseDeg) =>
        new(body, radiusPx, phaseDeg) { Detector = Noiseless, Sky = Starless };

    private static (double TotalDn, Pixel Centre) Light(Frame frame)
    {
        double total = 0;
        Pixel moment = default;
        for (int pixel = 0; pixel < frame.Pixels.Length; pixel++)
        {
            total += frame.Pixels[pixel] - BiasDn;
            moment += (frame.Pixels[pixel] - BiasDn) * new Pixel(pixel % frame.Width, pixel / frame.Width);
        }

        return (total, 1 / total * moment);
    }
}
