using Vbn.Core.Camera;
using Vbn.Core.Random;
using Vbn.StarId.Attitude;
using Vbn.StarId.Index;
using Vbn.StarId.Search;

namespace Vbn.Tests;

public class LensGrowerTests
{
    private static readonly MadeSky Wide = MadeField.Usual with { FieldDeg = 60, Stars = 150 };
    private static readonly StarIndex Index = new(CameraModel.FromFieldOfView(1024, 1024, Angle.FromDegrees(60)), new(), MadeSky.Time);

    [Theory]
    [InlineData(-0.07, false)]
    [InlineData(0.08, false)]
    [InlineData(0, true)]
    public void FourCentralStarsGrowThroughTheDistortion(double k1, bool isFisheye)
    {
        MadeSky sky = Wide with { Radius = isFisheye ? MadeSky.Equidistant : MadeSky.Barrel(k1) };
        var made = new MadeField(sky, falseStars: 10, missing: rank => rank % 7 == 0);
        CameraModel guess = Index.Camera.Zoomed(sky.FocalLengthPx / Index.Camera.FocalLengthPx.X);

        IdentifiedField field = made.AssertIdentified(Grow(made, Central(made), guess));

        Assert.InRange(sky.WorstErrorPx(guess, sky.Attitude), 20, 200);
        Assert.InRange(sky.WorstErrorPx(field), 0, 0.3);
        Assert.Equal(isFisheye ? LensModel.Fisheye : LensModel.Pinhole, field.Camera.Model);
    }

    [Fact]
    public void TheGatesWidenToReachTheFarStarsOfASparseField()
    {
        for (int raDeg = 0; raDeg < 360; raDeg += 20)
        {
            MadeSky sky = Wide with { Radius = MadeSky.Barrel(0.1), Stars = 12, Attitude = MadeSky.Towards(raDeg, 30) };
            var made = new MadeField(sky, noisePx: 0.3);
            made.AssertIdentified(Grow(made, Central(made), Index.Camera));
        }
    }

    [Fact]
    public void AFreeLensDoesNotBendRandomDotsOntoStars()
    {
        var random = new RandomStream(5);
        for (int trial = 0; trial < 10; trial++)
        {
            var made = new MadeField(Wide);
            int[] kept = Central(made);
            foreach (int index in Enumerable.Range(0, made.Centroids.Count).Except(kept))
            {
                made.Centroids[index] = made.Centroids[index] with { Position = Paper.AnyPixel(Index.Camera, ref random) };
            }

            Assert.Null(Grow(made, kept, Index.Camera));
        }
    }

    private static int[] Central(MadeField made) => [.. Enumerable.Range(0, made.Truth.Count).Take(60)
        .Where(index => made.Truth[index] is not null)
        .OrderBy(index => (made.Centroids[index].Position - Index.Camera.Centre).Length).Take(4)];

    private static IdentifiedField? Grow(MadeField made, int[] first, CameraModel guess) =>
        new LensGrower(Index, made.Map, Index.TolerancePx, knownAspect: 1, MadeSky.Time).Confirm(made.Matches(first, Index), guess);
}
