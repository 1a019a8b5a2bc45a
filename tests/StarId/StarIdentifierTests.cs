using Vbn.Core.Random;
using Vbn.StarId;
using Vbn.StarId.Attitude;

namespace Vbn.Tests;

public class StarIdentifierTests
{
    private readonly StarIdentifier identifier = new(Paper.Index);
    private RandomStream random = new(1);

    [Fact]
    public void AnySkyIsSolvedDespiteSpikes()
    {
        for (int trial = 0; trial < 200; trial++)
        {
            Rotation truth = Paper.AnyAttitude(ref random);
            IdentifiedField? field = identifier.LostInSpace(Paper.Centroids(Paper.Camera, truth, 6, spikes: 6, ref random), Paper.Start);
            Assert.NotNull(field);
            Near.Equal(truth, field.Attitude.Rotation, 120);
            Assert.InRange(field.Spikes.Count, 6, 6 + field.Stars.Count / 4);
        }
    }

    [Fact]
    [Slow]
    public void RandomDotsAreNeverSolved()
    {
        var rough = new LensSearch(new(), Paper.Start, null);
        for (int trial = 0; trial < 150; trial++)
        {
            Centroid[] dots = [.. Enumerable.Range(0, 6 + trial)
                .Select(rank => new Centroid(Paper.AnyPixel(Paper.Camera, ref random), 1e4 / (rank + 1)))];
            Assert.Null(identifier.LostInSpace(dots, Paper.Start));
            Assert.Null(trial % 3 == 0 ? rough.Find(20, 1024, 1024, dots, Paper.Start) : null);
        }
    }

    [Fact]
    public void FourMatchedStarsAreNotProof()
    {
        for (int trial = 0; trial < 20; trial++)
        {
            List<Centroid> sky = Paper.Centroids(Paper.Camera, Paper.AnyAttitude(ref random), 6, 0, ref random);
            Centroid[] mostlyFalse =
                [.. sky.Select((star, rank) => rank < 4 ? star : star with { Position = Paper.AnyPixel(Paper.Camera, ref random) })];
            Assert.Null(identifier.LostInSpace(mostlyFalse, Paper.Start));
        }
    }

    [Fact]
    public void TrackingFollowsASmallTurnAndNotALargeOne()
    {
        for (int trial = 0; trial < 30; trial++)
        {
            Rotation truth = Paper.AnyAttitude(ref random);
            List<Centroid> centroids = Paper.Centroids(Paper.Camera, truth, 6, 3, ref random);
            IdentifiedField? TrackFrom(double degrees) =>
                identifier.Track(centroids, Paper.Start, Rotation.FromVector(Angle.FromDegrees(degrees).Radians * Vec3.UnitX) * truth);
            Assert.Equal(identifier.LostInSpace(centroids, Paper.Start)!.Stars, TrackFrom(0.2)?.Stars);
            Assert.Null(TrackFrom(3));
        }
    }

    [Theory]
    [InlineData(15, 0, true)]
    [InlineData(28, 0, false)]
    [InlineData(28, 0.6, true)]
    public void TrackingReachesAsFarAsItsRadiusOrTheGivenError(double shiftPx, double errorDeg, bool isTracked)
    {
        var made = new MadeField(MadeField.Usual, falseStars: 8, missing: rank => rank % 3 == 0);
        Rotation previous = Rotation.FromVector(shiftPx / made.Sky.FocalLengthPx * Vec3.UnitY) * made.Sky.Attitude;

        IdentifiedField? field =
            new StarIdentifier(MadeField.Index).Track(made.Centroids, MadeSky.Time, previous, Angle.FromDegrees(errorDeg));

        Assert.Equal(isTracked, field is not null && made.AssertIdentified(field).Spikes.Contains(made.Centroids[0]));
    }

    [Fact]
    public void APlanetInFrontOfAFaintStarIsASpike()
    {
        List<Centroid> centroids = Paper.Centroids(Paper.Camera, Paper.AnyAttitude(ref random), 6, 0, ref random);
        Centroid planet = centroids[^1] with { FluxDn = 100 * centroids[^1].FluxDn };
        Assert.Contains(planet, identifier.LostInSpace([planet, .. centroids[..^1]], Paper.Start)!.Spikes);
    }

    [Theory]
    [Slow]
    [InlineData(12, 13.2, 0, false, 7.5)]
    [InlineData(6, 5.4, 0, true, 9)]
    [InlineData(50, 55.0, -0.2, true, 5.5)]
    [InlineData(5.1, null, 0, false, 9)]
    [InlineData(16, null, 0.05, true, 7)]
    [InlineData(49, null, -0.1, false, 5.5)]
    [InlineData(30, 27.1, -0.08, false, 6)]
    public void TheLensIsFittedFromARoughFieldOrNone(double trueFovDeg, double? givenFovDeg, double k1, bool isMirrored, double faintest)
    {
        CameraModel lens = CameraModel.FromFieldOfView(1280, 960, Angle.FromDegrees(trueFovDeg)).With(new(k1));
        lens = isMirrored ? lens.Mirrored() : lens;
        var search = new LensSearch(new(), Paper.Start, null);
        for (int trial = 0; trial < 20; trial++)
        {
            Rotation truth = Paper.AnyAttitude(ref random);
            IdentifiedField? field = search.Find(
                givenFovDeg, 1280, 960, Paper.Centroids(lens, truth, faintest, 2, ref random), Paper.Start);
            Assert.NotNull(field);
            Assert.Equal(isMirrored, field.Camera.IsMirrored);
            Near.Share(lens.FieldOfViewX.Degrees, field.Camera.FieldOfViewX.Degrees, 1e-3);
            Near.Equal(truth.Boresight, field.Attitude.Rotation.Boresight, 0.15 * lens.PixelAngle.Radians);
        }
    }
}
