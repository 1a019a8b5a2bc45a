using Vbn.Core.Camera;
using Vbn.Core.Geometry;
using Vbn.Core.Random;

namespace Vbn.Tests;

public class GeometryTests
{
    private static readonly CameraModel Lens = new(1280, 960, new(1500, 1490), new(630.2, 488.7), new(-0.21, 0.09, 0.0012, -0.0007, -0.02));

    [Fact]
    public void TheQuaternionTurnsVectorsAsTheMatrixDoes()
    {
        var random = new RandomStream(1);
        for (int trial = 0; trial < 500; trial++)
        {
            Rotation rotation = trial < 3
                ? Rotation.FromVector(Math.PI * new[] { Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ }[trial])
                : Paper.AnyAttitude(ref random);
            (double w, Vec3 q) = rotation.ToQuaternion();
            Vec3 vector = random.NextGaussianVector();
            Near.Equal(vector + 2 * q.Cross(q.Cross(vector) + w * vector), rotation * vector, 1e-12);
            Assert.True(w >= 0);
        }
    }

    [Fact]
    public void WithNorthUpEastIsOnTheLeft()
    {
        var attitude = Rotation.LookingAt(Vec3.UnitX, default);
        Pixel Offset(double raDeg, double decDeg) =>
            Paper.Camera.Project(attitude * Sky.Direction(Angle.FromDegrees(raDeg), Angle.FromDegrees(decDeg))) - Paper.Camera.Centre;
        Near.Equal(new Pixel(-512, 0), Offset(10, 0), 1e-6);
        Near.Equal(new Pixel(0, -512), Offset(0, 10), 1e-6);

        // With east up, the image's top is at position angle 90°.
        var eastUp = new Rotation(new(Vec3.UnitZ, -Vec3.UnitY, Vec3.UnitX));
        Assert.Equal(90, ImagePointing.Of(Paper.Camera, eastUp).UpPositionAngle.Degrees, 1e-9);
    }

    [Fact]
    public void TheEclipticStartIsTheReferenceLegsIcrfStart()
    {
        StateVector expected = TestData.Reference("reference-leg", "x_km")[0].State();
        Near.Equal(expected.PositionKm, Paper.StartState.PositionKm, 2e-3);
        Near.Equal(expected.VelocityKmS, Paper.StartState.VelocityKmS, 2e-9);
    }

    [Theory]
    [InlineData(0.3, -0.25, 1, 1066.07958392, 128.02868873)]
    [InlineData(-0.8, 0.5, 2.1, 80.14522754, 830.4216239)]
    [InlineData(0.01, 0.02, 1, 645.19841034, 518.49877887)]
    public void ProjectionIsOpenCvs(double x, double y, double z, double column, double row)
    {
        Near.Equal(new Pixel(column, row), Lens.Project(new(x, y, z)), 1e-7);
        Near.Equal(new Vec3(x, y, z).Normalized(), Lens.Direction(new(column, row)), 1e-10);
    }

    [Fact]
    public void TheProjectionJacobianMatchesFiniteDifferences()
    {
        var direction = new Vec3(0.6, -0.4, 1.7);
        Assert.All([Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ], axis => Near.Equal(
            Lens.Project(direction + 1e-5 * axis) - Lens.Project(direction - 1e-5 * axis),
            Lens.ProjectionJacobian(direction) * (2e-5 * axis), 1e-10));
    }

    [Fact]
    public void DistortionDoesNotFoldFarStarsIntoTheImage()
    {
        var barrel = new CameraModel(1000, 1000, new(2000, 2000), new(500, 500), new(-0.3));
        var farOut = new Vec3(1.8, 0, 1);
        Assert.True(barrel.Contains(barrel.Project(farOut)));
        Assert.False(barrel.Sees(farOut, out _));
    }
}
