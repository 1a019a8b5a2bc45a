using Vbn.Core.Ephemerides;
using Vbn.Render.Glow;
using Vbn.Render.Settings;

namespace Vbn.Tests;

public class GlowTests
{
    private const double AuKm = 149_597_870.7;

    private static readonly Platform Dark = new Platform().Sky(sky => sky with { StarMagnitudeLimit = -2 });

    /// <summary>From table 17 of Leinert et al. (1998), in which the pole's 77 is 60 tenth-magnitude stars a square degree.</summary>
    [Theory]
    [InlineData(90, 90, 77)]
    [InlineData(90, 0, 259)]
    [InlineData(45, 0, 910)]
    [InlineData(30, 0, 2480)]
    [InlineData(135, 0, 179)]
    [InlineData(180, 0, 230)]
    [InlineData(0, 30, 640)]
    [InlineData(45, 15, 442)]
    [InlineData(90, 30, 132)]
    [InlineData(150, 45, 96)]
    public void TheZodiacalLightIsAsMeasuredFromTheEarth(double fromSunDeg, double latitudeDeg, double tabulated)
    {
        Vec3 direction =
            Rotation.EclipticToIcrf * Core.Geometry.Sky.Direction(Angle.FromDegrees(180 + fromSunDeg), Angle.FromDegrees(latitudeDeg));
        double S10From(double au) => 1e4 * ZodiacalLight.From(new(au * AuKm, 0, 0))(direction) * Math.Pow(Math.PI / 180, 2);

        Near.Share(tabulated * 60 / 77, S10From(1), 0.2);
        Near.Share(S10From(1) / Math.Pow(2, 2.3), S10From(2), 1e-9);
    }

    [Fact]
    public void AnEvenGlowGivesAPixelTheLightOfItsOwnPatchOfSky()
    {
        (Frame frame, _) = Dark.Sky(sky => sky with { GlowMagArcsec2 = 12 }).Render();

        // 25,440 electrons from V = 0 in 20 ms, and 71.035″ to a pixel.
        Near.Share(25_440 * Math.Pow(10, -4.8) * 71.035 * 71.035, frame[511, 511], 0.002);
    }

    /// <summary>The Sun gives 4.97e16 photons a cm² a second at 1 au, and a pixel is 13.78 µm wide.</summary>
    [Theory]
    [InlineData(21, 1e-6 * 0.794)]
    [InlineData(50, 1e-8)]
    [InlineData(167, 0)]
    public void TheSunsGlareFollowsTheBaffle(double fromSunDeg, double transmittance)
    {
        var baffle = new BaffleSettings { AngleDeg = new(20, 40, 120), Transmittance = new(1e-6, 1e-8, 1e-8) };
        Platform platform = Dark.Optics(optics => optics with { Baffle = baffle, ExposureMs = 400 });
        platform = platform with { Pose = platform.Pose with { State = new(new(0, 0, 2 * AuKm), default) } };
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(fromSunDeg));

        (Frame frame, _) = platform.Toward(new Vec3(sin, 0, -cos)).Render();

        double expected = 4.97e16 / 4 * Math.Pow(13.78e-4, 2) * 0.49 * 0.4 * transmittance;
        Assert.Equal(expected, frame.Pixels.Average(count => (double)count), 0.01 * expected + 0.01);

        // The Sun is at the south pole, below the image.
        Assert.True(frame[511, 1000] >= 6 * frame[511, 20]);
    }

    [Fact]
    public void ANearBodyGlaresByItsLitSideAndHidesTheSun()
    {
        StateVector earth = Ephemeris.Bundled.Heliocentric(Body.Earth, Paper.Start);
        Vec3 outwards = earth.PositionKm.Normalized(), sideways = outwards.Cross(Vec3.UnitZ).Normalized();
        double MeanFrom(Vec3 offsetKm, Vec3 boresight)
        {
            Platform platform = Dark.Optics(optics => optics with { Baffle = new(), ExposureMs = 4000 });
            platform = platform with { Pose = platform.Pose with { State = earth + new StateVector(offsetKm, default) } };
            return platform.Toward(boresight).Render().Frame.Pixels.Average(count => (double)count);
        }

        // In the first two the Sun is behind the camera, and the Earth 30° or 60° off its axis.
        double near = MeanFrom(-3e4 * outwards, outwards + Math.Tan(Math.PI / 6) * sideways);
        Assert.InRange(near, 50, 50_000);
        Assert.InRange(MeanFrom(-3e4 * outwards, outwards + Math.Tan(Math.PI / 3) * sideways), 0.1, near / 20);
        Assert.Equal(0, MeanFrom(3e4 * outwards, -outwards + 0.6 * sideways));
    }
}
