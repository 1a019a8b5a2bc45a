using Vbn.Core.Random;
using Vbn.StarId.Attitude;

namespace Vbn.Tests;

public class StarWeightsTests
{
    private const int Stars = 400;

    private static readonly MadeField Exact = new(MadeField.Usual with { Stars = Stars }, noisePx: 0);

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, 0.08)]
    [InlineData(2, 0)]
    public void TheDeviationsBecomeThoseOfTheTrueScatter(double claimedShare, double floorPx)
    {
        double TruePx(int rank) => double.Hypot(NoisePx(rank), floorPx);
        IdentifiedField field = Scattered(TruePx);

        IdentifiedField weighted = StarWeights.Applied(field, Claiming(field, rank => claimedShare * NoisePx(rank)));

        Assert.All([Stars / 8, Stars / 2], rank => Near.Share(TruePx(rank), weighted.Centroids[rank].SigmaPx, 0.2));
    }

    [Fact]
    public void WeightsBringTheAttitudeNearerTheTruth()
    {
        double plain = 0, weighted = 0;
        for (ulong seed = 1; seed <= 20; seed++)
        {
            IdentifiedField field = Scattered(NoisePx, seed);
            plain += field.Attitude.Rotation.AngleTo(Exact.Sky.Attitude).Radians;
            weighted += StarWeights.Applied(field, Claiming(field, NoisePx)).Attitude.Rotation.AngleTo(Exact.Sky.Attitude).Radians;
        }

        // The harmonic mean of the variances is a quarter of their plain mean, so a half is expected.
        Assert.InRange(weighted / plain, 0.3, 0.7);
    }

    [Fact]
    public void AnErrorThatIsUsualInAFaintStarIsAnOutlierInABrightOne()
    {
        IdentifiedField field = Scattered(NoisePx);
        Centroid[] fitted = Claiming(field, NoisePx);
        int[] moved = [0, Stars - 1];
        Array.ForEach(moved, rank => fitted[rank] = fitted[rank] with { Position = Exact.Centroids[rank].Position + new Pixel(0.3, 0) });

        IdentifiedField weighted = StarWeights.Applied(field, fitted);

        Assert.Equal([false, true], moved.Select(rank => weighted.Stars[rank].IsTrusted));
        Assert.InRange(weighted.Stars.Count(star => !star.IsTrusted), 1, 4);
    }

    [Fact]
    public void UnfittedStarsCountAlikeButForOutliers()
    {
        IdentifiedField field = Scattered(rank => rank == 7 ? 3 : 0.05);
        IdentifiedField kept = StarWeights.WithoutOutliers(field);
        Assert.False(kept.Stars[7].IsTrusted);
        Assert.InRange(kept.Stars.Count(star => !star.IsTrusted), 1, 4);
        Assert.Same(field, StarWeights.Applied(field, Claiming(field, rank => rank < 7 ? 0.05 : 0)));
    }

    private static double NoisePx(int rank) => 0.02 + 0.2 * rank / Stars;

    private static Centroid[] Claiming(IdentifiedField field, Func<int, double> sigmaPx) =>
        [.. field.Centroids.Select((centroid, rank) => centroid with { SigmaPx = sigmaPx(rank) })];

    private static IdentifiedField Scattered(Func<int, double> sigmaPx, ulong seed = 1)
    {
        var random = new RandomStream(seed);
        Centroid Moved(Centroid centroid, int rank) =>
            centroid with { Position = centroid.Position + sigmaPx(rank) * new Pixel(random.NextGaussian(), random.NextGaussian()) };

        IdentifiedStar[] stars = [.. Exact.Truth.Select((direction, rank) => new IdentifiedStar(rank, direction!.Value, 5, 0, true))];
        return new(MadeField.Index.Camera, [.. Exact.Centroids.Select(Moved)], stars, [], 12.5);
    }
}
