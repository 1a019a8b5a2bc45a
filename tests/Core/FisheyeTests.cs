using Vbn.Core.Camera;
using Vbn.Core.Random;

namespace Vbn.Tests;

public class FisheyeTests
{
    private static readonly CameraModel Lens =
        new(1280, 960, new(610, 604), new(652.5, 470.25), new(-0.04, 0.012, -0.006, 0.001), LensModel.Fisheye);

    private RandomStream random = new(3);

    [Fact]
    public void ARayLandsWhereTheModelsEquationPutsIt()
    {
        // θ = 1 rad, so the polynomial is the sum of its terms: 0.967.
        var ray = new Vec3(0.6 * Math.Sin(1), -0.8 * Math.Sin(1), Math.Cos(1));
        Near.Equal(new(652.5 + 610 * 0.6 * 0.967, 470.25 - 604 * 0.8 * 0.967), Lens.Project(7 * ray), 1e-9);
        Assert.Equal(Lens.PrincipalPoint, Lens.Project(Vec3.UnitZ));
    }

    [Fact]
    public void DirectionsAndDerivativesAgreeWithTheProjection()
    {
        for (int trial = 0; trial < 200; trial++)
        {
            CameraModel camera = trial % 2 == 0 ? Lens : Lens.Mirrored();
            Pixel pixel = trial < 2 ? camera.PrincipalPoint : Paper.AnyPixel(camera, ref random);
            Vec3 direction = 3 * camera.Direction(pixel);
            Near.Equal(pixel, camera.Project(direction), 1e-8);

            Vec3 step = 1e-6 * random.NextGaussianVector();
            Pixel moved = 0.5 * (camera.Project(direction + step) - camera.Project(direction - step));
            Near.Equal(moved, camera.ProjectionJacobian(direction) * step, 1e-10);
        }
    }

    [Fact]
    public void TheModelSurvivesItsSettings()
    {
        CameraModel again = CameraSettings.Of(Lens).ToModel();
        Assert.Equal(Lens.Project(new(1, 0.5, 1)), again.Project(new(1, 0.5, 1)));
        Assert.Empty(CameraSettings.Of(Lens).Problems());
        Assert.Contains("four", Assert.Single((CameraSettings.Of(Lens) with { Distortion = new(0, K3: 0.1) }).Problems()).Message);
    }
}
