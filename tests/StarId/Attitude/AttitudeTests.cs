using Vbn.Core.Light;
using Vbn.Core.Random;
using Vbn.StarId.Attitude;

namespace Vbn.Tests;

public class AttitudeTests
{
    private RandomStream random = new(1);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(40)]
    public void WahbaRecoversAKnownRotation(int stars)
    {
        for (int trial = 0; trial < 200; trial++)
        {
            Rotation truth = Paper.AnyAttitude(ref random), found = Wahba.Solve(Pairs(truth, stars));
            Near.Equal(truth, found, 1e-4);
            Assert.Equal(1, found.Matrix.Determinant, 1e-12);
        }
    }

    [Fact]
    public void TheQuickAttitudeOfAGroupIsNearlyThatOfLeastSquares()
    {
        for (int trial = 0; trial < 50; trial++)
        {
            VectorPair[] noisy = Array.ConvertAll(
                Pairs(Paper.AnyAttitude(ref random), 4),
                pair => pair with { Measured = (pair.Measured + 3e-4 * random.NextGaussianVector()).Normalized() });

            // The noise is 60″.
            Near.Equal(Wahba.Solve(noisy), Wahba.OfNarrowGroup(noisy), 10);
        }
    }

    [Fact]
    public void TheCovarianceMatchesTheScatter()
    {
        const int Trials = 3000;
        Rotation truth = Paper.AnyAttitude(ref random);
        VectorPair[] exact = Pairs(truth, 20);
        (Vec3 squares, Vec3 claimed) = (default, default);
        for (int trial = 0; trial < Trials; trial++)
        {
            var fit = AttitudeFit.To(Array.ConvertAll(
                exact, pair => pair with { Measured = (pair.Measured + 3e-5 * random.NextGaussianVector()).Normalized() }));
            squares += (fit.Rotation * truth.Inverse()).ToQuaternion().Vector.Map(half => 4 * half * half);
            claimed += fit.CovarianceRad2.Diagonal;
        }

        Assert.All([0, 1, 2], axis => Near.Share(squares[axis], claimed[axis], 0.12));
    }

    [Fact]
    public void RansacDropsMisidentifiedStars()
    {
        Rotation truth = Paper.AnyAttitude(ref random);
        StarMatch[] matches = [.. Pairs(truth, 20).Select((pair, index) =>
            new StarMatch(
                index, Paper.Camera.Project(pair.Measured) + new Pixel(index % 3 == 0 ? 4 + index : 0, 0), index, pair.Reference))];
        Assert.Equal(matches.Where(match => match.Star % 3 != 0), Ransac.Inliers(matches, Paper.Camera, 1.41, 30));
    }

    [Theory]
    [InlineData(30, 0, 0)]
    [InlineData(0, 0, 30)]
    [InlineData(-100, 80, -140)]
    public void TheAberrationCorrectionEqualsAberratingTheCatalogue(double x, double y, double z)
    {
        Rotation truth = Paper.AnyAttitude(ref random);
        Vec3 velocityKmS = truth.Inverse() * new Vec3(x, y, z);

        // One star is on the boresight, where the second case makes the paper's formula singular.
        VectorPair[] seen = [.. Pairs(truth, 15).Select(pair => pair.Reference).Append(truth.Boresight)
            .Select(star => new VectorPair(truth * Aberration.Exact(star, velocityKmS), star))];
        var uncorrected = AttitudeFit.To(seen);
        Rotation fromCatalogue = Wahba.Solve(seen.Select(pair => pair with { Reference = Aberration.Exact(pair.Reference, velocityKmS) }));
        Near.Equal(fromCatalogue, uncorrected.Corrected(velocityKmS).Rotation, 0.1);
        Near.Equal(truth, uncorrected.Corrected(velocityKmS).Rotation, 0.1);
        Assert.Equal(double.Hypot(x, y) / 299_792.458 * 206_265, uncorrected.Rotation.Boresight.AngleTo(truth.Boresight).Arcseconds, 4.0);
    }

    private VectorPair[] Pairs(Rotation attitude, int count) =>
    [
        .. Enumerable.Range(0, count).Select(_ => Paper.Camera.Direction(Paper.AnyPixel(Paper.Camera, ref random)))
            .Select(measured => new VectorPair(measured, attitude.Inverse() * measured)),
    ];
}
