using Vbn.Core.Camera;
using Vbn.Formats.Toml;

namespace Vbn.Tests;

/// <summary>Rendered skies through cameras and faults that the defaults were not chosen for.</summary>
public class PhotographTests : Sandbox
{
    [Theory]
    [Slow]
    [InlineData(6, "optics.exposure_ms=2000")]
    [InlineData(50, "camera.distortion=[-0.2, 0.05, 0, 0, 0]")]
    [InlineData(14, "detector.hot_pixels=3000")]
    [InlineData(25, "detector.cosmic_rays=60|detector.cosmic_ray_length_px=12")]
    [InlineData(18, "optics.stray_light_e_per_s=30000|optics.stray_light_scale=0.2")]
    [InlineData(30, "pointing.slew_rate_deg_s=0.6")]
    [InlineData(12, "optics.defocus_px=2.5|optics.exposure_ms=3000|camera.mirrored=true")]
    [InlineData(35, "optics.defocus_px=0.25")]
    public void OneSetOfDefaultsSolvesEachKindOfFault(double fieldDeg, string faults)
    {
        Render(fieldDeg, 6, faults.Split('|'));
        Vbn("solve", At("set"), "--fov", $"{1.08 * fieldDeg}", "--out", At("out")).Succeeded();
        Assert.All(TestData.Table(At("set/truth.csv")).Zip(TestData.Table(At("out/attitudes.csv"))), pair =>
        {
            Assert.True(pair.Second["status"] == "ok", pair.Second["reason"]);

            // Aberration, which cannot be removed without the velocity, is up to 0.02°.
            Assert.InRange(pair.First.Pointing().AngleTo(pair.Second.Pointing()).Degrees, 0, 0.02 + fieldDeg / 800);
            Near.Angles(pair.First.Number("up_pa_deg"), pair.Second.Number("up_pa_deg"), 0.1);
        });
    }

    [Fact]
    public void CalibrationRecoversTheCameraWithinItsOwnUncertainty()
    {
        Render(25, 12, "camera.cx=411", "camera.cy=290", "camera.distortion=[-0.12, 0.2, 0, 0, 0]",
            "optics.defocus_px=0.9", "sky.aberration=false");
        Vbn("calibrate", At("set"), "--fov", "27", "--out", At("out")).Succeeded();
        CameraSettings Camera(string file) => SettingsReader.Read<CameraSettings>(TomlReader.ReadFile(At(file)).Find("camera")!);
        (CameraSettings truth, CameraSettings fitted) = (Camera("set/set.toml"), Camera("out/camera.toml"));
        Assert.All<(string Key, Func<CameraSettings, double> Of, double MostSigma)>(
            [("fx", camera => camera.Fx, 0.3), ("cx", camera => camera.Cx!.Value, 0.5), ("cy", camera => camera.Cy!.Value, 0.5),
                ("k1", camera => camera.Distortion.K1, 0.01), ("k2", camera => camera.Distortion.K2, 0.1)],
            term =>
            {
                double sigma = double.Parse(File.ReadLines(At("out/camera.toml"))
                    .Single(line => line.StartsWith($"# 1 sigma of {term.Key}:", StringComparison.Ordinal)).Split(':')[1]);
                Assert.InRange(sigma, 0, term.MostSigma);
                Assert.Equal(term.Of(truth), term.Of(fitted), 4 * sigma);
            });
        Assert.Contains("12 of 12", Vbn("solve", At("set"), "--camera", At("out/camera.toml"), "--out", At("again")).Succeeded().Out);
    }

    private void Render(double fieldDeg, int frames, params string[] changes)
    {
        double focalPx = 400 / Math.Tan(Angle.FromDegrees(fieldDeg / 2).Radians);
        string[] camera = ["camera.width=800", "camera.height=600", $"camera.fx={focalPx}",
            $"camera.fy={focalPx}", "camera.cx=399.5", "camera.cy=299.5", "star_id.tolerance_arcsec=200"];
        Vbn(["render", "image-robustness", "--limit", $"{frames}",
            .. camera.Concat(changes).SelectMany(change => new[] { "--set", change }), "--format", "tiff", "--out", At("set")]).Succeeded();
    }
}
