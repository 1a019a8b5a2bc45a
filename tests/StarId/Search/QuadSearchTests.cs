using Vbn.Core.Random;
using Vbn.StarId;
using Vbn.StarId.Attitude;
using Vbn.StarId.Search;

namespace Vbn.Tests;

public class QuadSearchTests
{
    private static readonly QuadPass Zooming = new(0, 24, 0.003, SizeFactor: 1.16);

    [Theory]
    [InlineData(20, false, 0)]
    [InlineData(18.2, true, 0)]
    [InlineData(22, false, 8)]
    public void AQuadGivesTheFocalLengthAndTheMirror(double fieldDeg, bool isMirrored, int falseStars)
    {
        MadeSky sky = MadeField.Usual with { FieldDeg = fieldDeg };
        var field = new MadeField(sky, falseStars: falseStars, missing: rank => rank % 5 == 1, isMirrored: isMirrored);

        (StarMatch[] stars, CameraModel camera) = Quads(field.Map, Zooming).First();

        Assert.All(stars, star => Assert.True(field.IsRight(star.Centroid, star.Direction)));
        Near.Share(isMirrored ? -sky.FocalLengthPx : sky.FocalLengthPx, camera.FocalLengthPx.X, 1e-3);
    }

    [Fact]
    public void AKnownCameraIsNotZoomed()
    {
        Assert.Same(MadeField.Index.Camera, Quads(new MadeField(MadeField.Usual).Map, Zooming with { SizeFactor = 1 }).First().Camera);
        var wider = new MadeField(MadeField.Usual with { FieldDeg = 22 });
        Assert.DoesNotContain(
            Quads(wider.Map, Zooming with { SizeFactor = 1 }),
            quad => quad.Stars.All(star => wider.IsRight(star.Centroid, star.Direction)));
    }

    [Fact]
    public void QuadsSeeThroughClutterThatStopsThePyramids()
    {
        var field = new MadeField(MadeField.Usual, falseStars: 35);
        var identifier = new StarIdentifier(MadeField.Index);
        Assert.Null(identifier.LostInSpace(field.Centroids, MadeSky.Time));
        field.AssertIdentified(identifier.ThroughClutter(field.Centroids, MadeSky.Time));
    }

    [Fact]
    public void RandomDotsGiveFewCandidatesAndNoAttitude()
    {
        var random = new RandomStream(3);
        int candidates = 0;
        for (int trial = 0; trial < 10; trial++)
        {
            List<Centroid> dots = MadeField.Dots(30 + 10 * trial, ref random);
            candidates += Quads(new(dots, 1024, 1024), Zooming).Count();
            Assert.Null(new StarIdentifier(MadeField.Index, allowsMirror: true).ThroughClutter(dots, MadeSky.Time));
        }

        Assert.InRange(candidates, 0, 100);
    }

    private static IEnumerable<(StarMatch[] Stars, CameraModel Camera)> Quads(CentroidMap map, QuadPass pass) =>
        new QuadSearch(MadeField.Index, map, MadeField.Index.TolerancePx).Candidates(MadeField.Index.Camera, pass);
}
