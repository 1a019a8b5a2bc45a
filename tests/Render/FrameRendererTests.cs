using MathNet.Numerics.Distributions;
using Vbn.Core.Random;
using Vbn.Core.Stars;
using Vbn.Render;
using Vbn.Render.Sensor;
using Vbn.Render.Settings;

namespace Vbn.Tests;

public class FrameRendererTests
{
    [Fact]
    public void AStarOfMagnitudeZeroGivesTheExpectedElectrons()
    {
        Near.Share(5.1e5, new OpticsSettings().Electrons(0), 0.005);
        Near.Share(5.1e3 / 2, new OpticsSettings { ExposureMs = 200 }.Electrons(5), 0.005);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.5)]
    [InlineData(2)]
    public void ASpotIsAGaussianIntegratedOverPixels(double sigmaPx)
    {
        var light = new LightMap(41, 41);
        light.AddSpot(new(20.3, 19.6), new(sigmaPx, sigmaPx), 1e5);
        double Share(int pixel, double centre) => Normal.CDF(centre, sigmaPx, pixel + 0.5) - Normal.CDF(centre, sigmaPx, pixel - 0.5);
        Assert.All(Enumerable.Range(0, 41 * 41),
            pixel => Assert.Equal(1e5 * Share(pixel % 41, 20.3) * Share(pixel / 41, 19.6), light[pixel], 0.1));
    }

    [Fact]
    public void PlanetsFallWhereErfaPutsThem() => Assert.All(TestData.Reference("apparent-directions", "body"), row =>
    {
        var attitude = Rotation.LookingAt(row.Vector("apparent_*") + new Vec3(0.05, 0.03, -0.04), Angle.FromDegrees(33));
        CameraModel camera = Paper.Camera.With(new(-0.1, 0.02, 0.001, 0.002));
        Pixel Position(SkySettings sky) => new SkyScene(sky with { StarMagnitudeLimit = 0 }, TestData.De405)
            .Planets(camera, new(Paper.Start, Paper.StartState, attitude)).Single(planet => planet.Body.Name == row["body"]).Position;
        Near.Equal(camera.Project(attitude * row.Vector("apparent_*")), Position(new()), 1e-6);
        Near.Equal(camera.Project(attitude * row.Vector("astrometric_*")), Position(new() { Aberration = false }), 1e-6);
        Assert.InRange((Position(new() { LightTime = false }) - Position(new())).Length, 0.005, 0.7);
    });

    [Fact]
    public void TheOtherRenderersPlanetsAgreeWithOurs() =>
        Assert.All(TestData.Table(TestData.External("reference/example-set-truth.csv")), row =>
    {
        var pose = new Pose(row.Time("time"), row.State(), Rotation.LookingAt(row.Pointing(), Angle.FromDegrees(row.Number("up_pa_deg"))));
        var scene = new SkyScene(new() { StarMagnitudeLimit = 0 }, TestData.De405);
        Near.Equal(row.Pixel(), scene.Planets(Paper.Camera, pose).Single(planet => planet.Body.Name == row["body"]).Position, 1e-3);
    });

    [Fact]
    public void ASlewSpreadsASpotsLightEvenlyAlongItsPath()
    {
        // Sirius alone, unsaturated: 0.5°/s for 0.4 s is 10.1 px, and an even trail has a variance of its length squared over 12.
        Frame frame = Quiet(new() { Efficiency = 0.01 }, new(), new(-1, default, default), Angle.FromDegrees(0.5).Radians * Vec3.UnitY);
        (double Light, Pixel Offset)[] lit =
            [.. frame.Pixels.Select((count, pixel) => ((double)count, new Pixel(pixel % 1024, pixel / 1024) - Paper.Camera.Centre))];
        double total = lit.Sum(pixel => pixel.Light);
        Near.Share(5.09e5 / 49 * Math.Pow(10, 0.4 * 1.44) / 3.5, total, 0.005);
        Near.Share(Math.Pow(10.136, 2) / 12,
            lit.Sum(pixel => pixel.Light * (pixel.Offset.X * pixel.Offset.X - pixel.Offset.Y * pixel.Offset.Y)) / total, 0.02);
    }

    [Fact]
    public void HotPixelsStayPutAndTracksDoNot()
    {
        int[] Lit(DetectorSettings detector, int frame) =>
            [.. Quiet(new(), detector, new(-2, 0, frame), default).Pixels.Index().Where(pixel => pixel.Item > 0)
                .Select(pixel => pixel.Index)];
        DetectorSettings hot = new() { HotPixels = 200 }, tracks = new() { CosmicRays = 200, CosmicRayLengthPx = 20 };
        Assert.InRange(Lit(hot, 0).Length, 195, 200);
        Assert.Equal(Lit(hot, 0), Lit(hot, 1));
        Assert.InRange(Lit(tracks, 0).Length, 200 * 16, 200 * 30);
        Assert.InRange(Lit(tracks, 0).Intersect(Lit(tracks, 1)).Count(), 0, 100);
    }

    [Fact]
    public void StrayLightFadesAwayFromTheSun()
    {
        Frame frame = Quiet(new() { StrayLightEPerS = 35_000, StrayLightScale = 0.5 }, new(), new(-2, 0, 0), default);
        Vec3 sun = Rotation.LookingAt(StarCatalog.All[0].DirectionAt(Paper.Start), default) * -Paper.StartState.PositionKm;
        (int x, int y) = (sun.X > 0 ? 1023 : 0, sun.Y > 0 ? 1023 : 0);
        Assert.Equal(4000, frame[x, y]);
        Near.Share(4000 * Math.Exp(-1023.0 / 512 * (Math.Abs(sun.X) + Math.Abs(sun.Y)) / double.Hypot(sun.X, sun.Y)),
            frame[1023 - x, 1023 - y], 0.005);
    }

    [Fact]
    public void AFrameLeavesNothingBehindForTheNext()
    {
        var random = new RandomStream(1);
        FrameRenderer used = new(Paper.Rendering, Paper.StillSky), fresh = new(Paper.Rendering, Paper.StillSky);
        var pose = new Pose(Paper.Start, Paper.StartState, Paper.AnyAttitude(ref random));
        used.Render(pose with { Attitude = Paper.AnyAttitude(ref random) }, new(1));
        used.Render(pose, new(1, 2, 3));
        fresh.Render(pose, new(1, 2, 3));
        Assert.True(fresh.Frame.Pixels.SequenceEqual(used.Frame.Pixels));
    }

    /// <summary>A noiseless frame centred on Sirius.</summary>
    private static Frame Quiet(
        OpticsSettings optics, DetectorSettings detector, (double Magnitude, int Sample, int Frame) shot, Vec3 rateRadS)
    {
        SkySettings sky = new() { StarMagnitudeLimit = shot.Magnitude, Planets = false, Aberration = false };
        detector =
            detector with
            {
                BiasDn = 0,
                DarkEPerS = 0,
                ReadNoiseE = 0,
                ResponseSpread = 0,
                ShotNoise = false,
                CosmicRays = detector.CosmicRayLengthPx > 0 ? detector.CosmicRays : 0,
            };
        var renderer = new FrameRenderer(new(Paper.Scenario.Flight.Camera!, optics, detector, sky), new(sky, TestData.De405));
        renderer.Render(new(Paper.Start, Paper.StartState, Rotation.LookingAt(StarCatalog.All[0].DirectionAt(Paper.Start), default),
            rateRadS), new(1, shot.Sample, shot.Frame));
        return renderer.Frame;
    }
}
