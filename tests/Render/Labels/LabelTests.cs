using Vbn.Render.Labels;

namespace Vbn.Tests;

public class LabelTests
{
    private const double MoonKm = 1737.4;

    private static readonly CloseUp HalfMoon = new(Body.Moon, 60, 90) { AimPx = 0 };

    [Fact]
    public void AnOutlineLiesOnTheLimbAndHalfOfItIsLit()
    {
        (_, Render.FrameTruth truth) = HalfMoon.Render();

        OutlinePoint[] outline = [.. new FrameLabels(truth.Exposure!).Outlines()];

        Assert.All(outline, point => Assert.Equal(60, (point.Position - truth.PositionOf(Body.Moon)!.Value).Length, 0.02));
        Assert.InRange(outline.Length, 64, 200);
        Assert.Equal(0.5, outline.Count(point => point.IsLit) / (double)outline.Length, 0.05);
    }

    [Fact]
    public void AMaskCoversTheDiscAndTellsDayFromNight()
    {
        (Frame frame, Render.FrameTruth truth) = HalfMoon.Render();
        FrameObject moon = Platform.Objects(truth).Single(one => one.Kind == ObjectKind.Body);

        Frame mask = new PixelLabels(truth.Exposure!).Mask();

        double Light(int value) => frame.Pixels.Where((_, pixel) => mask.Pixels[pixel] == value).Sum(count => count - 64.0);
        Near.Share(Math.PI * 60 * 60, mask.Pixels.Count(value => value == moon.Mask || value == moon.Mask + 1000), 0.005);
        Near.Share(moon.SignalDn, Light(moon.Mask), 0.02);
        Assert.InRange(Light(moon.Mask + 1000), -0.002 * moon.SignalDn, 0.002 * moon.SignalDn);
    }

    [Fact]
    public void ARangeMapHasTheDistanceToASphere()
    {
        (_, Render.FrameTruth truth) = HalfMoon.Render();
        Pixel centre = truth.PositionOf(Body.Moon)!.Value;

        float[] ranges = new PixelLabels(truth.Exposure!).RangesKm();

        foreach (int x in new[] { 128, 150, 180 })
        {
            double off = Math.Atan((new Pixel(x, 128) - centre).Length / HalfMoon.Camera.Fx);
            double expected = HalfMoon.RangeKm * Math.Cos(off) - Math.Sqrt(MoonKm * MoonKm - Math.Pow(HalfMoon.RangeKm * Math.Sin(off), 2));
            Near.Share(expected, ranges[128 * 256 + x], 2e-4);
        }

        Assert.True(float.IsNaN(ranges[128 * 256 + 190]));
    }

    [Fact]
    public void EveryCountInAFrameIsLabelled()
    {
        (Frame frame, Render.FrameTruth truth) = new Platform().Toward(200, -20).Sky(sky => sky with { StarMagnitudeLimit = 4 })
            .Detector(detector => detector with { CosmicRays = 5, CosmicRayLengthPx = 8, HotPixels = 30, HotPixelEPerS = 1e5 }).Render();

        List<FrameObject> objects = Platform.Objects(truth);
        Frame mask = new PixelLabels(truth.Exposure!).Mask();

        Assert.Equal([5, 30], new[] { ObjectKind.CosmicRay, ObjectKind.HotPixel }.Select(kind => objects.Count(one => one.Kind == kind)));
        Assert.Equal(objects.Sum(one => one.SignalDn), frame.Pixels.Sum(count => (double)count), 30.0);
        Assert.Contains(objects, one => one is { Name: "hip", Number: 65474 });
        Assert.All(objects, one => Assert.Equal(one.Mask, mask[(int)Math.Round(one.Position.X), (int)Math.Round(one.Position.Y)]));
        Assert.All(frame.Pixels.Zip(mask.Pixels), pixel => Assert.Equal(pixel.First > 0, pixel.Second > 0 && pixel.First > 0));
    }
}
