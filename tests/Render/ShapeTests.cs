using Vbn.Core.Bodies;
using Vbn.Core.Ephemerides;
using Vbn.Core.Ephemerides.Segments;
using Vbn.Core.Light;
using Vbn.Core.Shapes;
using Vbn.Render;

namespace Vbn.Tests;

public sealed class ShapeTests
{
    [Fact]
    public void ARayMeetsAnEllipsoidWhereItsEquationHolds()
    {
        var ellipsoid = Ellipsoid.Triaxial(3, 2, 1);
        Vec3 fromKm = new(6, 5, 4), direction = new Vec3(-5, -5, -3.8).Normalized();

        Assert.All<IShape>([ellipsoid, ((IShape)Ellipsoid.Sphere(1)).Stretched(new(3, 2, 1))], shape =>
        {
            (Vec3 point, Vec3 normal) = Assert.NotNull(shape.Hit(fromKm, direction));
            Assert.Equal(1, point.X * point.X / 9 + point.Y * point.Y / 4 + point.Z * point.Z, 1e-12);
            Near.Equal(direction, (point - fromKm).Normalized(), 1e-12);
            Near.Equal(new Vec3(point.X / 9, point.Y / 4, point.Z).Normalized(), normal, 1e-12);
            Assert.True(normal.Dot(direction) < 0);
            Assert.Null(shape.Hit(fromKm, -direction) ?? shape.Hit(fromKm, -Vec3.UnitZ));
            Assert.Equal((3, Math.Cbrt(6)), (shape.BoundingRadiusKm, shape.MeanRadiusKm));
        });
    }

    /// <summary>Two balls of 20 px cover 2 π 20² px, and no ellipsoid has their waist.</summary>
    [Fact]
    public void AShapeOfOnesOwnIsDrawnWithItsOutline()
    {
        Frame frame = Seen(fromSun: -Vec3.UnitZ);

        int half = (frame.Pixels.Max() + frame.Pixels.Min()) / 2;
        bool IsLit(int x, int y) => frame.Pixels[y * 256 + x] > half;
        Near.Share(2 * Math.PI * 20 * 20, frame.Pixels.Count(count => count > half), 0.03);
        Assert.Equal([true, true, false, false], [IsLit(108, 144), IsLit(148, 144), IsLit(128, 140), IsLit(128, 115)]);
    }

    [Fact]
    public void OnePartShadowsAnother()
    {
        Frame frame = Seen(fromSun: Vec3.UnitX);

        int sky = frame.Pixels.Min();
        int Brightest(Range columns) => Enumerable.Range(0, 256).Max(row => frame.Pixels[(256 * row)..][columns].Max()) - sky;
        int[] halves = [Brightest(0..128), Brightest(128..256)];
        Assert.True(halves.Max() > 100);
        Assert.InRange(halves.Min(), 0, 1);
    }

    /// <summary>From 100 km up the body's z axis, with its x axis along the rows.</summary>
    private static Frame Seen(Vec3 fromSun)
    {
        var body = Body.Of(new(2_000_001, "peanut") { Shape = new MeshShape(Meshes.Peanut()), Photometry = PhaseLaws.Bowell(22) });
        var place = new StateVector(Constants.AstronomicalUnitKm * fromSun, default);
        var still = new StateTable([CloseUp.Time], [place], Interpolation.Lagrange, 1);
        var orbit = new Segment("test", body, Body.Sun, CloseUp.Time.PlusSeconds(-10), CloseUp.Time.PlusSeconds(10), new(still));
        var view = new CloseUp(body, 40, 0)
        {
            Ephemeris = Ephemeris.Bundled.With([orbit], body),
            Optics = new() { ExposureMs = 1 },
            Detector = new() { CosmicRays = 0, ShotNoise = false, ReadNoiseE = 0, DarkEPerS = 0, ResponseSpread = 0 },
            Sky = new() { Discs = true, StarMagnitudeLimit = -2, Reflectance = Reflectance.LommelSeeliger, AlbedoContrast = 0 },
        };
        var attitude = new Rotation(new(Vec3.UnitX, -Vec3.UnitY, -Vec3.UnitZ));
        return view.Render(new Pose(CloseUp.Time, place + new StateVector(100 * Vec3.UnitZ, default), attitude)).Frame;
    }
}
