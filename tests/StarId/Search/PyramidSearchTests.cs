using Vbn.StarId;
using Vbn.StarId.Attitude;
using Vbn.StarId.Search;

namespace Vbn.Tests;

public class PyramidSearchTests
{
    [Theory]
    [InlineData(0, 100)]
    [InlineData(6, 100)]
    [InlineData(2, 2)]
    public void ATruePyramidIsAmongTheFirstDespiteFalseAndMissingStars(int falseStars, int missingEvery)
    {
        var field = new MadeField(MadeField.Usual, falseStars: falseStars, missing: rank => rank % missingEvery == 0);
        Assert.Contains(Pyramids(field, allowsMirror: false).Take(falseStars == 0 ? 1 : 20), pyramid => IsRight(field, pyramid));
    }

    [Fact]
    public void AMirroredFieldMatchesOnlyIfThatIsAllowed()
    {
        var field = new MadeField(MadeField.Usual, isMirrored: true);
        Assert.DoesNotContain(Pyramids(field, allowsMirror: false), pyramid => IsRight(field, pyramid));
        Assert.True(IsRight(field, Pyramids(field, allowsMirror: true).First()));

        Assert.Null(new StarIdentifier(MadeField.Index).LostInSpace(field.Centroids, MadeSky.Time));
        IdentifiedField? found = new StarIdentifier(MadeField.Index, allowsMirror: true).LostInSpace(field.Centroids, MadeSky.Time);
        Assert.True(field.AssertIdentified(found).Camera.IsMirrored);
    }

    [Fact]
    public void AWrongFocalLengthGivesNoTruePyramidAndNoAttitude()
    {
        var field = new MadeField(MadeField.Usual with { FieldDeg = 21 });
        Assert.DoesNotContain(Pyramids(field, allowsMirror: false), pyramid => IsRight(field, pyramid));
        Assert.Null(new StarIdentifier(MadeField.Index).LostInSpace(field.Centroids, MadeSky.Time));
    }

    [Fact]
    public void AllSixSidesOfEveryPyramidAgreeWithItsStars()
    {
        var field = new MadeField(MadeField.Usual, falseStars: 4);
        double focalPx = field.Sky.FocalLengthPx;
        Vec3 Seen(CatalogMatch match)
        {
            Pixel place = field.Centroids[match.Centroid].Position;
            return new(place.X - 511.5, place.Y - 511.5, focalPx);
        }

        double[] errorsPx = [.. from pyramid in Pyramids(field, allowsMirror: true)
                                from one in pyramid
                                from other in pyramid
                                let seenRad = Seen(one).AngleTo(Seen(other)).Radians
                                select focalPx * Math.Abs(seenRad - one.Direction.AngleTo(other.Direction).Radians)];

        // The tolerance is 1.41 px, on chords.
        Assert.InRange(errorsPx.Max(), 0.05, 1.45);
    }

    private static IEnumerable<IReadOnlyList<CatalogMatch>> Pyramids(MadeField field, bool allowsMirror) =>
        new PyramidSearch(MadeField.Index, allowsMirror).Identify(field.Centroids, MadeField.Index.Camera, MadeSky.Time);

    private static bool IsRight(MadeField field, IReadOnlyList<CatalogMatch> pyramid) =>
        pyramid.All(match => field.IsRight(match.Centroid, match.Direction));
}
