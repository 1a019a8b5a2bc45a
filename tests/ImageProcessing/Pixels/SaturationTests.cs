using Vbn.Core.Random;
using Vbn.ImageProcessing.Fitting;
using Vbn.ImageProcessing.Pixels;
using Vbn.Pipeline.Stars;

namespace Vbn.Tests;

/// <summary>Saturated sources: where their level lies in a frame of any units, and where one lies that has bled.</summary>
public class SaturationTests
{
    private static readonly MadeSky Field = new(30);
    private static readonly Pixel Planet = new(300.3, 200.6);

    [Theory]
    [InlineData("one negative pixel")]
    [InlineData("sky taken off")]
    [InlineData("scaled to one")]
    public void TheSamePixelsAreSaturatedHoweverTheFrameIsStored(string change)
    {
        Frame raw = Field.Draw(values => Field.AddSpot(values, Planet, 500_000));
        float[] values = change switch
        {
            "one negative pixel" => [-3000, .. raw.Values()[1..]],
            "sky taken off" => Array.ConvertAll(raw.Values(), value => value - MadeSky.SkyDn - 0.25f),
            _ => Array.ConvertAll(raw.Values(), value => value / MadeSky.SaturationDn),
        };
        var changed = Frame.FromValues(raw.Width, raw.Height, values);

        Stamp StampOf(Frame frame) => Stamp.Around(Planet, frame, SaturationLevel.Of(new(frame), MadeSky.SaturationDn), new(0.9, 5));
        Assert.Contains(float.NaN, StampOf(raw).Values);
        Assert.Equal(StampOf(raw).Values.Select(float.IsNaN), StampOf(changed).Values.Select(float.IsNaN));
    }

    [Theory]
    [InlineData(0.2, false)]
    [InlineData(-0.2, false)]
    [InlineData(0, false)]
    [InlineData(0, true)]
    public void ClippedPixelsStaySaturatedThroughADarkFrameAndAFlatField(double vignetting, bool isRounded)
    {
        Frame raw = Field.Draw(values => Field.AddSpot(values, Planet, 500_000));
        var random = new RandomStream(1);
        float[] values = raw.Values();
        for (int pixel = 0; pixel < values.Length; pixel++)
        {
            double darkDn = 60 + 5 * random.NextGaussian();
            double calibrated = (values[pixel] - darkDn) / (1 + vignetting * (pixel % raw.Width) / raw.Width);
            values[pixel] = (float)(isRounded ? Math.Round(calibrated) : calibrated);
        }

        double level = SaturationLevel.Of(new(Frame.FromValues(raw.Width, raw.Height, values)), MadeSky.SaturationDn);
        double lowestClipped = values.Where((_, pixel) => raw.Pixels[pixel] == MadeSky.SaturationDn).Min();

        // Every clipped pixel is left out, and the wings that a fit needs are kept.
        Assert.InRange(level, MadeSky.SaturationDn / 2, lowestClipped);
    }

    [Fact]
    public void AFrameThatNeverReachesTheCamerasLevelHasNoSaturatedPixel()
    {
        Frame faint = (Field with { Stars = 3 }).Draw();
        Assert.Equal(MadeSky.SaturationDn, SaturationLevel.Of(new(faint), MadeSky.SaturationDn));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, 1)]
    public void APlanetThatBleedsUnevenlyIsOneSpikeAtItsOwnPlace(int alongX, int alongY)
    {
        Frame frame = Field.Draw(values =>
        {
            Field.AddSpot(values, Planet, 2_000_000);
            for (int step = -15; step <= 70; step++)
            {
                int pixel = (200 + step * alongY) * Field.Width + 300 + step * alongX;
                values[pixel] = MadeSky.SaturationDn;
                values[pixel + alongX * Field.Width + alongY] = MadeSky.SaturationDn;
            }
        });
        StarFix fix = MadePhotos.Identify(frame, Field.FieldDeg);
        Centroid brightest = MadePhotos.AssertHolds(Field, fix, 0.3).Spikes.MaxBy(spike => spike.FluxDn);
        Near.Equal(Planet, brightest.Position, 0.7);
    }
}
