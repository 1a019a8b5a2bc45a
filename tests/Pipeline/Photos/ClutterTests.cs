using Vbn.Core.Images;
using Vbn.Core.Random;
using Vbn.ImageProcessing;
using Vbn.Pipeline.Stars;
using Vbn.StarId.Attitude;
using Vbn.StarId.Lens;

namespace Vbn.Tests;

/// <summary>Each frame has a fault that gets in the way of the plain threshold or the usual search.</summary>
public class ClutterTests
{
    private const double FieldDeg = 30;

    private static readonly MadeSky Clear = new(FieldDeg);

    [Fact]
    public void ACaptionIsPassedOver()
    {
        Frame frame = Clear.Draw(values =>
        {
            var random = new RandomStream(1);
            for (int letter = 0; letter < 4 * 50; letter++)
            {
                // Three strokes that meet make a blot as compact as a bright star.
                var place = new Pixel(10 + letter % 50 * 10, 8 + letter / 50 * 12);
                for (int stroke = 0; stroke < 3; stroke++)
                {
                    Clear.AddSpot(values, place + new Pixel(random.NextUniform(-1, 1), random.NextUniform(-2, 2)), 20_000);
                }
            }
        });
        Assert.Equal(ThresholdKind.Cleaned, AssertSolved(Clear, frame, 0.5).Detection.Kind);
    }

    [Fact]
    public void LitLeavesOverHalfTheFrameArePassedOver()
    {
        Frame frame = Clear.Draw(values =>
        {
            var random = new RandomStream(1);
            for (int leaf = 0; leaf < 500; leaf++)
            {
                Clear.AddSpot(values, new(random.NextUniform(Clear.Width / 2, Clear.Width), random.NextUniform(0, Clear.Height)), 15_000);
            }
        });
        StarFix fix = MadePhotos.Identify(frame, FieldDeg);
        Assert.True(fix.Field is not null, fix.Reason);
        Assert.InRange(Clear.WorstErrorPx(fix.Field), 0, 1.5);
        Assert.Equal(ThresholdKind.Cleaned, fix.Detection.Kind);
    }

    [Fact]
    public void HotColumnsAreTakenOff()
    {
        Frame frame = Clear.Draw(values =>
        {
            var random = new RandomStream(1);
            for (int column = 5; column < Clear.Width; column += 3 + random.NextBelow(6))
            {
                float excessDn = (float)random.NextUniform(100, 1500);
                for (int row = 0; row < Clear.Height; row++)
                {
                    values[row * Clear.Width + column] += excessDn;
                }
            }
        });
        Assert.Equal(ThresholdKind.Cleaned, AssertSolved(Clear, frame, 0.3).Detection.Kind);
    }

    [Fact]
    public void AsManyFalseStarsAsTrueOnesDoNotStopItThoughTheyOutshineThem()
    {
        Frame frame = Clear.Draw(values => Clear.AddFalseStars(values, Clear.Stars, 100_000));
        IdentifiedField field = MadePhotos.AssertHolds(Clear, MadePhotos.Identify(frame, FieldDeg), 0.5);
        Assert.InRange(field.Stars.Count(star => star.Centroid < 24), 0, 5);
    }

    [Theory]
    [InlineData(1.1, null)]
    [InlineData(0.5, null)]
    [InlineData(1.7, 1.7)]
    public void OblongPixelsAreFitted(double aspect, double? hinted)
    {
        MadeSky sky = Clear with { PixelAspect = aspect };
        StarFix fix = MadePhotos.Identify(sky.Draw(), FieldDeg, new(new() { PixelAspect = hinted }, () => null));
        Assert.Equal(aspect, MadePhotos.AssertHolds(sky, fix, 0.5).Camera.PixelAspect(), 0.002);
    }

    [Fact]
    public void RingsOfADefocusedMirrorAreCentred()
    {
        Pixel[] ring = [.. from step in Enumerable.Range(0, 40) select 7 * new Pixel(double.CosPi(step / 20.0), double.SinPi(step / 20.0))];
        MadeSky sky = Clear with { Smear = ring, FaintestFluxDn = 4000, Stars = 40 };
        Assert.Equal(ThresholdKind.Broad, AssertSolved(sky, sky.Draw(), 1).Detection.Kind);
    }

    [Fact]
    public void TrailsAreTakenAtTheirMiddles()
    {
        MadeSky sky = Clear with
        {
            Smear = [.. Enumerable.Range(-12, 25).Select(step => step * new Pixel(0.8, 0.6))],
            FaintestFluxDn = 3000,
            Stars = 40,
        };
        AssertSolved(sky, sky.Draw(), 1);
    }

    [Fact]
    public void APatternThatABatchSharesIsLearnedFromIt()
    {
        static void Pattern(float[] values) => Clear.AddFalseStars(values, 600, 300_000);

        Frame[] batch = [.. Enumerable.Range(0, 3)
            .Select(frame => (Clear with { Attitude = MadeSky.Towards(83 + 5 * frame, 2) }).Draw(Pattern, (ulong)frame))];
        StarFix fix = MadePhotos.Identify(batch[0], FieldDeg, new(ImageHints.None, () => new(batch)));
        MadePhotos.AssertHolds(Clear, fix, 1);
    }

    private static StarFix AssertSolved(MadeSky sky, Frame frame, double tolerancePx)
    {
        StarFix fix = MadePhotos.Identify(frame, FieldDeg);
        MadePhotos.AssertHolds(sky, fix, tolerancePx);
        return fix;
    }
}
