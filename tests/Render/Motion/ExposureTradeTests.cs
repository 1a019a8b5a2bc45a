using Vbn.Render;

namespace Vbn.Tests;

/// <summary>A star of V 4.5 on a platform that sways by 1° at 0.02 Hz. The spot is wide enough for pixels not to bias it.</summary>
public class ExposureTradeTests
{
    private const double Hz = 0.02, RmsPx = 3600 / 71.035, ElectronsPerS = 20_200, SpotPx = 0.8;
    private const int Frames = 80;

    private static readonly double[] ExposuresS = [0.01, 0.03, 0.1, 0.3, 1, 3, 10];

    /// <summary>
    /// A spot of variance w² and N electrons, on pixels of variance B, is placed to a variance of w²/N (1 + 8π w² B/N). More light gains
    /// until the blur is as wide as the spot, which here is at 0.3 s.
    /// </summary>
    [Fact]
    [Slow]
    public void TheCentroidIsBestWhereTheBlurIsAsWideAsTheSpot()
    {
        static double Predicted(double exposureS)
        {
            (double widthPx2, double electrons) = (WidthPx2(exposureS), ElectronsPerS * exposureS);
            return Math.Sqrt(widthPx2 / electrons * (1 + 8 * Math.PI * widthPx2 * (101 + 100 * exposureS) / electrons));
        }

        Dictionary<double, double> errorsPx = ExposuresS.ToDictionary(exposureS => exposureS, MeasuredPx);

        Assert.Equal(0.3, ExposuresS.MinBy(Predicted));
        Assert.Equal(0.3, ExposuresS.MinBy(exposureS => errorsPx[exposureS]));

        // A longer trail is no Gaussian, and is brighter at its slower end.
        Assert.All(ExposuresS[..4], exposureS => Near.Share(Predicted(exposureS), errorsPx[exposureS], 0.35));
        Assert.InRange(errorsPx[10], 5 * errorsPx[0.3], 10);
    }

    private static double WidthPx2(double exposureS)
    {
        double half = Math.PI * Hz * exposureS;
        return SpotPx * SpotPx + 1 / 12.0 + RmsPx * RmsPx * (1 - Math.Pow(Math.Sin(half) / half, 2));
    }

    private static double MeasuredPx(double exposureS)
    {
        Platform platform = new Platform()
            .Optics(optics => optics with { ExposureMs = 1000 * exposureS, DefocusPx = SpotPx })
            .Optics(optics => optics with { Efficiency = 0.49 * Math.Pow(10, -0.4 * (4.5 + 1.44)) })
            .Detector(_ => new() { CosmicRays = 0, ResponseSpread = 0 });
        var settings = platform.Settings with
        {
            Camera = platform.Settings.Camera with { Width = 256, Height = 256, Cx = 127.3, Cy = 127.8 },
            Vibration = new(3600, Hz),
        };
        var renderer = new FrameRenderer(settings, new(settings.Sky, Core.Ephemerides.Ephemeris.Bundled));
        double skyDn = 64 + 100 * exposureS / 3.5;
        return Math.Sqrt(Enumerable.Range(0, Frames).Average(frame =>
        {
            Pixel truth = Platform.Objects(renderer.Render(platform.Pose, new(1, 0, frame)))[0].Position;
            return (Weighted(renderer.Frame, skyDn, truth, 2 * WidthPx2(exposureS)) - truth).LengthSquared / 2;
        }));
    }

    /// <summary>The centroid under a Gaussian window, which follows it until it settles.</summary>
    private static Pixel Weighted(Frame frame, double skyDn, Pixel centre, double windowPx2)
    {
        int reach = (int)Math.Min(110, 2 + 4 * Math.Sqrt(windowPx2));
        (int column, int row) = ((int)centre.X, (int)centre.Y);
        for (int round = 0; round < 8; round++)
        {
            (double sum, Pixel moment) = (0, default);
            for (int y = row - reach; y <= row + reach; y++)
            {
                for (int x = column - reach; x <= column + reach; x++)
                {
                    double light = (frame[x, y] - skyDn) * Math.Exp(-(new Pixel(x, y) - centre).LengthSquared / (2 * windowPx2));
                    sum += light;
                    moment += light * new Pixel(x, y);
                }
            }

            centre = 1 / sum * moment;
        }

        return centre;
    }
}
