using Vbn.Core.Camera;
using Vbn.Formats.Toml;

namespace Vbn.Tests;

/// <summary>An off-centre fisheye through <c>calibrate</c> and <c>navigate</c>.</summary>
public class FisheyeSetTests : NavigateSandbox
{
    [Fact]
    [Slow]
    public void CalibrateFindsTheProjectionAndTheAxis()
    {
        var lens = new MadeSky(88) { Radius = MadeSky.Equisolid, AxisOffsetPx = new(30, -20), Stars = 150 };
        MadeSky[] skies = [lens, lens with { Attitude = MadeSky.Towards(250, -30) }];
        skies[0].Save(At("photos/0.fits"));
        skies[1].Save(At("photos/1.fits"));
        Assert.Empty(Vbn("calibrate", At("photos"), "--fov", "88", "--out", At("out")).Succeeded().Error);

        CameraSettings camera = CameraIn("out/camera.toml");
        Assert.Equal(LensModel.Fisheye, camera.Model);

        // 2 sin(θ/2) = θ − θ³/24 + …
        Assert.Equal(-1 / 24.0, camera.Distortion.K1, 0.004);
        Assert.InRange(lens.WorstErrorPx(camera.ToModel(), lens.Attitude), 0, 0.5);
    }

    [Theory]
    [Slow]
    [InlineData("")]
    [InlineData("[camera]\nwidth = 640\nheight = 480\nfx = 440\n")]
    public void NavigateFindsThemWithNoCameraOrAPinhole(string givenCamera)
    {
        string[] lens = Sets(
            "camera.width=640", "camera.height=480", "camera.fx=470", "camera.fy=470", "camera.cx=345", "camera.cy=225",
            "camera.model=fisheye", "camera.distortion=[-0.03, 0, 0, 0]", "star_id.tolerance_arcsec=600", "optics.defocus_px=0.8");
        Vbn(["render", "earth-mars", "--limit", "3", "--format", "fits", .. lens, "--out", At("set")]).Succeeded();
        Write("set/set.toml", givenCamera + """
            [initial_state]
            epoch = "2027-03-12T00:00:00 TDB"
            frame = "ecliptic"
            position_km = [-179704360.898, 82394999.308, 2740861.437]
            velocity_km_s = [-15.276701291, -20.252895531, -0.120797337]
            sigma_position_km = 10000.0
            sigma_velocity_km_s = 0.1
            """);
        Navigate(givenCamera == "" ? ["--fov", "78"] : []).Succeeded();

        CameraSettings camera = CameraIn("out/settings.toml");
        Assert.Equal(LensModel.Fisheye, camera.Model);
        Near.Equal(new Pixel(345, 225), camera.ToModel().PrincipalPoint, 1);
        Assert.Equal(givenCamera != "", Causes.Contains("camera"));
        Assert.Equal(3, TestData.Table(At("out/beacons.csv")).Count(row => row["status"] == "ok" && row["body"] == FirstBody));
        AssertEndsWithin(4, At("set/truth.csv"));
    }

    private string FirstBody => TestData.Table(At("set/truth.csv"))[0]["body"];

    private CameraSettings CameraIn(string file) => SettingsReader.Read<CameraSettings>(TomlReader.ReadFile(At(file)).Find("camera")!);
}
