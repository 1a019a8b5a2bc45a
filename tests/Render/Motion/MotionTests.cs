using Vbn.Render.Labels;

namespace Vbn.Tests;

public class MotionTests
{
    private const double PixelArcsec = 71.035;

    /// <summary>The Gaussian spot, and the pixel's own width.</summary>
    private const double SpotPx2 = 0.25 + 1 / 12.0;

    [Theory]
    [InlineData(30, 50)]
    [InlineData(200, 50)]
    [InlineData(200, 7300)]
    [InlineData(1800, 100)]
    public void VibrationWidensASpotByItsRmsAndKeepsItsLightAndItsPlace(double arcsec, double hz)
    {
        var still = new Platform();
        (Frame frame, _) = (still with { Settings = still.Settings with { Vibration = new(arcsec, hz) } }).Render();

        (double sum, Pixel mean, Pixel variance) = Platform.Moments(frame, Paper.Camera.Centre, 45);

        Near.Share(Platform.Moments(still.Render().Frame, Paper.Camera.Centre, 5).Sum, sum, 0.003);
        Near.Equal(Paper.Camera.Centre, mean, 0.01);
        Near.Share(SpotPx2 + Math.Pow(arcsec / PixelArcsec, 2), variance.X, 0.02);
        Near.Share(SpotPx2 + Math.Pow(arcsec / PixelArcsec, 2), variance.Y, 0.02);
    }

    /// <summary>Over a part of a cycle, a tone of RMS σ spreads by σ² (1 − sinc² πfT) about its own mean.</summary>
    [Fact]
    public void AnExposureShorterThanTheToneSeesOnlyAPartOfIt()
    {
        const double Hz = 10, RmsPx = 5;
        var platform = new Platform();
        platform = platform with { Settings = platform.Settings with { Vibration = new(RmsPx * PixelArcsec, Hz) } };

        double blurPx2 = Enumerable.Range(0, 60)
            .Select(frame => Platform.Moments((platform with { FrameIndex = frame }).Render().Frame, Paper.Camera.Centre, 12).Variance)
            .Average(variance => (variance.X + variance.Y) / 2 - SpotPx2);

        double half = Math.PI * Hz * 0.02;
        Near.Share(RmsPx * RmsPx * (1 - Math.Pow(Math.Sin(half) / half, 2)), blurPx2, 0.2);
    }

    [Fact]
    public void ARollingShutterShiftsEachRowByItsDelay()
    {
        const double RateDegS = 1.5, LineUs = 60;
        Vec3 below = Rotation.LookingAt(Platform.Sirius, default).Inverse() * new Vec3(0, 0.15, 1);
        Platform still = new Platform().Toward(below);
        Platform turning = still with
        {
            Settings = still.Settings with { Camera = still.Settings.Camera with { LineTimeUs = LineUs } },
            Pose = still.Pose with { RateRadS = new(0, double.DegreesToRadians(RateDegS), 0) },
        };
        Pixel unmoved = Assert.Single(Platform.Objects(still.Render().Truth)).Position;

        (Frame frame, Render.FrameTruth truth) = turning.Render();

        // A turn about y swings the boresight towards x, so the sky moves the other way.
        Pixel expected = unmoved - new Pixel(RateDegS * 3600 / PixelArcsec * LineUs / 1e6 * (unmoved.Y - 511.5), 0);
        Assert.InRange((expected - unmoved).Length, 1.9, 2.1);
        Near.Equal(expected, Platform.Moments(frame, expected, 6).Mean, 0.005);
        Near.Equal(expected, Assert.Single(Platform.Objects(truth)).Position, 0.005);
    }

    [Fact]
    public void UnderVibrationAndAShutterEachLabelIsWhereItsLightIs()
    {
        Platform platform =
            new Platform().Sky(sky => sky with { StarMagnitudeLimit = 3.1 }).Optics(optics => optics with { ExposureMs = 7 });
        platform = platform with
        {
            Settings = platform.Settings with { Camera = platform.Settings.Camera with { LineTimeUs = 40 }, Vibration = new(150, 30) },
        };
        List<FrameObject> unmoved =
            Platform.Objects((platform with { Settings = platform.Settings with { Vibration = default } }).Render().Truth);

        (Frame frame, Render.FrameTruth truth) = platform.Render();

        List<FrameObject> stars = Platform.Objects(truth);
        Assert.Contains(stars.Zip(unmoved), pair => (pair.First.Position - pair.Second.Position).Length > 1);
        Assert.All(stars, star => Near.Equal(star.Position, Platform.Moments(frame, star.Position, 8).Mean, 0.03));
    }

    [Fact]
    public void AShutterShearsADisc()
    {
        var view = new CloseUp(Body.Moon, 80, 0) { Camera = CloseUp.Lens with { LineTimeUs = 1000 }, AimPx = 0 };
        const double PxPerRow = 0.1;

        (Frame frame, _) = view.Render(view.Pose with { RateRadS = new(0, PxPerRow / 1e-3 / view.Camera.Fx, 0) });

        double MiddleOf(int row) => Enumerable.Range(0, frame.Width).Where(x => frame[x, row] > 200).Average();
        Assert.Equal(-120 * PxPerRow, MiddleOf(187) - MiddleOf(67), 1.0);
    }
}
