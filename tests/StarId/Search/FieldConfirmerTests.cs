using Vbn.Core.Random;
using Vbn.StarId.Attitude;
using Vbn.StarId.Search;

namespace Vbn.Tests;

public class FieldConfirmerTests
{
    [Fact]
    public void FourMatchesGrowToTheWholeFieldAndFalseStarsAreSpikes()
    {
        var made = new MadeField(MadeField.Usual, falseStars: 5, missing: rank => rank % 4 == 0);
        IdentifiedField field = made.AssertIdentified(Confirm(made, first: 5));
        Assert.Equal(made.Centroids[..5], field.Spikes.Take(5));
        Near.Equal(made.Sky.Attitude, field.Attitude.Rotation, 15);

        // The fluxes were made with this zero point.
        Assert.Equal(12.5, field.ZeroPointMagnitude, 0.01);
    }

    [Theory]
    [InlineData(5, false)]
    [InlineData(8, true)]
    public void AFewStarsBeyondThePatternAreNeeded(int stars, bool isConfirmed) =>
        Assert.Equal(isConfirmed, Confirm(new(MadeField.Usual with { Stars = stars })) is not null);

    [Fact]
    public void AMinorityOfStarsIsProofOnlyWhereClutterIsAllowed()
    {
        var made = new MadeField(MadeField.Usual with { Stars = 12 }, falseStars: 18);
        Assert.Null(Confirm(made, first: 18));
        made.AssertIdentified(Confirm(made, first: 18, allowsClutter: true));
    }

    [Fact]
    public void ChanceHitsAmongManyDotsAreNoProof()
    {
        var random = new RandomStream(4);
        var made = new MadeField(MadeField.Usual with { Stars = 5 });
        made.Centroids.AddRange(MadeField.Dots(2000, ref random).Select(dot => dot with { FluxDn = 300 }));
        Assert.All([false, true], allowsClutter => Assert.Null(Confirm(made, allowsClutter: allowsClutter)));
    }

    [Fact]
    public void ADisplacedOrTooBrightStarIsRejectedAndACutOneIsNotTrusted()
    {
        var made = new MadeField(MadeField.Usual);
        List<Centroid> centroids = made.Centroids;
        centroids[10] = centroids[10] with { Position = centroids[10].Position + new Pixel(2.2, 0) };
        centroids[11] = centroids[11] with { FluxDn = 10 * centroids[11].FluxDn };
        centroids[12] = centroids[12] with { IsCut = true };

        IdentifiedField field = made.AssertIdentified(Confirm(made));

        Assert.Equal([10, 11], field.Rejected.Order());
        Assert.False(field.Stars.Single(star => star.Centroid == 12).IsTrusted);
    }

    private static IdentifiedField? Confirm(MadeField made, int first = 0, bool allowsClutter = false) =>
        new FieldConfirmer(MadeField.Index, allowsClutter)
            .Confirm(made.Matches(Enumerable.Range(first, 4), MadeField.Index), made.Map, MadeField.Index.Camera, MadeSky.Time);
}
