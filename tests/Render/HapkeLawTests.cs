using Vbn.Render.Bodies;

namespace Vbn.Tests;

public sealed class HapkeLawTests
{
    [Fact]
    public void DarkSmoothEvenGrainsFollowLommelAndSeeliger()
    {
        var law = new HapkeLaw(new() { Albedo = 0.001, Asymmetry = 0, SurgeAmplitude = 0, RoughnessDeg = 0 });

        Near.Share(0.001 / 4 * 0.3 / (0.3 + 0.8), law.RadianceFactor(0.3, 0.8, 0.5), 2e-3);
    }

    /// <summary>Helmholtz's reciprocity, which the two branches of the roughness must keep between them.</summary>
    [Theory]
    [InlineData(20, 70, 30)]
    [InlineData(60, 45, 150)]
    [InlineData(80, 5, 90)]
    public void TheSunAndTheCameraMayChangePlaces(double incidenceDeg, double emissionDeg, double azimuthDeg)
    {
        (double sinSun, double sun) = Math.SinCos(double.DegreesToRadians(incidenceDeg));
        (double sinEye, double eye) = Math.SinCos(double.DegreesToRadians(emissionDeg));
        double phase = sun * eye + sinSun * sinEye * Math.Cos(double.DegreesToRadians(azimuthDeg));
        HapkeLaw rough = new(new() { RoughnessDeg = 30 }), smooth = new(new() { RoughnessDeg = 0 });

        Near.Share(rough.RadianceFactor(sun, eye, phase) / sun, rough.RadianceFactor(eye, sun, phase) / eye, 1e-9);
        Assert.True(rough.RadianceFactor(sun, eye, phase) < smooth.RadianceFactor(sun, eye, phase));
    }
}
